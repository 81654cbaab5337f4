"""The terminal: plain when piped, and never reading users' text as markup."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from time import monotonic

from rich import box
from rich.console import Console
from rich.table import Table

from federation.errors import printable

# A federate is named once it has held the run up for this many seconds. A line in a log stays, so it waits longer.
_PATIENCE = 2
_PIPED_PATIENCE = 60
_PIPED_WIDTH = 200


def console(*, stderr: bool = False) -> Console:
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", style: str | None = None) -> None:
    console().print(printable(text), style=style, soft_wrap=True)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]], *, labels: int = 1) -> None:
    """The first `labels` columns are text; the rest are figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        table.add_column(printable(heading), justify="left" if index < labels else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    if table.row_count:
        console().print(table)
        say()


def show_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        console(stderr=True).print(printable(f"Note: {notice}"), soft_wrap=True)


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", "bold yellow")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float, int, list[str]], None]]:
    """Yields `progress(done, total, awaited)`. When piped, it only names a federate that holds the run up."""
    from rich import progress as parts

    errors = console(stderr=True)
    columns = (
        parts.TextColumn("{task.description}", markup=False),
        parts.BarColumn(),
        parts.TaskProgressColumn(),
        parts.TimeRemainingColumn(),
        parts.TextColumn("{task.fields[awaited]}", markup=False),
    )
    bar = parts.Progress(*columns, console=errors, transient=True, refresh_per_second=4)
    task = bar.add_task(printable(title), total=None, awaited="")
    patience = _PATIENCE if errors.is_terminal else _PIPED_PATIENCE
    reached, since, told = -1.0, 0.0, False

    def progress(done: float, total: int, awaited: list[str]) -> None:
        nonlocal reached, since, told
        if done != reached:
            reached, since, told = done, monotonic(), False
        held_up = printable(f"waiting for {', '.join(awaited)}") if awaited and monotonic() - since > patience else ""
        bar.update(task, completed=done, total=total, awaited=held_up)
        if held_up and not told and not errors.is_terminal:
            told = True
            errors.print(held_up, soft_wrap=True)

    try:
        # Not `disable`: Rich 14.0 prints an empty line when it stops a bar, even a disabled one.
        with bar if errors.is_terminal else nullcontext():
            yield progress
    except KeyboardInterrupt:
        errors.print("Interrupted. Finished replications are kept: repeat the command to go on.")
        raise
