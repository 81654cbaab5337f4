"""A figure's means and differences, in one unit and to one number of places for all variants."""

from math import floor, inf, log10
from typing import Any

import polars as pl

from labfed.results.figure_text import DisplayUnit, digits, unit_for
from labfed.results.summary import TOO_FEW

FRAGILE = "may be chance among so many"


class Scale:
    """`rows` are the figure's rows of the comparison."""

    def __init__(self, unit: str, rows: pl.DataFrame) -> None:
        typical = _middle(rows["mean"].abs())
        sizes = rows.select(pl.max_horizontal(pl.col("difference", "ci_low", "ci_high").abs())).to_series()
        halves = (rows["ci_high"] - rows["ci_low"]) / 2
        self.unit = unit_for(typical, unit)
        self._places = 1 if unit == "share" else digits(typical * self.unit.factor)
        self.gap_unit = (
            DisplayUnit(100, "points") if unit == "share" else unit_for(min(_middle(sizes), typical or inf), unit)
        )
        finest = (_middle(halves) or _middle(sizes)) * self.gap_unit.factor
        self._gap_places = min(max(1 - floor(log10(finest)), 0), 3) if finest else 0

    def level(self, mean: float | None) -> str:
        return "-" if mean is None else f"{mean * self.unit.factor:,.{self._places}f}{self.unit.suffix}"

    def gap(self, difference: float) -> str:
        """Without its unit."""
        return f"{difference * self.gap_unit.factor:+,.{self._gap_places}f}" if difference else "0"

    def _estimate(self, difference: float) -> str:
        """One that rounds to zero has no sign. An interval's end keeps its own, which tells the verdict."""
        text = self.gap(difference)
        return text if text.strip("+-0.") else text.lstrip("+-")

    def change(self, row: dict[str, Any]) -> str:
        return "" if row["difference"] is None else self._estimate(row["difference"]) + self.gap_unit.suffix

    def interval(self, row: dict[str, Any]) -> str:
        return "" if row["ci_low"] is None else f"{self.gap(row['ci_low'])} to {self.gap(row['ci_high'])}"

    def difference(self, row: dict[str, Any]) -> str:
        """`-2.1 h (95% interval -2.6 to -1.6)`."""
        return self.change(row) + ("" if row["ci_low"] is None else f" (95% interval {self.interval(row)})")

    def brief(self, row: dict[str, Any]) -> str:
        """`-2.1 ± 0.5 h`, or the mean where there is no difference."""
        if row["difference"] is None:
            return self.level(row["mean"])
        half = (row["ci_high"] - row["difference"]) * self.gap_unit.factor if row["ci_low"] is not None else 0
        return (
            self._estimate(row["difference"])
            + (f" ± {half:,.{self._gap_places}f}" if half else "")
            + self.gap_unit.suffix
        )


def is_fragile(row: dict[str, Any]) -> bool:
    """Whether a difference that is clear alone does not survive Holm's correction."""
    return row["p_adjusted"] is not None and row["p_value"] < 0.05 <= row["p_adjusted"]


def verdict_text(row: dict[str, Any], variant: dict[str, Any]) -> str:
    """The verdict of a row of the comparison, with any reasons to doubt it."""
    marks = {
        FRAGILE: is_fragile(row) and row["rank"],
        "unpaired": not row["paired"],
        "overloaded": variant["overloaded"],
    }
    marks["too few specimens to be sure"] = row["warning"] == TOO_FEW and row["rank"] and row["ci_low"] is not None
    marks["leaves out more work"] = row["reason"] and row["rank"]
    return "; ".join([row["verdict"], *(mark for mark, holds in marks.items() if holds)])


def _middle(sizes: pl.Series) -> float:
    return float(sizes.filter(sizes > 1e-9).median() or 0)  # type: ignore[arg-type]
