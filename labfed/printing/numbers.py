"""Figures in the unit that suits their size."""


def time_scale(hours: float) -> tuple[float, str]:
    """What to multiply hours by, and the name of the unit that results."""
    if abs(hours) >= 48:
        return 1 / 24, "days"
    return (1, "h") if abs(hours) >= 1.5 else (60, "min")


def digits(number: float) -> int:
    """Decimals that give about three significant figures."""
    size = abs(number)
    return 0 if size >= 100 or size == 0 else 1 if size >= 10 else 2


def figure_text(mean: float | None, low: float | None, high: float | None, unit: str) -> str:
    """`3.41 ± 0.05 days`: the mean, and the half-width of its interval where it has one."""
    if mean is None:
        return "-"
    if mean == 0 and not low and not high and unit != "share":
        return "0"
    scale, name = time_scale(mean) if unit == "h" else (100, "%") if unit == "share" else (1, unit)
    whole = unit == "count" and mean == round(mean)
    half = None if low is None or high is None else max(high - mean, mean - low) * scale
    places = 1 if unit == "share" else 0 if whole and (not half or half >= 1) else digits(mean * scale)
    text = f"{mean * scale:,.{places}f}" + ("" if half is None else f" ± {half:,.{places}f}")
    name = name.removeprefix("work ")
    if name in ("count", "size", "waiting", ""):
        return text
    return text + (name if name[0] in "%/" else f" {name}")
