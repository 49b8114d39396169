"""MkDocs hooks that lay the site out as the checkout is, so that one relative link works in both."""

from __future__ import annotations

import importlib
import inspect
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from nbconvert import MarkdownExporter

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ["results", "plot", "io", "generators", "verify", "algebra", "textbook", "distributed"]
LINK = re.compile(r"(?<=\]\()[^):#\s]+(?=[)#])")
# The theme's cells are so wide that the last columns of the benchmarks' tables would be out of sight.
STYLE = ".md-typeset table:not([class]) :is(td, th) { min-width: 0; padding: 0.5em 0.8em; }"


class Notebook(File):
    """A page made from a notebook's saved outputs. It keeps the name .ipynb, by which other pages link to it."""

    def is_documentation_page(self) -> bool:
        return True


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Gather the pages, and put those that mkdocs.yml does not list into the navigation."""
    theme = [file for file in files if file.src_dir != config.docs_dir]
    manual = sorted(ROOT.glob("docs/*.md"))
    written = [ROOT / "README.md", *manual, ROOT / "notebooks/README.md"]
    notebooks = [file for path in sorted(ROOT.glob("notebooks/*.ipynb")) for file in notebook(path, config)]
    reference = [File.generated(config, f"reference/{name}.md", content=text) for name, text in reference_pages()]

    sections = {title: pages for section in config.nav for title, pages in section.items()}
    sections["Manual"] += [uri(path) for path in manual if uri(path) not in str(config.nav)]
    stories = ["notebooks/README.md", *(file.src_uri for file in notebooks if isinstance(file, Notebook))]
    config.nav += [{"Notebooks": stories}, {"Reference": [file.src_uri for file in reference]}]

    pages = [*(checked_in(path, config) for path in written), *notebooks, *reference]
    # Pictures, and the source files that pages point to, are copied.
    linked = {path for page in pages if page.is_documentation_page() for path in targets(page) if path.is_file()}
    copied = [checked_in(path, config) for path in sorted(linked) if uri(path) not in {page.src_uri for page in pages}]
    return Files([*theme, *pages, *copied, File.generated(config, "tables.css", content=STYLE)])


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Send a link to a folder to its README, which is what a Git host shows there."""
    folder = (ROOT / page.file.src_uri).parent

    def target(link: re.Match[str]) -> str:
        readme = posixpath.join(link[0], "README.md")
        return readme if (folder / readme).is_file() else link[0]

    return LINK.sub(target, markdown)


def uri(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def checked_in(path: Path, config: MkDocsConfig) -> File:
    return File(uri(path), str(ROOT), config.site_dir, config.use_directory_urls)


def targets(page: File) -> list[Path]:
    """Return the paths in the checkout that a page links to."""
    paths = [((ROOT / page.src_uri).parent / link).resolve() for link in LINK.findall(page.content_string)]
    return [path for path in paths if path.is_relative_to(ROOT)]


def notebook(path: Path, config: MkDocsConfig) -> Iterator[File]:
    """Yield a notebook's page, and its pictures."""
    text, resources = MarkdownExporter().from_filename(str(path), {"output_files_dir": path.stem})
    page = Notebook(uri(path), None, config.site_dir, config.use_directory_urls)
    # The theme styles only the tables that have no class.
    page.content_string = re.sub(r'<table [^>]*class="dataframe">', "<table>", text)
    yield page
    for name, picture in resources["outputs"].items():
        yield File.generated(config, f"notebooks/{Path(name).as_posix()}", content=picture)


def reference_pages() -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each page of the reference, which together cover every public name."""
    package = importlib.import_module("lagraphpy")
    kinds: dict[str, list[str]] = {"Graphs": [], "Algorithms": [], "Errors": []}
    for name in package.__all__:
        if not inspect.ismodule(value := getattr(package, name)):
            home = value.__module__.split(".")[1]
            kinds[{"algorithms": "Algorithms", "errors": "Errors"}.get(home, "Graphs")].append(name)
    for title, names in kinds.items():
        entries = "".join(f"::: lagraphpy.{name}\n" for name in names)
        yield title.lower(), f"# {title}\n\nThese are in `lagraphpy` itself, which examples call `lg`.\n\n{entries}"
    for name in PACKAGES:
        options = "    options: {heading_level: 1, show_root_full_path: true, members_order: alphabetical}"
        yield name, f"---\ntitle: lg.{name}\n---\n::: lagraphpy.{name}\n{options}\n"
