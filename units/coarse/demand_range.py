"""Whether a run asked more, or less, of a calibrated lab than its calibration ever met."""

from collections.abc import Iterator, Mapping
from math import sqrt


def out_of_range(demand: Mapping[str, tuple[float, float]], seen: Mapping[str, float], weeks: float) -> Iterator[str]:
    """`demand` has the least and most in a week of calibration, and `seen` the counts in these `weeks`."""
    outside = {}
    for subject, (least, most) in demand.items():
        count = seen.get(subject) or 0
        # Part of a week may be only its busy days, or only its quiet ones.
        least_count, most_count = least * int(weeks), most * -(-weeks // 1)
        if not least_count - 2 * sqrt(least_count) <= count <= most_count + 2 * sqrt(most_count):
            outside[subject] = f"{count / weeks:,.0f} a week, against {least:,.0f} to {most:,.0f}"
    if outside:
        named = [outside["all"]] if "all" in outside else [f"{subject}, {text}" for subject, text in outside.items()]
        yield (
            f"its load lies outside the range that it was calibrated for ({'; '.join(named[:4])}), so its times may "
            "be far out. Run labfed calibrate on this scenario, or use the detailed lab."
        )
