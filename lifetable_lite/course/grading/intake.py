"""Every file in a folder or a zip of submissions. Zips are read in memory, and never unpacked."""

import io
import os
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import IO

from ...language import to_translate
from .senders import Sender, logins_in_receipts, receipt_of, senders_of

MOST_FILE_BYTES, MOST_BYTES, MOST_FILES, MOST_DEPTH = 100 * 2**20, 2**30, 10_000, 4
_CLUTTER = re.compile(
    r"(^|/)(__MACOSX/|\.ipynb_checkpoints/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)"
)
_NAME_IS_UTF8 = 0x800  # a flag of a zip's member
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


@dataclass(frozen=True)
class Submission:
    """``file`` is its path, through any zips. If it has a ``problem``, it has no ``data``."""

    file: str
    data: bytes = b""
    problem: str = ""
    sender: Sender | None = None


@dataclass
class Intake:
    """``clutter`` counts the hidden files that Jupyter, macOS and Windows leave behind.

    ``repeats`` counts Blackboard's receipts, and files that two downloads both hold.
    """

    submissions: list[Submission] = field(default_factory=list)
    clutter: int = 0
    repeats: int = 0
    _bytes: int = 0
    _names: Counter[str] = field(default_factory=Counter)

    def add(self, file: str, opener: Callable[[], IO[bytes]], depth: int = 0) -> None:
        if _CLUTTER.search(file):
            self.clutter += 1
            return
        if self._bytes > MOST_BYTES:
            return self.refuse(
                file, to_translate("The files before it came to over 1 GB. Grade fewer at once.")
            )
        try:
            with opener() as stream:
                data = stream.read(MOST_FILE_BYTES + 1)
        except NotImplementedError:
            return self.refuse(
                file, to_translate("It is compressed in an unusual way. Unpack the zip.")
            )
        except RuntimeError:
            return self.refuse(file, to_translate("It is locked with a password."))
        except _ZIP_ERRORS as error:
            cause = getattr(error, "strerror", "") or error
            return self.refuse(file, f"The file cannot be opened: {cause}.")
        self._bytes += len(data)
        if len(data) > MOST_FILE_BYTES:
            self.refuse(file, to_translate("It is larger than 100 MB. If it is a zip, unpack it."))
        elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            self.add_zip(file, io.BytesIO(data), depth + 1)
        else:
            self.keep(Submission(file, data))

    def add_zip(self, file: str, source: Path | IO[bytes], depth: int) -> None:
        try:
            with zipfile.ZipFile(source) as archive:
                members = [each for each in archive.infolist() if not each.is_dir()]
                if problem := self._unfit(members, depth):
                    return self.refuse(file, problem)
                before = len(self.submissions)
                for each in sorted(members, key=lambda each: each.filename):
                    path = f"{file}/{_name_of(each)}" if depth else _name_of(each)
                    self.add(path, partial(archive.open, each), depth)
                if len(self.submissions) == before:
                    self.refuse(file, to_translate("The zip is empty."))
        except _ZIP_ERRORS:
            self.refuse(file, to_translate("The zip is damaged, or was cut short."))

    def refuse(self, file: str, problem: str) -> None:
        self.keep(Submission(file, problem=problem))

    def keep(self, submission: Submission) -> None:
        self._names[submission.file] += 1
        copy = self._names[submission.file]
        if copy > 1:
            submission = replace(submission, file=f"{submission.file} ({copy})")
        self.submissions.append(submission)

    def name_senders(self) -> None:
        """And drop what would only double a sender's rows."""
        contents = {each.file: each.data for each in self.submissions}
        senders = senders_of(list(contents), logins_in_receipts(contents))
        receipts = {receipt_of(file) for file in contents if receipt_of(file) != file}
        kept: dict[object, Submission] = {}
        for each in self.submissions:
            sender, name = senders[each.file], each.file.rpartition("/")[2]
            if each.file not in receipts:
                identity = (sender, name, each.data) if sender else each.file
                kept.setdefault(identity, replace(each, sender=sender))
        self.repeats = len(self.submissions) - len(kept)
        self.submissions = list(kept.values())

    def _unfit(self, members: list[zipfile.ZipInfo], depth: int) -> str:
        if {each.filename for each in members} & {"[Content_Types].xml", "mimetype"}:
            return to_translate("It is a document or a spreadsheet, not a notebook.")
        if depth > MOST_DEPTH:
            return f"It is a zip inside {MOST_DEPTH} others, and was not opened."
        if len(self.submissions) + len(members) > MOST_FILES:
            return f"The zip was not opened, as that would make over {MOST_FILES:,} files."
        return ""


def collect(source: Path, out: Path, master: Path | None = None) -> Intake:
    """From a folder, less the results and the instructor's master, or from one file."""
    intake = Intake()
    if source.is_dir():
        for path in _below(source, out.resolve()):
            if master and path.resolve() == master.resolve():
                continue
            file = path.relative_to(source).as_posix()
            if path.is_file() and path.resolve().is_relative_to(source.resolve()):
                intake.add(file, partial(_opened, path))
            else:
                intake.refuse(
                    file, to_translate("It is a link or a special file, and was not followed.")
                )
    elif zipfile.is_zipfile(source):
        intake.add_zip(source.name, source, 0)
    else:
        intake.add(source.name, partial(_opened, source))
    intake.name_senders()
    return intake


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _below(folder: Path, out: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        is_result = path.parent.resolve() == out and re.fullmatch(
            r"(feedback|questions)(-\d+)?|(grades|gradebook|feedback-upload)(-\d+)?\.(csv|xls|zip)",
            path.name,
        )
        if path.resolve() == out or is_result:
            continue
        if path.is_dir() and not path.is_symlink() and os.access(path, os.R_OK | os.X_OK):
            yield from _below(path, out)
        else:
            yield path


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    try:  # macOS writes UTF-8 without saying so
        return name if member.flag_bits & _NAME_IS_UTF8 else name.encode("cp437").decode()
    except UnicodeError:
        return name
