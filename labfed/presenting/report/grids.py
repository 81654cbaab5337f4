"""A heat map of one figure over each grid of a study."""

from collections.abc import Iterator

from labfed.presenting.blocks import Chart
from labfed.presenting.compared import Compared, Row
from labfed.presenting.report import style
from labfed.results.figure_text import digits


def grids(compared: Compared) -> Iterator[Chart]:
    points: dict[tuple[str, ...], dict[tuple[object, ...], Row]] = {}
    for row in compared.rows:
        at = compared.variants[row["variant"]]["coordinates"]
        points.setdefault(tuple(at), {})[tuple(at.values())] = row
    yield from (_heat_map(compared, axes, cells) for axes, cells in points.items() if len(axes) > 1)


def _heat_map(compared: Compared, axes: tuple[str, ...], cells: dict[tuple[object, ...], Row]) -> Chart:
    """The last axis runs across; every combination of the others is a row."""
    levels = [compared.manifest["axes"][axis] for axis in axes]
    down = sorted({at[:-1] for at in cells}, key=lambda at: list(map(list.index, levels, at)))
    across = sorted({at[-1] for at in cells}, key=levels[-1].index)
    grid = [[cells.get((*at, level)) for level in across] for at in down]
    z = [[row["mean"] * compared.factor if row else None for row in line] for line in grid]
    marks = [[_mark(compared, row) if row else "" for row in line] for line in grid]
    data = [style.heat_map(z, compared.unit, text=marks, texttemplate="%{text}", hoverinfo="skip")]
    ticks = {"tickvals": list(range(len(across))), "ticktext": list(map(style.plain, across))}
    x = style.axis(axes[-1], showgrid=False, zeroline=False, **ticks)
    y = style.row_axis([", ".join(map(str, at)) for at in down]) | {"title": style.axis(", ".join(axes[:-1]))["title"]}
    caption = "Means." + " A star marks an overloaded variant." * any(map(compared.is_overloaded, cells.values()))
    if any(row["reason"] for row in cells.values()):
        caption += " A question mark is for one that is not comparable, or that leaves out more work than the rest."
    layout = style.layout(x, y, legend=False, height=110 + 42 * len(down))
    return Chart(f"{compared.label}: {' by '.join(axes)}", caption, data, layout)


def _mark(compared: Compared, row: Row) -> str:
    mean = row["mean"] * compared.factor
    return f"{mean:,.{digits(mean)}f}" + "*" * compared.is_overloaded(row) + "?" * bool(row["reason"])
