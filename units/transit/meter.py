"""A role's use, where it is known who is on duty."""

from units.lab.meter import Meter
from units.transit.staff import Carrier


class RoleMeter:
    """A meter alone sees overtime only while nobody is idle. Here all work off duty is overtime."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        # From each time, how many are at work though off duty.
        self._staying = [(0, 0)]

    def set(self, now: int, team: list[Carrier], queue: int) -> None:
        on_duty = [each for each in team if each.on_duty]
        self._meter.set(now, len(on_duty), sum(bool(each.in_hand) for each in on_duty), queue)
        staying = sum(bool(each.in_hand) for each in team if not each.on_duty)
        if staying != self._staying[-1][1]:
            self._staying.append((now, staying))

    def close(self, end: int) -> None:
        self._meter.close_rows(end)
        rows = self._meter.rows
        off_duty = Meter([*(start for start, *_ in rows[1:]), end])
        for time, staying in self._staying:
            off_duty.set(time, 0, staying, 0)
        off_duty.close_rows(end)
        rows[:] = [(*row[:4], off[4], *row[5:]) for row, off in zip(rows, off_duty.rows, strict=True)]
