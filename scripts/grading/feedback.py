"""A page of feedback for each submission."""

import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path, PurePosixPath

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .results import Result


def write_feedback(results: Sequence[Result], out: Path) -> dict[str, str]:
    """Returns the page of each file, relative to ``out``."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.get_template("feedback.html.jinja")
    (out / "feedback").mkdir(parents=True, exist_ok=True)
    pages: dict[str, str] = {}
    for result in results:
        page = pages[result.file] = _page_name(result.file, {p.casefold() for p in pages.values()})
        (out / page).write_text(template.render(result=result), encoding="utf-8", errors="replace")
    return pages


def _page_name(file: str, taken: set[str]) -> str:
    words = re.findall(r"\w+", str(PurePosixPath(file).with_suffix("")))
    stem = "-".join(words).encode()[:200].decode(errors="ignore") or "notebook"
    names = (f"feedback/{stem}{f'-{number}' if number > 1 else ''}.html" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)
