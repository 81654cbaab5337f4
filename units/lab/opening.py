"""Opening hours, laid out on the run's clock."""

from bisect import bisect_right
from collections.abc import Sequence

from federation.contract import NEVER
from units.lab.calendar import Calendar
from units.parameters.dates import DailyHours


class Opening:
    """Open in `hours`, except on holidays. With no hours, always open."""

    def __init__(self, calendar: Calendar, hours: Sequence[DailyHours]) -> None:
        days = [
            (midnight + each.start, midnight + each.start + each.length)
            for each in hours
            for midnight in calendar.midnights(each.days)
        ]
        self.spans: list[tuple[int, int]] = [] if hours else [(0, NEVER)]
        for opens, closes in sorted(days):
            if self.spans and opens <= self.spans[-1][1]:
                self.spans[-1] = (self.spans[-1][0], max(closes, self.spans[-1][1]))
            else:
                self.spans.append((opens, closes))
        self._closings = [closes for _, closes in self.spans]

    def span_from(self, time: int) -> tuple[int, int]:
        """When it opens and closes: the stretch that holds `time`, or else the next."""
        index = bisect_right(self._closings, time)
        return self.spans[index] if index < len(self.spans) else (NEVER, NEVER)

    def next_open(self, time: int) -> int:
        """`time` itself, if it is open then."""
        return max(time, self.span_from(time)[0])
