"""An export's columns as tidy text."""

from collections.abc import Iterator
from itertools import islice
from operator import itemgetter
from typing import Any

import polars as pl

from labfed.errors import InputError
from labfed.reading.layout import Layout, is_decoration
from labfed.reading.table import ERROR, MISSING
from labfed.reading.text import tidy


def read_text(layout: Layout, keys: set[str]) -> pl.DataFrame:
    """The wanted columns as tidy text, null where empty, read in blocks to spare memory."""
    schema = {"_row": pl.UInt32, "_spare": pl.Int8} | dict.fromkeys(sorted(keys), pl.String)
    records, blocks = _pick(layout, sorted(keys)), []
    while block := list(islice(records, 20_000)):
        blocks.append(pl.DataFrame(dict(zip(schema, zip(*block, strict=True), strict=True)), schema=schema))
    if not blocks:
        raise InputError(f"{layout.name}: there are no rows below the headings in row {layout.header_row}.")
    text = pl.concat(blocks, rechunk=False)
    return text.with_columns(_tidy(text[key]) for key in keys)


def _pick(layout: Layout, keys: list[str]) -> Iterator[tuple[Any, ...]]:
    width, headed = len(layout.written), max(layout.columns.values()) + 1
    pick = itemgetter(-2, -1, *(layout.columns[key] for key in keys))
    probe = layout.columns[keys[0]]
    for number, cells in layout.records():
        spare = 0  # whether it has more cells than headings, or fewer
        if len(cells) != width:
            if layout.cells.separator:
                spare = -1 if len(cells) < headed else int(bool("".join(cells[width:]).strip()))
            cells += [""] * (width - len(cells))
        if not cells[probe][:1].isalnum() and (not "".join(cells).strip() or is_decoration(cells)):
            continue
        cells += number, spare  # type: ignore[arg-type]
        yield pick(cells)


def check_identifiers(text: pl.DataFrame, columns: dict[str, list[str]], layout: Layout) -> None:
    """Refuse identifiers that a spreadsheet has rounded, since they would merge different specimens."""
    for role in sorted(columns.keys() & {"specimen", "patient"}):
        if text[columns[role][0]].str.contains(r"^[0-9][.,][0-9]{1,5}E\+[0-9]{2}$").any():
            cure = f"--column {role}=" if layout.options.flags else f"columns: {{{role}: null}}"
            raise InputError(
                f"{layout.name}: a spreadsheet has rounded {columns[role][0]} to numbers like 1.23E+11, so different "
                f"ones look the same. Use the export as it was before it was opened, or do without it: {cure}"
            )


def _tidy(texts: pl.Series) -> pl.Series:
    texts = texts.str.strip_chars()
    odd = texts.filter(texts.str.contains(r"[^ -~]|  ")).unique().to_list()
    texts = texts.replace(odd, [tidy(text) for text in odd]) if odd else texts
    return texts.set(texts == "", None)


def one_spelling(texts: pl.Series) -> pl.Series:
    """One spelling for each value: lower case, and 1234 for a spreadsheet's 1234.0."""
    return texts.str.to_lowercase().str.replace(r"^([0-9]+)[.,]0$", "${1}")


def present(texts: pl.Series, keep: str = "") -> pl.Series:
    """Values in one spelling, null for errors and for words such as N/A, other than the word `keep`."""
    values = one_spelling(texts)
    missing = values.is_in([word for word in MISSING if word != keep]) | texts.str.contains(f"^{ERROR.pattern}$")
    return values.set(missing.fill_null(False), None)
