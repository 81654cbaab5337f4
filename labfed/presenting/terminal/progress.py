"""Lines that say how a long wait is going. They go to standard error, at once, from any thread."""

import os
import sys
from typing import NoReturn

from federation.errors import printable


def tell(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def tell_and_exit(text: str) -> NoReturn:
    """End the process with status 1, even though its main thread is busy."""
    try:
        tell(text)
    finally:
        os._exit(1)
