"""The courier alone, fed by hand. Times are minutes from the start, which is a Monday 00:00 unless given."""

from datetime import datetime
from itertools import pairwise

import msgpack

from federation.contract import HandOff
from units.courier.parameters import Parameters
from units.courier.unit import Courier
from units.kernel.ledger import unpacked
from units.parameters.quantities import MINUTE
from units.setting import Setting
from units.specimen import Specimen

MONDAY = datetime(2026, 1, 5)
DAY = 1440
ROADS = [
    {"from": "hospital", "to": "a", "time": "10 min", "distance": "6 km"},
    {"from": "a", "to": "b", "time": "5 min", "distance": "2 km"},
    {"from": "b", "to": "hospital", "time": "20 min", "distance": "9 km"},
    {"from": "b", "to": "annex", "time": "7 min", "distance": "4 km"},
]


class Service:
    """`ready` lists (minute, site, priority, lab) for each specimen; all but the minute may be left off."""

    def __init__(self, ready, policy, *, stops=("a",), start=MONDAY, end=DAY, measured=None, **keys):
        keys = {"depot": "hospital", "roads": ROADS, "rounds": {"north": {"stops": stops}}, "policy": policy} | keys
        self.end = end * MINUTE
        self.measured = first, last = [minute * MINUTE for minute in measured or (0, end)]
        setting = Setting("vans", start, self.end, first, self.end - last, links={"lab": 0, "other": 0})
        self.unit = Courier(Parameters.model_validate(keys), setting)
        rows = [row if isinstance(row, tuple) else (row,) for row in ready]
        self.inbox = sorted((self._hand_off(n, *row) for n, row in enumerate(rows)), key=lambda each: each.due)
        self.sent = []

    @staticmethod
    def _hand_off(number, minute, site="a", priority="routine", lab="lab"):
        due = round(minute * MINUTE)
        specimen = Specimen("sites", site, number, due, ["vans", lab], priority)
        return HandOff("sites", "vans", "specimen", due, due, msgpack.packb(specimen.payload()))

    def run(self, cuts=()):
        promised = 0
        for since, until in pairwise([0, 0, *sorted(round(cut * MINUTE) for cut in cuts), self.end]):
            reply = self.unit.advance([each for each in self.inbox if since <= each.due < until], until)
            assert all(each.sent >= promised for each in reply.outbox), "a promise was broken"
            promised = max(promised, reply.promise)
            self.sent += reply.outbox
        self.records = self.unit.finish()
        return self

    def rows(self, table):
        columns = unpacked(self.records["tables"]).get(table, {})
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    @property
    def delivered(self):
        """By the specimen's place in `ready`."""
        return {msgpack.unpackb(each.payload)["number"]: each.due / MINUTE for each in self.sent}

    @property
    def departures(self):
        return [row["start"] / MINUTE for row in self.rows("loads")]

    def observed(self, metric):
        return [row["value"] for row in self.rows("observations") if row["metric"] == metric]

    def total(self, metric):
        """Over the measured period."""
        first, last = self.measured
        rows = [row for row in self.rows("observations") if row["metric"] == metric]
        return sum(row["value"] for row in rows if first <= row["time"] < last)

    def minutes(self, resource, column):
        """Of `busy`, `overtime` or `queue`, over the measured period."""
        first, last = self.measured
        rows = [row for row in self.rows("resources") if row["resource"] == resource and first <= row["hour"] < last]
        return round(60 * sum(row[column] * (row["length"] if column == "queue" else 1) for row in rows), 6)

    @property
    def trips(self):
        """When each left the depot, on which round and in which van."""
        legs = [leg for leg in self.rows("legs") if leg["from"] == "hospital"]
        return [(leg["start"] / MINUTE, leg["round"], leg["van"]) for leg in legs]


def at(*times):
    return {"timetable": {"at": list(times)}}
