"""The workbook's tables of times, counts, sizes and shares, each value written as a scenario would."""

from labfed.fitting.workbook.book import Book, LabelledTable
from labfed.fitting.workbook.cells import Cell, key_of
from labfed.fitting.workbook.weekly_grids import rounded
from units.parameters.quantities import HOUR, MINUTE, SECOND, time_unit

_SHAPES = ("constant", "triangular", "pert")
_UNITS = {SECOND: "s", MINUTE: "min", HOUR: "h"}


def percent(share: float) -> str:
    return f"{rounded(share * 100)}%"


def mix(cells: list[Cell], rest: Cell | None = None) -> list[float]:
    """Shares that make a whole. `rest` is often a formula, so it is only checked, and only if it has a value."""
    shares = [cell.share() for cell in cells]
    if rest:
        rest.used = True
        stated = rest.text and not rest.is_faulty and not rest.text.startswith("-")
        shares.append(rest.share() if stated else max(0, 1 - sum(shares)))
    if abs(sum(shares) - 1) > 0.005:
        addresses = ", ".join(cell.address for cell in filter(None, [*cells, rest]))
        raise cells[0].error(f"{addresses} add up to {sum(shares):.4g}. Make them add up to 1.")
    return [share / sum(shares) for share in shares]


class Inputs:
    """The two tables that every stage draws on: task durations and batch sizes."""

    def __init__(self, book: Book) -> None:
        self._tasks = book.table("task durations", "Task", "Distribution", "Most Likely", "Units")
        self._sizes = book.table("batch sizes", "Batch Name", "Size")

    def time(self, task: str) -> str:
        table = self._tasks
        cell = table.cell(task, "Units")
        word = cell.words("sec, min or hour").lower().rstrip(".")
        try:
            unit = _UNITS.get(time_unit(word), word)
        except ValueError:
            raise cell.error(f'"{cell.text}" is not a unit of time. Enter sec, min or hour.') from None
        return f"{_distribution(table, task, ('Optimistic', 'Most Likely', 'Pessimistic'), whole=False)} {unit}"

    def size(self, batch: str, counted_in: str) -> int:
        if self._sizes.heading("Unit"):
            unit = self._sizes.cell(batch, "Unit")
            if unit.text and key_of(unit.value).rstrip("s") != counted_in.rstrip("s"):
                raise unit.error(f'this batch is counted in {counted_in}, not "{unit.text}". Give its size in those.')
        return self._sizes.cell(batch, "Size").whole(1, 1_000_000)


def count(table: LabelledTable, label: str) -> str:
    """The distribution of a number of blocks or slides."""
    return _distribution(table, label, ("Lower", "Most likely", "Upper"), whole=True)


def _distribution(table: LabelledTable, label: str, headings: tuple[str, str, str], *, whole: bool) -> str:
    named = table.cell(label, "Distribution")
    choices = "IntPERT, Triangular or Constant" if whole else "Constant, Triangular or PERT"
    shape = key_of(named.words(choices)).removeprefix("int" if whole else "")
    if shape not in _SHAPES:
        raise named.error(f'"{named.text}" is not a distribution that this table takes. Enter {choices}.')
    cells = [table.cell(label, heading) for heading in headings]
    if shape == "constant":
        for cell in cells:
            cell.used = cell.value == cells[1].value  # any other is listed as not used
        cells = cells[1:2]
    values = [cell.whole(1) if whole else rounded(cell.number()) for cell in cells]
    if values != sorted(values):
        raise cells[0 if values[0] > values[1] else 2].error(
            f"{', '.join(map(str, values))} are out of order. Make {' ≤ '.join(headings)}."
        )
    return str(values[0]) if shape == "constant" else f"{shape}({', '.join(map(str, values))})"
