"""The `labfed` command.

Each file in `commands/` is one command, with the arguments that they share in `options`. A command reads its input,
calls the steps in order, and hands what they gave to the terminal. Here, bad input becomes exit status 2 and a failed
run status 1, each with its message and no traceback.
"""

import atexit
import codecs
import gc
import importlib
import os
import pkgutil
import sys
from typing import Annotated, Any

import typer

from labfed.cli import commands
from labfed.errors import InputError, RunError

# The order of `labfed --help`: the everyday commands first.
_FIRST = ["run", "study", "check", "examples", "report", "export", "fit", "import", "calibrate", "schema"]
_ASCII = {"±": "+/-", "→": "->", "–": "-", "−": "-", "×": "x", "…": "..."}


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from adapters import IS_COMPILED

        print(f"labfed {version('labfed')} ({'compiled' if IS_COMPILED else 'not compiled'})")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Simulate hospital laboratories and the logistics that feed them. Start with: labfed run hospital"""


def application() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None, callback=_root)
    modules = {found.name.rstrip("_"): found.name for found in pkgutil.iter_modules(commands.__path__)}
    for name in [*(name for name in _FIRST if name in modules), *sorted(modules.keys() - _FIRST)]:
        app.command(name)(importlib.import_module(f"labfed.cli.commands.{modules[name]}").command)
    return app


def _in_ascii(error: Any) -> tuple[str, int]:
    return _ASCII.get(error.object[error.start], "?"), error.start + 1


def main() -> None:
    # Most of a short command is imports, whose objects all last: sweeping them, then or at exit, is wasted.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # Our matrices are small, and NumPy's idle threads would spin on every core as it loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Polars keeps freed memory apart for each of its threads unless told otherwise, which adds an eighth to the peak.
    os.environ["_RJEM_MALLOC_CONF"] = ",".join(filter(None, ["narenas:1", os.environ.get("_RJEM_MALLOC_CONF")]))
    codecs.register_error("labfed", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        # An old console must not turn a dash in a message into a crash.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="labfed")
    try:
        application()(prog_name="labfed")
    except (InputError, RunError) as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
