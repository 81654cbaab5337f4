"""One figure in every variant of a study, as its charts and tables ask about it."""

from typing import Any

from labfed.presenting.blocks import Figure, Table
from labfed.results.figure_text import DisplayUnit, cost_text, figure_text
from labfed.results.targets import standing
from labfed.studies.comparison import NOT_COMPARABLE
from labfed.studies.headlines import key_of
from labfed.studies.results import StudyResults
from labfed.studies.scale import Scale, verdict_text
from labfed.studies.sentences import rows_of

Row = dict[str, Any]
_MOST_ROWS = 60
_LEFT_OUT = ("unfinished", "rejected")
_ON_AN_AXIS = {"size": "count", "": "value", "points": "percentage points"}


class Compared:
    """`rows` are those of the comparison, in order of rank; `levels` are those of the summary."""

    def __init__(self, results: StudyResults, figure: Row) -> None:
        self.figure = figure
        self.label: str = figure["label"]
        self.manifest = results.manifest
        self.variants = {variant["name"]: variant for variant in results.manifest["variants"]}
        self._with_unmeasured = rows_of(results.comparison, figure)
        table = self._with_unmeasured.drop_nulls("mean")
        self.scale = Scale(figure["unit"], table)
        self.rows = table.rows(named=True)
        # An overloaded variant's figures grow with the length of the run, and would squeeze the rest to a dot.
        stable = [row for row in self.rows if not self.is_overloaded(row)]
        self.shown = stable if len(stable) > 2 else self.rows
        self.charted = self.shown[:_MOST_ROWS]
        left_out = len(self.shown) < len(self.rows)
        self.caveat = " Overloaded variants are left out; the table has them." if left_out else ""
        self.levels = {row["variant"]: row for row in rows_of(results.summary, figure).rows(named=True)}
        self.factor, self.unit = _for_an_axis(self.scale.unit)
        self.gap_factor, self.gap_unit = _for_an_axis(self.scale.gap_unit)

    def is_overloaded(self, row: Row) -> bool:
        return bool(self.variants[row["variant"]]["overloaded"])

    def name(self, row: Row) -> str:
        marks = ["overloaded"] * self.is_overloaded(row) + [
            "leaves out more" if row["rank"] else NOT_COMPARABLE
        ] * bool(row["reason"])
        return row["variant"] + f" ({', '.join(marks)})" * bool(marks)

    def ranking(self, *, numbered: bool = False) -> Table:
        """Every variant's mean, difference, cost and verdict, in order of rank."""
        scale, key = self.scale, key_of(self.figure)
        rows: list[dict[str, str | Figure]] = [
            {
                "rank": str(row["rank"] or "") * numbered,
                "variant": (name := row["variant"]),
                "mean": Figure(scale.level(row["mean"]), [name, *key, "mean"]),
                "difference": Figure(scale.change(row), [name, *key, "difference"]),
                "95% interval": scale.interval(row),
                f"cost {self.manifest['cost_unit']}".strip(): cost_text(self.variants[name]["cost"]),
                **{count: figure_text(row[count], None, None, "count").strip("-") for count in _LEFT_OUT},
                "target": self._standing(name),
                "verdict": verdict_text(row, self.variants[name]),
            }
            for row in self._with_unmeasured.iter_rows(named=True)
        ]
        return Table.of_filled(rows, labels=1 + numbered)

    def _standing(self, name: str) -> str:
        figure = self.figure
        if figure.get("target") is None:
            return ""
        if "standings" in figure:
            return figure["standings"].get(name, "")
        # Version 1.0 stored none.
        return standing(self.levels[name], figure["target"], figure["better"], exact=False)[0]

    def hover(self, row: Row) -> str:
        return f"{self.name(row)}: {self.scale.level(row['mean'])}"


def scaled(rows: list[Row], column: str, factor: float) -> list[Any]:
    """A column's values in the unit of a chart's axis."""
    return [None if row[column] is None else row[column] * factor for row in rows]


def _for_an_axis(unit: DisplayUnit) -> tuple[float, str]:
    return unit.factor, _ON_AN_AXIS.get(unit.name, unit.name)
