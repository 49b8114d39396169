"""The command's entry point, its table of subcommands, and how it ends."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

import lagraphpy
from lagraphpy.cli import analytics, demo, files, problems
from lagraphpy.errors import GraphError, VerificationError

COMMANDS = [
    demo.demo,
    *problems.COMMANDS,
    *analytics.COMMANDS,
    *files.COMMANDS,
]


@click.group(commands=COMMANDS, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(lagraphpy.__version__, prog_name="lagraphpy", message="%(prog)s %(version)s")
def cli() -> None:
    """Graph algorithms on SuiteSparse:GraphBLAS.

    GRAPH is a file, - for standard input, or a generator: rmat:SCALE, ssca2:SCALE, uniform:N, path:N or
    grid:1000x1000, with any of its keywords after commas, as in rmat:20,edge_factor=8.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Bad input ends it with one line and status 2, and a wrong answer with status 1."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warn
            cli.main(arguments, "lagraphpy", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        _fail(error.format_message(), 2)
    except VerificationError as error:
        _fail(f"the answer is wrong: {error}", 1)
    except GraphError as error:
        _fail(str(error), 2)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except MemoryError:
        _fail("out of memory", 2)
    except click.Abort:
        _fail("interrupted", 130)


def _warn(message: Any, *details: Any, **more: Any) -> None:
    click.echo(f"lagraphpy: warning: {message}", err=True)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(f"lagraphpy: {' '.join(line.strip() for line in message.splitlines())}", err=True)
    sys.exit(status)
