"""Print a benchmark's tables as Markdown, and record them as JSON."""

import json
import platform
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import click
import psutil
from tabulate import tabulate

Row = dict[str, Any]

MB = 1e6
PACKAGES = ("python-graphblas", "suitesparse-graphblas", "numba", "numpy", "scipy", "networkit", "igraph")

record_option = click.option(
    "--record", type=click.Path(dir_okay=False, path_type=Path), help="Also write the tables as JSON."
)


class Speedup(float):
    """A rival's time over ours. Below 1 we lose, and a table prints it in bold."""


def names_option(flag: str, choices: Iterable[str], default: Iterable[str] | None = None) -> Callable:
    """Make an option that takes some of `choices`, joined by commas, and defaults to all of them."""
    known = list(choices)

    def split(context: click.Context, option: click.Parameter, text: str) -> list[str]:
        names = [name for name in text.split(",") if name]
        if unknown := [name for name in names if name not in known]:
            raise click.BadParameter(f"{unknown[0]!r} is not one of {', '.join(known)}")
        return names

    return click.option(
        flag,
        default=",".join(known if default is None else default),
        callback=split,
        metavar="A,B,...",
        show_default=default is not None,
        help=f"Any of: {', '.join(known)}.",
    )


def progress(text: str) -> None:
    """Say what is being done, on stderr: stdout holds the tables alone."""
    click.echo(text, err=True)


def machine() -> dict[str, Any]:
    """Describe the hardware and the software, without any name or path of the host."""
    import lagraphpy as lg

    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        text = Path("/proc/cpuinfo").read_text()
        processor = text.split("model name")[1].splitlines()[0].strip("\t :")
    versions = {"python": platform.python_version(), "lagraphpy": lg.__version__}
    for package in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return {
        "processor": processor,
        "cores": cores(),
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
        "system": platform.system(),
        "versions": versions,
    }


def cores() -> int:
    """Return the number of cores that this process may use."""
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count()


threads_option = click.option(
    "--threads", type=click.IntRange(1), default=cores, show_default="all cores", help="For every library."
)


def budget_option(default: float) -> Callable:
    help = "Seconds after which a call is repeated no more."
    return click.option("--budget", type=click.FloatRange(0), default=default, show_default=True, help=help)


def scale_option(default: int, flag: str = "--scale", help: str = "Use 2^SCALE vertices.") -> Callable:
    return click.option(flag, type=click.IntRange(6, 30), default=default, show_default=True, help=help)


def without_blank_columns(rows: Sequence[Row]) -> list[Row]:
    filled = {column for row in rows for column, value in row.items() if value is not None}
    return [{column: value for column, value in row.items() if column in filled} for row in rows]


def markdown(rows: Sequence[Mapping[str, Any]]) -> str:
    """Lay rows out under the union of their keys, with numbers to three significant digits."""
    cells = [{column: _cell(value) for column, value in row.items()} for row in rows]
    return tabulate(cells, headers="keys", tablefmt="pipe", disable_numparse=True, stralign="right")


def _cell(value: Any) -> str:
    if isinstance(value, Speedup) and value < 1:
        return f"**{_cell(float(value))}**"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.0f}" if isinstance(value, int) or abs(value) >= 100 else f"{value:.3g}"
    return "" if value is None else str(value).replace("|", r"\|")


class Report:
    """The tables of one run: each is printed, and the record rewritten, as soon as it is complete."""

    def __init__(self, record: Path | None = None, **settings: Any) -> None:
        self.record = record
        self.content: dict[str, Any] = {"machine": machine(), "settings": settings, "tables": {}}
        host = self.content["machine"]
        click.echo(f"{host['processor']}, {host['cores']} cores, {host['memory_gb']} GB, {host['system']}")
        for facts in (host["versions"], settings):
            click.echo(", ".join(f"{name} {value}" for name, value in facts.items()))

    def table(self, title: str, rows: Sequence[Mapping[str, Any]]) -> None:
        if not rows:
            return
        click.echo(f"\n### {title}\n\n{markdown(rows)}")
        self.content["tables"][title] = list(rows)
        if self.record:
            self.record.parent.mkdir(parents=True, exist_ok=True)
            text = json.dumps(self.content, indent=1, default=lambda number: number.item())
            self.record.write_text(text + "\n")
