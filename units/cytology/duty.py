"""One person's hours on duty, as a diary that can be read ahead."""

from bisect import bisect_left, bisect_right
from itertools import accumulate, pairwise

from federation.contract import NEVER
from units.lab.calendar import Levels


class Duty:
    def __init__(self, levels: Levels) -> None:
        self.spans: list[tuple[int, int]] = []
        for (start, level), (end, _) in pairwise([*levels, (NEVER, 0)]):
            if level and self.spans and self.spans[-1][1] == start:
                start = self.spans.pop()[0]
            if level:
                self.spans.append((start, end))
        self._ends = [end for _, end in self.spans]
        self._before = [0, *accumulate(end - start for start, end in self.spans)]

    def next_on(self, time: int) -> int:
        """`time` itself if on duty then."""
        span = bisect_right(self._ends, time)
        return max(time, self.spans[span][0]) if span < len(self.spans) else NEVER

    def covers(self, start: int, end: int) -> bool:
        return self.next_on(start) == start and end <= self._ends[bisect_right(self._ends, start)]

    def worked_by(self, time: int) -> int:
        """The time on duty since the start."""
        span = bisect_right(self._ends, time)
        return self._before[span] + (max(0, time - self.spans[span][0]) if span < len(self.spans) else 0)

    def when_worked(self, worked: int) -> int:
        """The first moment on duty by which so much time has been worked."""
        span = max(0, bisect_left(self._before, worked + 1) - 1)
        return self.spans[span][0] + max(0, worked - self._before[span]) if span < len(self.spans) else NEVER
