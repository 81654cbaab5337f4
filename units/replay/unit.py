"""The replay: each specimen keeps its name and its times, so a lab meets exactly what it met before."""

from collections import deque
from typing import Any

from federation.contract import NEVER, HandOff
from units.parameters.quantities import DAY
from units.replay.parameters import Parameters
from units.specimen import Specimen
from units.unit import BaseUnit


class Replay(BaseUnit):
    """Sends one replication's stored hand-offs, a day's worth at a time."""

    Parameters = Parameters

    def set_up(self) -> None:
        stored, end = self.parameters.stored, self.setting.end
        if stored is None or self.setting.replication not in stored.replications:
            raise ValueError(f"it has no stored hand-offs for replication {self.setting.replication}")
        self._kinds = [kind.model_dump(exclude={"receiver", "weekly"}) for kind in stored.kinds]
        self._to_send: deque[tuple[int, int, int, int]] = deque()
        self._upstream: list[Specimen] = []  # those that do not get there before the end
        for kind, number, collected, due in stored.replications[self.setting.replication].rows():
            if due is not None and due < end:
                self._to_send.append((kind, number, collected, due))
            elif collected < end:
                self._upstream.append(self._collect(kind, number, collected))
        self.clock.call_at(self.promise(), self._send_a_day)

    def promise(self) -> int:
        return self._to_send[0][3] if self._to_send else NEVER

    def _collect(self, kind: int, number: int, collected: int) -> Specimen:
        one = Specimen(number=number, collected=collected, **self._kinds[kind])
        self.records.specimens.add((one.id, one.origin, one.priority, collected, one.site, one.lab, one.tests))
        return one

    def _send_a_day(self) -> None:
        until, kinds = self.clock.now + DAY, self.parameters.stored.kinds
        while self.promise() < until:
            kind, number, collected, due = self._to_send.popleft()
            specimen = self._collect(kind, number, collected)
            self.send(kinds[kind].receiver, "specimen", specimen.payload(), sent=due)
            self.records.visits.add((specimen.id, collected, due, None, None))
        self.clock.call_at(self.promise(), self._send_a_day)

    def on_hand_off(self, hand_off: HandOff, payload: Any) -> None:
        """What the results led to in the earlier run is among the hand-offs already."""

    def inside(self) -> list[Specimen]:
        return self._upstream
