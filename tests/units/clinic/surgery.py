"""A clinic run alone. Times are minutes from the start, which is a Monday 00:00 unless given."""

from datetime import datetime

import msgpack

from federation.contract import HandOff
from units.clinic.parameters import Parameters
from units.clinic.unit import Clinic
from units.kernel.ledger import unpacked
from units.parameters.quantities import MINUTE
from units.setting import Setting

DAY = 1440
MONDAY = datetime(2026, 1, 5)
SERVICES = {"shot": {"staff": "nurse", "time": "10 min"}, "draw": {"staff": "nurse", "time": "5 min", "tests": "tb"}}
OFFICE_HOURS = {"days": "mon-fri", "from": "08:00", "to": "16:00"}


class Surgery:
    def __init__(self, group, *, end=DAY, start=MONDAY, **keys):
        group = {"services": "shot"} | group
        group["at"] = [f"{minute} min" for minute in group.get("at", [])]
        usual = {"staff": {"nurse": 1}, "services": SERVICES, "dispatch": {"at": ["12:00", "17:00"]}}
        parameters = Parameters.model_validate(usual | {"visitors": {"workers": group}} | keys)
        routes = {offer.origin: ["lab"] for offer in parameters.offers()}
        self.end = end * MINUTE
        self.unit = Clinic(parameters, Setting("clinic", start, self.end, links={"lab": 0}, routes=routes))
        self.sent = []

    def run(self, cuts=(), outcome=None):
        """With an outcome, the lab gives it to each tube at the next cut."""
        inbox, promised = [], 0
        for until in [*sorted(cut * MINUTE for cut in cuts), self.end]:
            reply = self.unit.advance(inbox, until)
            assert all(each.sent >= promised for each in reply.outbox), "a promise was broken"
            promised = reply.promise
            self.sent += reply.outbox
            results = [msgpack.unpackb(each.payload) | {"outcome": outcome} for each in reply.outbox if outcome]
            inbox = [HandOff("lab", "clinic", "result", until, until, msgpack.packb(each)) for each in results]
        self.records = self.unit.finish()
        return self

    def rows(self, table):
        columns = unpacked(self.records["tables"]).get(table, {})
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    @property
    def visits(self):
        rows = sorted(self.rows("attendances"), key=lambda row: (row["recall"], row["person"]))
        return [(row["left"] and row["left"] / MINUTE, row["outcome"]) for row in rows]

    def observed(self, metric):
        return [row["value"] for row in self.rows("observations") if row["metric"] == metric]

    def hours(self, column):
        return sum(row[column] for row in self.rows("resources"))

    def minutes(self, column, role=None):
        """A column of the resources table, added up. For the queue, that is person-minutes."""
        rows = [row for row in self.rows("resources") if role in (None, row["resource"])]
        return round(60 * sum(row[column] * (row["length"] if column == "queue" else 1) for row in rows), 6)

    def arrivals(self, kind=None):
        return sorted(row["arrived"] / MINUTE for row in self.rows("attendances") if kind in (None, row["kind"]))
