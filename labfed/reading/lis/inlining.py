"""Put an export's specimens into a scenario, with nothing that identifies a patient or a specimen."""

from pathlib import Path
from typing import Any

import polars as pl
from pydantic import ValidationError

from labfed.errors import InputError
from labfed.reading.lis.specimens import Selection, read_export
from labfed.reading.options import TableOptions
from labfed.reading.shipped import beside_file
from units.parameters.base import unknown
from units.source.export import Columns, Export, ExportFile


def inline_export(reference: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The reading keys are dropped, since a filter may name a patient."""
    kept = {key: value for key, value in reference.items() if key in ("lab", "via")}
    given = _validated({key: value for key, value in reference.items() if key not in kept})
    columns = given.columns.model_dump(exclude_unset=True)
    export = read_export(
        beside_file(str(given.file), folder),
        Selection({"resulted": None} | columns, given.only, given.without, given.priorities, given.tests),
        TableOptions(given.sheet, given.encoding, given.date_order, None, given.separator, given.header_row),
    )
    collected = pl.col("collected").dt.strftime("%Y-%m-%d %H:%M:%S")
    line = pl.concat_str(collected, "site", "priority", "tests", separator="|")
    text = export.specimens.select((line + "\n").str.join()).item()
    return kept | {"account": export.account() + export.method() + export.notices, "specimens": text}


def _validated(given: dict[str, Any]) -> ExportFile:
    try:
        return ExportFile.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        path = first["loc"][:2]
        if first["type"] == "extra_forbidden":
            raise InputError(unknown("key", path[-1], (Columns if path[1:] else Export).model_fields)) from None
        message = first["msg"].removeprefix("Value error, ")
        raise InputError(f"{'.'.join(map(str, path))}: {message}") from None
