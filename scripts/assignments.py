"""Write the students' notebooks and the solved ones, from the sources in exercises/."""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

import nbformat

from .assignment_pages import write_pages
from .assignment_sources import ROOT, SourceError, read_sources

OUT = ROOT / "_build" / "assignments"


def write_release(folder: Path) -> list[Path]:
    """Write the students' notebooks into ``folder``. Nothing is executed."""
    return _write(folder, {source.name: source.release() for source in read_sources()})


def write_solved(folder: Path) -> list[Path]:
    """Write the notebooks with model answers into ``folder``. Nothing is executed."""
    return _write(folder, {source.name: source.solved() for source in read_sources()})


def _write(folder: Path, notebooks: Mapping[str, nbformat.NotebookNode]) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.ipynb" for name in notebooks]
    for path, notebook in zip(paths, notebooks.values(), strict=True):
        nbformat.validate(notebook)
        nbformat.write(notebook, path)
    return paths


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.assignments", description=__doc__)
    parser.add_argument(
        "--out",
        type=Path,
        default=OUT,
        metavar="DIR",
        help="where release/ and solved/ go (default: _build/assignments)",
    )
    parser.add_argument(
        "--pages", action="store_true", help="also rewrite the pages in book/assignments/"
    )
    options = parser.parse_args(arguments)
    try:
        paths = write_release(options.out / "release") + write_solved(options.out / "solved")
        if options.pages:
            paths += write_pages(read_sources())
    except (SourceError, OSError) as error:
        parser.exit(1, f"{error}\n")
    print(*paths, sep="\n")


if __name__ == "__main__":
    main()
