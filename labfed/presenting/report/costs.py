"""One figure against what each variant costs."""

from collections.abc import Iterator

from labfed.presenting.blocks import Chart
from labfed.presenting.compared import Compared, Row, scaled
from labfed.presenting.report import style
from labfed.results.figure_text import cost_text
from labfed.studies.comparison import UNCLEAR

_MARKERS: dict[str, Row] = {
    "efficient": {"color": style.BLUE, "size": 11, "symbol": "diamond"},
    "others": {"color": style.GREY, "size": 8},
    "not comparable": {"color": style.ORANGE, "size": 9, "symbol": "x"},
    "overloaded": {"color": style.RED, "size": 9, "symbol": "x"},
}


def efficient(points: dict[str, tuple[float, float]]) -> set[str]:
    """Those that no other beats or equals on both counts. Lower is better for both."""
    best, found = float("inf"), set()
    for point in sorted(set(points.values())):
        if point[1] < best:
            best = point[1]
            found.add(point)
    return {name for name, point in points.items() if point in found}


def costs(compared: Compared) -> Iterator[Chart]:
    costed = (row | {"cost": compared.variants[row["variant"]]["cost"]} for row in compared.shown)
    rows = sorted((row for row in costed if row["cost"] is not None), key=lambda row: row["cost"])
    if len({row["cost"] for row in rows}) < 2 or not compared.figure.get("better"):
        return
    sign = 1 if compared.figure["better"] == "lower" else -1
    stable = [row for row in rows if not compared.is_overloaded(row) and not row["reason"]]
    frontier = efficient({row["variant"]: (row["cost"], sign * row["mean"]) for row in stable})
    groups = {
        "efficient": [row for row in stable if row["variant"] in frontier],
        "others": [row for row in stable if row["variant"] not in frontier],
        "not comparable": [row for row in rows if row["reason"] and not compared.is_overloaded(row)],
        "overloaded": [row for row in rows if compared.is_overloaded(row)],
    }
    unit = compared.manifest["cost_unit"]
    x, y = style.axis(f"cost ({unit})" if unit else "cost"), style.axis(f"mean ({compared.unit})")
    data = [_points(compared, name, own) for name, own in groups.items() if own]
    caption = _caption(groups["efficient"]) + compared.caveat
    yield Chart(f"{compared.label} against cost", caption, data, style.layout(x, y))


def _points(compared: Compared, name: str, rows: list[Row]) -> Row:
    """Names would overlap, so the efficient are numbered as the caption lists them."""
    hover = [f"{compared.hover(row)}, at a cost of {cost_text(row['cost'])}" for row in rows]
    place = {"x": [row["cost"] for row in rows], "y": scaled(rows, "mean", compared.factor)}
    look: Row = {"mode": "markers"}
    if name == "efficient":
        numbers = [str(number) for number in range(1, len(rows) + 1)]
        line = {"width": 1, "dash": "dot", "shape": "hv"}
        look = {"mode": "lines+markers+text", "text": numbers, "textposition": "bottom left", "line": line}
    return style.trace("scatter", name, hover, marker=_MARKERS[name], cliponaxis=False, **place, **look)


def _caption(frontier: list[Row]) -> str:
    if not frontier:
        return "Every variant that has a cost is overloaded, or leaves out more work than the rest."
    names = "; ".join(
        f"({number})\N{NO-BREAK SPACE}{row['variant']}" + ", perhaps by chance" * (row["verdict"] == UNCLEAR)
        for number, row in enumerate(frontier, 1)
    )
    return f"Efficient: no other variant has a better mean for the same cost or less. {names}."
