from pathlib import Path
from typing import Annotated, Any

import typer

from labfed.cli import options
from labfed.errors import InputError


def _option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


def command(
    export: Annotated[Path, typer.Argument(metavar="EXPORT", help="A laboratory export: CSV, TSV, xlsx, xls or ods.")],
    out: Annotated[Path | None, _option("--out", "FILE.yaml", "The scenario. Default: named after the export.")] = None,
    column: Annotated[
        list[str] | None,
        _option(
            "--column",
            "USE=HEADING",
            "USE is specimen, patient, collected, resulted, test, site or priority. "
            "DATE+TIME joins two columns; no heading leaves it unused.",
        ),
    ] = None,
    only: Annotated[list[str] | None, _option("--only", "HEADING=VALUE", "Keep rows with this value.")] = None,
    without: Annotated[list[str] | None, _option("--without", "HEADING=VALUE", "Leave out such rows.")] = None,
    priority: Annotated[list[str] | None, _option("--priority", "WORD=PRIORITY", "Such as P1=urgent.")] = None,
    sheet: Annotated[str | None, _option("--sheet", "NAME", "A workbook's sheet.")] = None,
    encoding: Annotated[str | None, _option("--encoding", "NAME", "For text that is not Unicode: cp1250.")] = None,
    date_order: Annotated[str | None, _option("--date-order", "ORDER", "day-first, month-first, year-first.")] = None,
    separator: Annotated[str | None, _option("--separator", "NAME", "comma, semicolon, tab or |.")] = None,
    header_row: Annotated[int | None, _option("--header-row", "N", "The row of the headings.")] = None,
    make_example: Annotated[
        bool, typer.Option("--make-example", help="Fit nothing: write a made-up export to EXPORT, to try this on.")
    ] = False,
    force: options.Force = False,
) -> None:
    """Write a starting scenario from a laboratory system's export."""
    from labfed.presenting.terminal.console import say

    if make_example:
        from labfed.fitting.lis.example import write_example

        write_example(export, force)
        return say(f"Wrote a made-up export. Next: labfed fit {export}")

    from labfed.fitting.lis.files import tables_folder, write_fit
    from labfed.fitting.lis.fit import fit_export
    from labfed.new_files import check_free_for_scenario
    from labfed.presenting.terminal.fit import show_fit
    from labfed.reading.lis.specimens import Selection, read_export
    from labfed.reading.options import TableOptions

    out = out or Path(f"{export.stem}.yaml")
    check_free_for_scenario(out, force)
    selection = Selection(
        {use.lower(): _headings(names[-1]) for use, names in _pairs("--column", column).items()},
        _pairs("--only", only),
        _pairs("--without", without),
        {word: _priority(names[-1]) for word, names in _pairs("--priority", priority).items()},
    )
    reading = TableOptions(sheet, encoding, date_order, None, separator, header_row, flags=True)
    fit = fit_export(read_export(export, selection, reading))
    write_fit(fit, out, force)
    show_fit(fit)
    say(f"Wrote {out} and {tables_folder(out)}. Next: labfed run {out}")


def _pairs(flag: str, given: list[str] | None) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for text in given or []:
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise InputError(f'{flag}: "{text}" is not NAME=VALUE. See labfed fit --help.')
        pairs.setdefault(name.strip(), []).append(value.strip())
    return pairs


def _headings(text: str) -> list[str] | None:
    return text.split("+") if text else None


def _priority(name: str) -> str:
    from units.parameters.priorities import parse_priority

    try:
        return parse_priority(name)
    except ValueError as error:
        raise InputError(f"--priority: {error}") from None
