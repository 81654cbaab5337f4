"""Replace each reference to a table's file by its rows, so that a document is complete in itself."""

from dataclasses import fields, replace
from difflib import get_close_matches
from typing import Any

from labfed.errors import InputError
from labfed.reading.options import TableOptions
from labfed.reading.shipped import beside_file
from labfed.reading.yaml_text import Place

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PROSE = ("name", "description", "note", "notes", "credit", "title")
OPTIONS = [option.name for option in fields(TableOptions) if option.init and option.name != "flags"]


def inline_tables(
    value: Any, place: Place, path: tuple[str | int, ...], notices: list[str]
) -> tuple[Any, Place]:
    if reference := _reference(value, path):
        try:
            return _rows(reference, place, notices)
        except InputError as error:
            raise InputError(f"{place.where}: {'.'.join(map(str, path))}: {error}") from None
    if not isinstance(value, dict | list):
        return value, place
    parts = dict(place.parts)
    inherited = Place(place.where, place.folder)
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        if isinstance(value[key], dict | list | str):
            value[key], part = inline_tables(value[key], parts.get(key, inherited), (*path, key), notices)
            if part is not inherited:
                parts[key] = part
    return value, replace(place, parts=parts)


def _reference(value: Any, path: tuple[str | int, ...]) -> dict[str, Any] | None:
    if isinstance(value, dict) and isinstance(value.get("file"), str):
        return value if path and value["file"].lower().endswith((*SUFFIXES, ".txt", ".tab")) else None
    if isinstance(value, str) and value.lower().endswith(SUFFIXES) and path[-1] not in PROSE:
        return {"file": value} if any(str(key).split(".")[0] == "federates" for key in path) else None
    return None


def _rows(reference: dict[str, Any], place: Place, notices: list[str]) -> tuple[Any, Place]:
    from labfed.reading.table import read_table

    given = {key: value for key, value in reference.items() if key != "file"}
    for key in given.keys() - OPTIONS:
        close = get_close_matches(key, OPTIONS, n=1)
        hint = f'Did you mean "{close[0]}"?' if close else f"Its options are {', '.join(OPTIONS)}."
        raise InputError(f'a table has no option "{key}". {hint}')
    table = read_table(beside_file(reference["file"], place.folder), TableOptions(**given))
    notices += [notice for notice in table.notices if notice not in notices]
    return table.rows, Place(table.name, place.folder, cell=table.locate)
