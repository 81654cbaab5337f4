"""What a user may say about a table, to settle what its file leaves open."""

from dataclasses import dataclass
from typing import Any

from labfed.errors import InputError

# Each value may also be written as itself.
SPELLINGS = {
    "date_order": {"dmy": "day-first", "mdy": "month-first", "ymd": "year-first"},
    "decimal": {"point": ".", "comma": ","},
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "|": "|"},
}
CHOICES = {
    "date_order": "day-first, month-first or year-first",
    "decimal": "point or comma",
    "separator": "comma, semicolon, tab or |",
}


@dataclass(frozen=True)
class TableOptions:
    """None leaves a matter to the reader. Each choice is checked, and kept in one spelling."""

    sheet: str | int | None = None  # its name, or its number from 1
    encoding: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    separator: str | None = None
    header_row: int | None = None  # as a spreadsheet numbers it
    flags: bool = False  # whether messages name command-line flags, not keys of a scenario

    def __post_init__(self) -> None:
        for name, spellings in SPELLINGS.items():
            if (given := getattr(self, name)) is not None:
                spelt = str(given).lower().replace("_", "-").replace(" ", "-")
                value = spellings.get(spelt, spelt)
                if value not in spellings.values():
                    raise InputError(f'{self._called(name)} cannot be "{given}". Use {CHOICES[name]}.')
                object.__setattr__(self, name, value)
        if self.header_row is not None and (type(self.header_row) is not int or self.header_row < 1):
            raise InputError(f"{self._called('header_row')} must be a row number, from 1.")
        if self.encoding is not None:
            object.__setattr__(self, "encoding", str(self.encoding))

    def cure(self, name: str, *values: Any) -> str:
        """How to give an option, for the end of a message."""
        if self.flags:
            return " or ".join(f"{self._called(name)} {value}" for value in values)
        return " or ".join(f"{name}: {value}" for value in values) + f" (as in {{file: …, {name}: …}})"

    def _called(self, name: str) -> str:
        return "--" + name.replace("_", "-") if self.flags else name
