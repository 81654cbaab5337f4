"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from io import StringIO
from itertools import chain, islice
from pathlib import Path

from labfed.errors import InputError
from labfed.reading import limits
from labfed.reading.options import TableOptions
from labfed.reading.text import TextFile

SEPARATORS = "\t;,|"  # in order of preference: a comma is often only a decimal mark


class Delimited:
    """A text file's rows, with the separator found from its first lines unless an option gives it."""

    def __init__(self, path: Path, options: TableOptions) -> None:
        self.name = path.name
        self._file = TextFile(path, options.encoding, options.cure("encoding", "NAME"))
        self.notices = self._file.notices
        if self._file.lines > limits.EXPORT_ROWS + 1:
            raise InputError(
                f"{self.name}: {self._file.lines:,} rows is over the limit of {limits.EXPORT_ROWS:,}. "
                "Export a shorter period."
            )
        sample = list(islice(self._lines(), 200))
        if sample and sample[0].lstrip().lower().startswith(("<html", "<!doctype", "<?xml", "<table")):
            raise InputError(f"{self.name}: this is a web page, not a table. Open it and save it as CSV.")
        self.separator = options.separator or _separator(sample)

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with the number a spreadsheet would give it."""
        reader = csv.reader(self._lines(), delimiter=self.separator, skipinitialspace=True)
        number = line = 0
        try:
            for number, cells in enumerate(reader, 1):
                if reader.line_num != line + 1:
                    self._check_quotes(number, cells)
                line = reader.line_num
                yield number, cells
        except csv.Error:
            raise self._open_quote(number + 1) from None

    def _lines(self) -> Iterator[str]:
        return chain.from_iterable(self._blocks())

    def _blocks(self) -> Iterator[list[str]]:
        with self._file.open() as file:
            while block := file.read(limits.LINE_CHARACTERS):
                lines = StringIO(block + file.readline(limits.LINE_CHARACTERS)).readlines()
                if len(lines[-1]) > limits.LINE_CHARACTERS:
                    raise InputError(
                        f"{self.name}: a line is over the limit of {limits.LINE_CHARACTERS:,} characters. "
                        "Check that this is a table."
                    )
                yield lines

    def _check_quotes(self, number: int, cells: list[str]) -> None:
        """A quote left open swallows the rows below it, which then look like lines of one cell."""
        for cell in cells:
            swallowed = [line.count(self.separator) for line in cell.splitlines()[1:]]
            if swallowed and max(swallowed) >= max(len(cells) - 1, 1):
                raise self._open_quote(number)

    def _open_quote(self, number: int) -> InputError:
        return InputError(f'{self.name} row {number}: a quote (") opens here and is not closed. Mend it.')


def _separator(sample: list[str]) -> str:
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?[ ]*\n', sample[0], re.IGNORECASE)):
        return declared[1]
    lines = [line for line in sample if line.strip() and not line.startswith("#")]
    best = max(SEPARATORS, key=partial(_agreement, lines))
    if best == "," and lines and "," not in lines[0] and all(map(_is_one_number, lines[1:])):
        return ";"  # one column, with decimal commas
    return best if _agreement(lines, best) else ","


def _agreement(lines: list[str], separator: str) -> float:
    """How well a separator explains the lines: many split, and into the same number of cells."""
    try:
        widths = Counter(map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return 0
    split = [count for width, count in widths.items() if width > 1]
    return sum(split) + max(split, default=0) / (len(lines) + 1)


def _is_one_number(line: str) -> bool:
    return re.fullmatch(r"\s*-?\d+(,\d+)?[^,\d]*", line) is not None
