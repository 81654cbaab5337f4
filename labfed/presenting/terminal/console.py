"""The terminal: plain when piped, and never reading users' text as markup."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table as RichTable

from federation.errors import printable
from labfed.presenting.blocks import WARNED, WARNED_NOTE, Table, Text
from labfed.presenting.exports.files import outdated_exports

_PIPED_WIDTH = 200


def console(*, stderr: bool = False) -> Console:
    """A pipe gets wide lines, so that no table folds."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", style: str | None = None) -> None:
    console().print(printable(text), style=style, soft_wrap=True)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]], *, labels: int = 1) -> None:
    """The first `labels` columns are text; the rest are figures."""
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        table.add_column(printable(heading), justify="left" if index < labels else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    if table.row_count:
        console().print(table)
        say()


def show(block: Text | Table) -> None:
    if isinstance(block, Table):
        show_table(block.headings, ([*map(str, row)] for row in block.rows), labels=block.labels)
        if any(str(cell).endswith(WARNED) for row in block.rows for cell in row[block.labels :]):
            say(WARNED_NOTE + "\n")
    else:
        # A terminal's lines break between words. In a pipe, a sentence stays on one line.
        screen, style = console(), {"good": "green", "bad": "red"}.get(block.tone)
        screen.print(printable(block.text), style=style, soft_wrap=not screen.is_terminal)


def show_ending(warnings: list[str], folder: Path) -> None:
    """The last lines of a run or a study: what to beware of, and where to look."""
    show_warnings([*warnings, *outdated_exports(folder)])
    say(f"Results: {folder}")
    if (folder / "report.html").exists():
        say(f"Report:  {folder / 'report.html'}")


def show_notices(notices: Iterable[str]) -> None:
    """They go to standard error, apart from the results."""
    for notice in notices:
        console(stderr=True).print(printable(f"Note: {notice}"), soft_wrap=True)


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", "bold yellow")
