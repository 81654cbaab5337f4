"""Numbers as people and spreadsheets write them: 1.5, 1,5, 1 234,5, 1,234.5, 1.5E+03, 1,5 min."""

import math
import re
from collections.abc import Iterable

# A number, then perhaps a unit.
QUANTITY = re.compile(
    r"(?P<sign>[-+−]?)(?P<digits>[0-9]+(?:[.,'’ ][0-9]+)*\.?|[.,][0-9]+)(?P<power>[eE][-+]?[0-9]{1,3})?"
    r"(?P<unit> ?(?:[^\W\d]|[/%])(?:[^\W\d]|[/% .])*)?"
)
WRITTEN_WITH = {
    ".": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:[,'’ ][0-9]{3})+)(?:\.[0-9]*)?"),
    ",": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:[.'’ ][0-9]{3})+)(?:,[0-9]+)?"),
}


def number_text(number: float) -> str:
    """A workbook's number as text that no one could take for 1.234 thousand."""
    text = f"{number:.0f}" if number % 1 == 0 and abs(number) < 1e18 else f"{number:.15g}"
    return text + "0" if "." in text and len(marks(text)) == 2 else text


def marks(text: str) -> str:
    """The decimal marks with which this is a number: none, one, or both."""
    found = QUANTITY.fullmatch(text)
    return "".join(mark for mark, form in WRITTEN_WITH.items() if found and form.fullmatch(found["digits"]))


def is_ambiguous(text: str) -> bool:
    """Whether its value depends on the decimal mark, as that of 1,234 does."""
    return len(marks(text)) == 2 and re.search("[.,][0-9]", text) is not None


def evident_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark, where some numbers allow only it and none allows only the other."""
    evidence = {found for found in map(marks, texts) if len(found) == 1}
    return evidence.pop() if len(evidence) == 1 else None


def read_number(text: str, mark: str) -> int | float | str:
    """A number, or a quantity respelt with a point, for text that `marks` allows with this mark."""
    found = QUANTITY.fullmatch(text)
    assert found
    digits = re.sub(f"[^0-9{mark}]", "", found["digits"]).replace(",", ".")
    plain = found["sign"].replace("−", "-") + digits + (found["power"] or "")
    if re.fullmatch("0[0-9]+", plain) or not math.isfinite(value := float(plain)) or abs(value) >= 2**53:
        return text  # a code, or a time such as 0830
    if found["unit"]:
        return plain + found["unit"]
    return int(value) if value.is_integer() else value
