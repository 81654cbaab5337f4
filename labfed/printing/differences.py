"""A figure's means and differences, in one unit and to one number of places for all variants."""

from math import floor, inf, log10
from typing import Any

import polars as pl

from labfed.printing.numbers import digits, time_scale


class Scale:
    """`rows` are the figure's rows of the comparison."""

    def __init__(self, unit: str, rows: pl.DataFrame) -> None:
        typical = _middle(rows["mean"].abs())
        sizes = rows.select(pl.max_horizontal(pl.col("difference", "ci_low", "ci_high").abs())).to_series()
        halves = (rows["ci_high"] - rows["ci_low"]) / 2
        self._factor, self._name = _units(unit, typical)
        self._places = 1 if unit == "share" else digits(typical * self._factor)
        self._gap_factor, self._gap_name = _units(unit, min(_middle(sizes), typical or inf))
        self._gap_name = " points" if unit == "share" else self._gap_name
        finest = (_middle(halves) or _middle(sizes)) * self._gap_factor
        self._gap_places = min(max(1 - floor(log10(finest)), 0), 3) if finest else 0

    def level(self, mean: float | None) -> str:
        return "-" if mean is None else f"{mean * self._factor:,.{self._places}f}{self._name}"

    def gap(self, difference: float) -> str:
        """Without its unit."""
        return f"{difference * self._gap_factor:+,.{self._gap_places}f}" if difference else "0"

    def change(self, row: dict[str, Any]) -> str:
        return "" if row["difference"] is None else self.gap(row["difference"]) + self._gap_name

    def interval(self, row: dict[str, Any]) -> str:
        return "" if row["ci_low"] is None else f"{self.gap(row['ci_low'])} to {self.gap(row['ci_high'])}"

    def difference(self, row: dict[str, Any]) -> str:
        """`-2.1 h (95% interval -2.6 to -1.6)`."""
        return self.change(row) + ("" if row["ci_low"] is None else f" (95% interval {self.interval(row)})")

    def brief(self, row: dict[str, Any]) -> str:
        """`-2.1 ± 0.5 h`, or the mean where there is no difference."""
        if row["difference"] is None:
            return self.level(row["mean"])
        half = (row["ci_high"] - row["difference"]) * self._gap_factor if row["ci_low"] is not None else 0
        return self.gap(row["difference"]) + (f" ± {half:,.{self._gap_places}f}" if half else "") + self._gap_name


def verdict_text(row: dict[str, Any], variant: dict[str, Any]) -> str:
    fragile = row["p_adjusted"] is not None and row["p_value"] < 0.05 <= row["p_adjusted"]
    marks = {"may be chance among so many": fragile, "unpaired": not row["paired"], "overloaded": variant["overloaded"]}
    return "; ".join([row["verdict"], *(mark for mark, holds in marks.items() if holds)])


def _middle(sizes: pl.Series) -> float:
    return float(sizes.filter(sizes > 1e-9).median() or 0)  # type: ignore[arg-type]


def _units(unit: str, size: float) -> tuple[float, str]:
    factor, name = time_scale(size) if unit == "h" else (100, "%") if unit == "share" else (1, unit)
    return factor, "" if name in ("count", "size", "waiting", "") else name if name[0] in "%/" else f" {name}"
