"""Mistakes that can be seen in a user's class before it runs, and that Python would pass over in silence."""

import ast
import inspect
import textwrap
from collections.abc import Iterator
from pathlib import PurePath
from types import FunctionType

from units.unit import BaseUnit


def misuses(unit: type[BaseUnit]) -> Iterator[str]:
    """Each mistake and its cure, worded to follow the unit's name."""
    if hasattr(unit, "setup") and unit.set_up is BaseUnit.set_up:
        yield "has a method setup, which nothing calls. Name it set_up."
    try:
        inspect.signature(unit).bind("parameters", "setting")
    except TypeError:
        yield "has an __init__ of its own. Do that work in set_up, where self.parameters is at hand."
    for name in ("set_up", "receive", "on_result"):
        if inspect.isgeneratorfunction(getattr(unit, name)):
            yield (
                f"yields in {name}, which cannot wait. Put those steps in pathway, or in a method of their own "
                "that is started with self.clock.process(...)."
            )
    for _, method in inspect.getmembers(unit, inspect.isfunction):
        if not method.__module__.startswith(("units.", "adapters.")):
            yield from _steps_never_run(unit, method)


def _steps_never_run(unit: type[BaseUnit], method: FunctionType) -> Iterator[str]:
    try:
        lines, first = inspect.getsourcelines(method)
        nodes = ast.walk(ast.parse(textwrap.dedent("".join(lines))))
    except (OSError, SyntaxError):
        return
    for node in nodes:
        match node:
            case ast.Expr(ast.Call(ast.Attribute(ast.Name("self"), name))):
                called = getattr(unit, name, None)
            case ast.Expr(ast.Call(ast.Name(name))):
                called = method.__globals__.get(name)
            case _:
                continue
        if inspect.isgeneratorfunction(called):
            where = f"{PurePath(method.__code__.co_filename).name}:{first + node.lineno - 1}"
            can_wait = method.__name__ == "pathway" or inspect.isgeneratorfunction(method)
            cure = "Write yield from before the call" if can_wait else "Put the call in self.clock.process(...)"
            yield f"calls {name} at {where}, but never runs its steps. {cure}."
