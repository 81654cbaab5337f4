"""How a long wait is going: a bar, or single lines. Both go to standard error."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from time import monotonic
from typing import NoReturn

from federation.errors import printable
from labfed.presenting.terminal.console import console

# A federate is named once it has held the run up for this many seconds. A line in a log stays, so it waits longer.
_PATIENCE = 2
_PIPED_PATIENCE = 60


def tell(text: str) -> None:
    """At once, and from any thread."""
    print(printable(text), file=sys.stderr, flush=True)


def tell_and_exit(text: str) -> NoReturn:
    """End the process with status 1, even though its main thread is busy."""
    try:
        tell(text)
    finally:
        os._exit(1)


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
