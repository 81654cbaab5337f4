"""A stretch of a route. Where a route passes a position twice, its first time there is the one that counts."""

from collections.abc import Callable
from dataclasses import replace

from units.pathway.steps import Aliquots, ForEach, Route, Stage, Step


def starting_at(route: Route, position: str) -> Route:
    """From the first step of that name. An aliquot that never comes to it has nothing left to do."""
    for index, step in enumerate(route):
        if position in positions(step):
            return (_cut(step, starting_at, position), *route[index + 1 :])
    return ()


def ending_with(route: Route, position: str) -> Route:
    """Up to the last of the steps in a row that have that name."""
    for index, step in enumerate(route):
        following = route[index + 1 : index + 2]
        goes_on = following and not isinstance(following[0], Aliquots) and positions(following[0])[0] == position
        if position in positions(step) and not goes_on:
            return (*route[:index], _cut(step, ending_with, position))
    return route


def positions(step: Step) -> list[str]:
    """The names of the steps in it, in order."""
    if isinstance(step, Aliquots):
        return [name for route in step.routes for each in route for name in positions(each)]
    if isinstance(step, Stage | ForEach):
        return [name for each in step.steps for name in positions(each)]
    return [step.name]


def _cut(step: Step, cut: Callable[[Route, str], Route], position: str) -> Step:
    if isinstance(step, Aliquots):
        return Aliquots(tuple(cut(route, position) for route in step.routes))
    return replace(step, steps=cut(step.steps, position)) if isinstance(step, Stage | ForEach) else step
