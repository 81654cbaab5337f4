from datetime import datetime

import pytest

from units.kernel.ledger import unpacked
from units.parameters.quantities import MINUTE
from units.parameters.rosters import Roster
from units.parameters.unit import UnitParameters
from units.setting import Setting
from units.unit import BaseUnit


class Workshop(BaseUnit):
    """A bare unit for trying lab objects. Times are in minutes; it starts on a Monday at 00:00."""

    def __init__(self, end, **parameters):
        super().__init__(UnitParameters(**parameters), Setting("lab", datetime(2026, 1, 5), round(end * MINUTE)))
        self.done = {}

    def people(self, roster, role="clerk"):
        return self.staff(role, Roster.model_validate(roster))

    def at(self, minute, name, event):
        """Call `event()` at that minute, and note under `name` when the event that it returns ends."""

        def steps():
            yield event()
            self.done[name] = self.clock.now / MINUTE

        self.clock.call_at(round(minute * MINUTE), lambda: self.clock.start(steps()))

    def run(self):
        self.advance([], self.setting.end)
        self.tables = unpacked(self.finish()["tables"])
        return self.done

    def minutes(self, column):
        return round(sum(self.tables["resources"][column]) * 60, 6)


@pytest.fixture
def workshop():
    return lambda end=1000, **parameters: Workshop(end, **parameters)
