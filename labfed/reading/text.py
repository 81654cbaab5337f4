"""From bytes on disk to text, whatever the encoding."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from labfed.errors import InputError
from labfed.reading import limits

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}

# In Western text a letter that is not ASCII stands alone or among ASCII letters. Other scripts make whole words of
# such bytes, and Shift JIS makes them of pairs that begin with one.
OTHER_SCRIPT = re.compile(
    rb"(?:[\x81-\x9f][\x40-\xfc]){2,}|[\xa1-\xff]{4,}"
    rb"|(?<![A-Za-z\x80-\xff])([\xa1-\xff])(?!\1)[\xa1-\xff]++(?![A-Za-z])"
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("labfed-windows-1252", _as_windows_1252)


def check_size(path: Path, limit: int) -> None:
    """Refuse a file that is missing, unreadable or over `limit` bytes."""
    try:
        if not path.is_file():
            what = "this is not a file" if path.exists() else "no such file"
            raise InputError(f"{path}: {what}. Check the name and the folder.")
        size = path.stat().st_size
        path.open("rb").close()
    except (OSError, ValueError) as error:
        raise InputError(f"{str(path)[:200]}: cannot be read ({error}). Is it open elsewhere?") from None
    if size > limit:
        raise InputError(
            f"{path.name}: {size / limits.MB:,.0f} MB is over the limit of {limit // limits.MB:,} MB "
            "for this kind of file. Split it, or leave out what is not needed."
        )


def first_bytes(path: Path, count: int) -> bytes:
    with path.open("rb") as file:
        return file.read(count)


class TextFile:
    """A text file whose encoding is settled once, and which can then be read any number of times."""

    def __init__(self, path: Path, encoding: str | None = None, option: str = "the option encoding") -> None:
        self.path = path
        self.notices: list[str] = []
        self._errors = "strict"
        marked = _marked_encoding(first_bytes(path, 4096), path.name)
        self.encoding = marked or encoding or "utf-8"
        if self._decodes():
            return
        if self.encoding != "utf-8" or (encoding and not marked):
            raise InputError(
                f"{path.name}: this is not {self.encoding} text, or it was cut short. "
                f"Save it again as UTF-8, or name its encoding with {option}."
            )
        self._errors = "labfed-windows-1252"
        if not marked and not self._holds_utf8():
            self.encoding = "cp1252"
        self._decodes()
        sample = self._not_unicode()
        if self.encoding == "cp1252" and _is_another_script(b" ".join(sample)):
            raise InputError(
                f"{path.name}: this text is neither Unicode nor Windows-1252, so its names would be garbled. Save it "
                f"as UTF-8, or name its encoding (such as cp1251, cp1253, gbk, cp932 or cp949) with {option}."
            )
        letters = " ".join(sorted({*re.findall(r"[^\x00-\xa0]", b"".join(sample).decode("cp1252", "replace"))})[:12])
        self.notices.append(
            f"{path.name}: text that is not Unicode was read as Windows-1252{f', giving {letters}' * bool(letters)}. "
            f"If letters look wrong, name another encoding (such as cp1250) with {option}."
        )

    def open(self) -> TextIO:
        """Every kind of line end reads as a newline."""
        encoding = "utf-8-sig" if self.encoding == "utf-8" else self.encoding
        return self.path.open(encoding=encoding, errors=self._errors)

    def _blocks(self) -> Iterator[bytes]:
        with self.path.open("rb") as file:
            yield from iter(partial(file.read, limits.MB), b"")

    def _decodes(self) -> bool:
        """Counts the lines too, so that a file of too many is refused before any is parsed."""
        self.lines = 0
        try:
            with self.open() as file:
                while block := file.read(limits.MB):
                    self.lines += block.count("\n")
        except UnicodeError:
            return False
        except (LookupError, ValueError):
            raise InputError(
                f'{self.path.name}: no encoding is called "{self.encoding}". '
                "Use a name such as utf-8, cp1252, cp1250 or shift-jis."
            ) from None
        return True

    def _not_unicode(self) -> list[bytes]:
        """The first words that are not UTF-8."""
        blocks = (block for block in self._blocks() if not block.isascii())
        words = (word for block in blocks for word in re.split(rb'[\s,;"]+', block))
        return list(islice((word for word in words if "\ufffd" in word.decode("utf-8", "replace")), 1000))

    def _holds_utf8(self) -> bool:
        """Whether this is UTF-8 into which a few Windows letters were pasted."""
        sound = stray = 0
        for block in self._blocks():
            text = block.decode("utf-8", "replace")
            stray += text.count("\ufffd")
            sound += len(text) - len(text.encode("ascii", "ignore")) - text.count("\ufffd")
        return sound >= stray


def _is_another_script(text: bytes) -> bool:
    """Whether Windows-1252 lacks some of its bytes, or most of those beyond ASCII lie in words of another script."""
    beyond, left = (len(re.findall(rb"[\x80-\x9f\xa1-\xff]", part)) for part in (text, OTHER_SCRIPT.sub(b"", text)))
    return left < beyond / 2 or "\ufffd" in text.decode("cp1252", "replace")


def _marked_encoding(start: bytes, name: str) -> str | None:
    for mark, encoding in MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"PAR1", b"\x1f\x8b", b"\x89PNG")):
        raise InputError(f"{name}: this is not a text file. Check that it is the file you meant.")
    return None


def tidy(text: str) -> str:
    """Text as it looks: one form for each letter and digit, single spaces, nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", INVISIBLE.sub("", text).translate(FULL_WIDTH))
    return " ".join(text.split())
