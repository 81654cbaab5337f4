"""Whether a figure meets a target: the one rule, for runs and for studies."""

from typing import Any

MET, MISSED, UNCLEAR = "met", "missed", "unclear"


def standing(row: dict[str, Any], target: float, better: str, *, exact: bool, margin: float = 0) -> tuple[str, str]:
    """For a row of the summary, with 95% confidence; and any doubt of a figure that seems to meet its target.

    `margin` widens the interval. A figure that has a warning, or that merely did not vary, can miss but not meet.
    """
    low, high = (row["mean"], row["mean"]) if exact else (row["ci_low"], row["ci_high"])
    if low is None:
        return UNCLEAR, ""
    sign = 1 if better == "lower" else -1
    best, worst = sorted((sign * (low - margin), sign * (high + margin)))
    if worst > sign * target:
        return MISSED if best > sign * target else UNCLEAR, ""
    doubt = row["warning"] or ("" if exact or low < high else "no replication differed, but something rare still might")
    return UNCLEAR if doubt else MET, doubt
