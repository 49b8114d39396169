"""Build a CombBLAS driver and time filtered independent sets beside it, on the very same graphs.

To compare on your own graph:  python -m benchmarks.combblas --file calls.csv --filter "minutes > 5"
"""

import math
from pathlib import Path

import click

import lagraphpy as lg
from benchmarks.cache import cache_option
from benchmarks.combblas import comparison, driver, protocol
from benchmarks.external import BINARY, require_unpinned
from benchmarks.release import release_option, started
from benchmarks.report import Report, budget_option, cores, names_option, progress, record_option


def squares(context: click.Context, option: click.Parameter, counts: tuple[int, ...]) -> tuple[int, ...]:
    """Check the rank counts. The default is the squares on either side of the number of cores."""
    if any(math.isqrt(count) ** 2 != count for count in counts):
        raise click.BadParameter("CombBLAS needs a square number of ranks")
    return counts or tuple(sorted({math.isqrt(cores()) ** 2, math.ceil(math.sqrt(cores())) ** 2}))


def own_trials(file: Path | None, filters: tuple[str, ...]) -> list[protocol.Trial]:
    if bool(file) != bool(filters):
        raise click.UsageError("--file and --filter go together")
    try:
        graph = file and lg.read(file)
        return [protocol.own(graph, file.name, text) for text in filters]
    except lg.GraphError as error:
        raise click.ClickException(str(error)) from error


@click.command(help=__doc__)
@click.option(
    "--scale",
    "scales",
    type=click.IntRange(6, 30),
    multiple=True,
    default=[18, 20],
    show_default=True,
    help="May be repeated. R-MAT-1 and R-MAT-2 run at the first only.",
)
@names_option("--graphs", protocol.CASES)
@click.option("--file", type=click.Path(exists=True, path_type=Path), help="Your graph, in place of --graphs.")
@click.option("--filter", "filters", multiple=True, metavar="TEXT", help="A condition on its edges; may be repeated.")
@click.option(
    "--ranks",
    type=click.IntRange(1),
    multiple=True,
    callback=squares,
    show_default="the squares nearest the number of cores",
    help="May be repeated; set-ups that never win on the first generated graph drop out.",
)
@click.option("--runs", type=click.IntRange(1), default=driver.RUNS, show_default=True, help="At most.")
@budget_option(driver.BUDGET)
@click.option("--upstream", type=BINARY, help="CombBLAS's FilteredMIS program, run at the first scale.")
@release_option
@cache_option
@record_option
def main(
    scales: tuple[int, ...],
    graphs: list[str],
    file: Path | None,
    filters: tuple[str, ...],
    ranks: tuple[int, ...],
    runs: int,
    budget: float,
    upstream: Path | None,
    checkout: Path | None,
    record: Path | None,
) -> None:
    require_unpinned()
    trials = own_trials(file, filters)
    progress("Building the driver")
    driver.build()
    report = Report(record, threads=cores(), ranks=ranks, runs=runs, budget=budget)
    set_ups, measured = comparison.every_set_up(ranks), []
    with lg.threads(cores()), started(checkout, cores()) as release:
        for trial in trials:
            measured += comparison.compare(trial, set_ups, runs, budget, release)
        for family in () if file else graphs:
            for scale in scales if family == "upstream" else scales[:1]:
                progress(f"{family}, scale {scale}")
                latest = comparison.compare(protocol.standard(family, scale), set_ups, runs, budget, release)
                if upstream and (family, scale) == ("upstream", scales[0]):
                    comparison.add_upstream(latest, upstream, scale)
                measured += latest
                set_ups = comparison.winners(measured)
    for title, rows in comparison.tables(measured).items():
        report.table(title, rows)


if __name__ == "__main__":
    main()
