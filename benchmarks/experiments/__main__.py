"""Repeat the published experiments on our methods, as tables and plots."""

from pathlib import Path

import click

import lagraphpy as lg
from benchmarks.cache import cache_option, generated
from benchmarks.experiments import plots, tables
from benchmarks.graphs import FAMILIES
from benchmarks.problems import PROBLEMS
from benchmarks.report import Report, names_option, record_option, scale_option, threads_option

COMPARISONS = {"msf": ("boruvka", "Borůvka layouts"), "cc": ("components", "Component methods")}
RENUMBERED = ("rmat", "ssca2", "grid", "shuffled-grid", "shuffled-path")


@click.command(help=__doc__)
@names_option("--experiments", ["boruvka", "components", "directions", "luby", "renumbering"])
@scale_option(tables.PUBLISHED_SCALE)
@names_option("--graphs", FAMILIES, default=["rmat", "ssca2", "uniform", "grid", "path"])
@click.option(
    "--plots",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="build/experiments",
    show_default=True,
    help="Where the pictures go.",
)
@threads_option
@cache_option
@record_option
def main(
    experiments: list[str], scale: int, graphs: list[str], folder: Path, threads: int, record: Path | None
) -> None:
    report = Report(record, scale=scale, threads=threads)
    with lg.threads(threads):
        compared = [problem for problem, (name, _) in COMPARISONS.items() if name in experiments]
        for problem, rows in tables.methods(compared, graphs, scale).items():
            name, title = COMPARISONS[problem]
            report.table(f"{title}, MTEPS", rows)
            plots.bars(folder / f"{name}.png", f"{title}, scale {scale}", "MTEPS", rows, tables.METHODS[problem])
        graph = generated("rmat", scale) if {"directions", "luby"} & set(experiments) else None
        if "directions" in experiments:
            totals, levels = tables.directions(graph)
            report.table("Push, pull and auto on R-MAT", totals)
            report.table("One search, level by level", levels)
            title, columns = f"One search on R-MAT {scale}", [f"{way} ms" for way in tables.DIRECTIONS]
            plots.lines(folder / "directions.png", title, "milliseconds", levels, "level", columns)
        if "luby" in experiments:
            totals, rounds = tables.luby(graph)
            report.table("Luby A, AV and B on R-MAT-1", totals)
            report.table("Undecided vertices by round", rounds)
            title, columns = f"Luby's variants on R-MAT {scale}", list(tables.PUBLISHED_LUBY)
            plots.lines(folder / "luby.png", title, "undecided vertices", rounds, "round", columns)
        if "renumbering" in experiments:
            orders, gains = tables.renumbering(RENUMBERED, scale)
            report.table("Renumbering: cost, and the span |u - v| of the edges", orders)
            report.table("Renumbering: time before ÷ time after", gains)
            title = f"Gain from renumbering, scale {scale}"
            plots.bars(folder / "renumbering.png", title, "time before ÷ time after", gains, PROBLEMS, mark=1)


if __name__ == "__main__":
    main()
