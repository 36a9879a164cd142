"""What grading found in one submission."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ...language import ENGLISH, LANGUAGES, speaking
from ..answer_keys import Key
from .merging import Step
from .outputs import Output
from .senders import Sender


@dataclass
class Result:
    """``key`` is None if the file could not be graded. The notes then say why."""

    file: str
    key: Key | None = None
    name: str = ""
    student_id: str = ""
    population: object = None
    sender: Sender | None = None
    fingerprint: str = ""
    steps: list[tuple[Step, Output]] = field(default_factory=list)
    notes_in: dict[str, list[str]] = field(default_factory=lambda: {each: [] for each in LANGUAGES})
    has_other_questions: bool = False

    @property
    def notes(self) -> list[str]:
        return self.notes_in[ENGLISH]

    def add_note(self, worded: Callable[[], str]) -> None:
        """In every language, because the CSV, her page and the reader's may each have another."""
        for language, notes in self.notes_in.items():
            with speaking(language):
                notes.append(worded())

    def score(self) -> str:
        if not self.key:
            return "Not graded."
        return f"{self.points():g} of {self.key.out_of(automatic=True):g}."

    def points(self, question: int | None = None) -> float:
        """The automatic marks for one question, or for all."""
        passed = (step for step, output in self.steps if not output.error)
        return sum(step.points for step in passed if question in (None, step.question))
