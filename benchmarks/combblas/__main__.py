"""Build a CombBLAS driver and time filtered independent sets beside it, on the very same graphs."""

import math
from pathlib import Path

import click

import lagraphpy as lg
from benchmarks.combblas import driver
from benchmarks.combblas.protocol import CASES, compare
from benchmarks.external import BINARY, require_unpinned
from benchmarks.report import Report, cores, names_option, progress, record_option


def squares(context: click.Context, option: click.Parameter, counts: tuple[int, ...]) -> tuple[int, ...]:
    """Check the rank counts. The default is the squares on either side of the number of cores."""
    if any(math.isqrt(count) ** 2 != count for count in counts):
        raise click.BadParameter("CombBLAS needs a square number of ranks")
    return counts or tuple(sorted({math.isqrt(cores()) ** 2, math.ceil(math.sqrt(cores())) ** 2}))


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
@names_option("--graphs", CASES)
@click.option(
    "--ranks",
    type=click.IntRange(1),
    multiple=True,
    callback=squares,
    show_default="the squares nearest the number of cores",
    help="May be repeated; those that never win on the first graph drop out.",
)
@click.option("--runs", type=click.IntRange(1), default=driver.RUNS, show_default=True, help="At most.")
@click.option(
    "--budget",
    type=click.FloatRange(0),
    default=driver.BUDGET,
    show_default=True,
    help="Seconds after which runs stop early.",
)
@click.option("--upstream", type=BINARY, help="CombBLAS's FilteredMIS program, run at the first scale.")
@record_option
def main(
    scales: tuple[int, ...],
    graphs: list[str],
    ranks: tuple[int, ...],
    runs: int,
    budget: float,
    upstream: Path | None,
    record: Path | None,
) -> None:
    require_unpinned()
    progress("Building the driver")
    driver.build()
    report = Report(record, threads=cores(), runs=runs, budget=budget)
    rows = []
    with lg.threads(cores()):
        for family in graphs:
            for scale in scales if family == "upstream" else scales[:1]:
                progress(f"{family}, scale {scale}")
                program = upstream if (family, scale) == ("upstream", scales[0]) else None
                rows += compare(family, scale, ranks=ranks, runs=runs, budget=budget, upstream=program)
                ranks = tuple(sorted({row["ranks"] for row in rows}))
    set_ups = [{name: row[name] for name in ("graph", "scale", "kept %")} | row.pop("set-ups") for row in rows]
    report.table("Filtered independent sets", rows)
    report.table("CombBLAS by set-up", set_ups)


if __name__ == "__main__":
    main()
