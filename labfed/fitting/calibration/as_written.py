"""Fitted times, shares and hours as a calibration file has them. Their rounding is part of the fit."""

from itertools import groupby
from typing import Any

from units.coarse.quantiles import Quantiles
from units.parameters.dates import DAY_NAMES, time_of_day_text
from units.parameters.quantities import DAY, HOUR, MINUTE


def time_text(time: float) -> str:
    if abs(time) >= 2 * HOUR:
        return f"{round(time / HOUR, 2):g} h"
    return f"{round(time / MINUTE, 1) + 0:g} min"


def share_text(share: float) -> str:
    return f"{round(share * 100, 2):g}%"


def time_of_week_text(time: int) -> str:
    return f"{DAY_NAMES[time // DAY % 7]} {time_of_day_text(time % DAY)}"


def quantiles_text(quantiles: Quantiles) -> dict[str, str]:
    return {share_text(share): time_text(time) for share, time in zip(*quantiles, strict=True)}


def hours_text(spans: dict[int, tuple[int, int]]) -> list[dict[str, Any]]:
    """Neighbouring days with the same hours share a line. No lines stand for always."""
    if all(spans.get(day) == (0, DAY) for day in range(7)):
        return []
    lines = []
    for span, group in groupby(range(7), spans.get):
        days = [DAY_NAMES[day] for day in group]
        if span:
            named = "-".join(dict.fromkeys((days[0], days[-1])))
            lines.append({"days": named, "from": time_of_day_text(span[0]), "to": time_of_day_text(span[1])})
    return lines
