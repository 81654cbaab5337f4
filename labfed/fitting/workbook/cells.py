"""A workbook's cell, read as a number, a share or a time of day. A bad one is named by sheet and address."""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from labfed.errors import InputError
from labfed.reading import numbers
from labfed.reading.table import ERROR, fault
from labfed.reading.text import tidy
from units.parameters.dates import parse_time_of_day
from units.parameters.quantities import DAY, MINUTE
from units.parameters.spellings import DAY_SECONDS, excel_time_seconds


def key_of(value: Any) -> str:
    """A heading or label, without regard to case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", tidy(str(value)).lower())


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(eq=False)
class Cell:
    """Rows and columns count from 0. `used` is set once the import has taken account of it."""

    book: str
    sheet: str
    row: int
    column: int
    value: Any
    used: bool = False

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    @property
    def text(self) -> str:
        return numbers.number_text(self.value) if type(self.value) in (int, float) else tidy(str(self.value))

    @property
    def is_faulty(self) -> bool:
        return isinstance(self.value, str) and (self.text == "#N/A" or ERROR.fullmatch(self.text) is not None)

    @property
    def is_figure(self) -> bool:
        return not isinstance(self.value, str) or bool(numbers.marks(self.text.rstrip("% ")))

    def error(self, message: str) -> InputError:
        return InputError(f"{self.book} sheet {self.sheet}, cell {self.address}: {message}")

    def words(self, what: str) -> str:
        """Its text, which must be neither empty nor an error. `what` says what to enter instead."""
        self.used = True
        if self.is_faulty:
            raise self.error(fault(self.text))
        if not self.text:
            raise self.error(f"the cell is empty. Enter {what}.")
        return self.text

    def number(self, what: str = "a number of zero or more", most: float = 1e6) -> float:
        text = self.words(what)
        value: Any = self.value
        if isinstance(value, str) and (marks := numbers.marks(digits := text.rstrip("% "))):
            if numbers.is_ambiguous(digits):
                raise self.error(f'"{text}" is text, and could be read two ways. Enter it as a number.')
            value = numbers.read_number(digits, marks[0])
            value = value / 100 if text.endswith("%") and not isinstance(value, str) else value
        if type(value) not in (int, float) or not 0 <= value <= most:
            raise self.error(f'"{text}" will not do. Enter {what}{f", up to {most:,.0f}" if most > 1 else ""}.')
        return float(value)

    def whole(self, least: int = 0, most: int = 10_000) -> int:
        what = f"a whole number of {least} or more"
        value = self.number(what, most)
        if abs(value - round(value)) > 1e-9 or value < least:
            raise self.error(f'"{self.text}" will not do. Enter {what}.')
        return round(value)

    def share(self) -> float:
        return self.number("a probability from 0 to 1", 1)

    def time_of_day(self) -> int | None:
        """In milliseconds, to the minute. None if it is not one."""
        value = self.value.time() if isinstance(self.value, datetime) and self.value.year <= 1900 else self.value
        if type(value) in (int, float, time, timedelta):
            seconds = excel_time_seconds(value)
            return round(seconds / 60) * MINUTE if 0 <= seconds < DAY_SECONDS else None
        try:
            return parse_time_of_day(value) % DAY
        except ValueError:
            return None
