"""Text in any common encoding, as UTF-8."""

import codecs
import re

from ..errors import TableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELY = re.compile("[a-zA-Z][áéíóúñãõçâêôàèäöüß]|[ÂÉÜ][a-z]|[A-Z][ÑÁÉÍÓÚÇÃ][A-Z]|\\d[–\xa0]\\d")
_STEP = 1 << 22


def as_utf8(data: bytes, encoding: str | None) -> tuple[bytes, str | None]:
    """The text with plain line ends, and the code page if that was a guess."""
    encoding, guess = encoding or _marked(data), None
    if not encoding and not _is_utf8(data):
        sample = b" ".join(re.findall(rb".?[\x80-\xff]+.?", data[:_STEP]))
        encoding = guess = _likeliest(sample)
    if encoding:
        try:
            pieces = (data[at : at + _STEP] for at in range(0, len(data), _STEP))
            text = codecs.iterdecode(pieces, encoding, "replace" if guess else "strict")
            data = b"".join(piece.encode() for piece in text)
        except (UnicodeError, LookupError) as error:
            raise TableError(
                f"The file cannot be read as {encoding} ({error}). Pass the right encoding=."
            ) from None
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a")
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), guess


def _likeliest(sample: bytes) -> str:
    """Text in a code page is seldom valid UTF-8 by chance, so mostly valid text is damaged."""
    text = sample.decode(errors="replace")
    if text.count("\ufffd") * 4 < sum(not letter.isascii() for letter in text):
        return "utf-8"
    return max(_CODE_PAGES, key=lambda page: len(_LIKELY.findall(sample.decode(page, "replace"))))


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[zeros::2].count(0) > len(start) / 3 and not start[others::2].count(0):
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for at in range(0, len(data), _STEP):
            decoder.decode(data[at : at + _STEP], final=at + _STEP >= len(data))
    except UnicodeDecodeError:
        return False
    return True
