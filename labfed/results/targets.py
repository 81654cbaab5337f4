"""Whether a figure meets a target: the one rule, for runs and for studies."""

from typing import Any

MET, MISSED, UNCLEAR = "met", "missed", "unclear"


def standing(row: dict[str, Any], target: float, better: str, *, exact: bool, margin: float = 0) -> str:
    """For a row of the summary, with 95% confidence. `margin` widens its interval.

    A figure that has a warning, or that merely did not vary, can miss a target but not meet it.
    """
    low, high = (row["mean"], row["mean"]) if exact else (row["ci_low"], row["ci_high"])
    if low is None:
        return UNCLEAR
    sign = 1 if better == "lower" else -1
    best, worst = sorted((sign * (low - margin), sign * (high + margin)))
    if best > sign * target:
        return MISSED
    return MET if worst <= sign * target and not row["warning"] and (exact or low < high) else UNCLEAR
