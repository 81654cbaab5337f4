"""What a scenario says of a courier."""

import re
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from units.courier.policy import Policy
from units.courier.roads import RoadMap
from units.courier.workloads import estimate
from units.parameters.base import KeyPath, Mistake, Name, Names, Section, parsed, unknown, written_as
from units.parameters.distributions import NO_TIME, Time
from units.parameters.quantities import NUMBER, tidy
from units.parameters.rosters import Roster, Staff, always, check_staffed
from units.parameters.unit import Offer, UnitParameters, Workload

MOST_PLACES = 5_000
_KILOMETRES = {"km": 1, "m": 0.001, "mi": 1.609344, "mile": 1.609344, "miles": 1.609344}


def _parse_distance(value: Any) -> float:
    match = re.fullmatch(rf"({NUMBER}) ?([a-z]*)", tidy(value))
    if not match or float(match[1]) > 1e7 or (match[2] not in _KILOMETRES and (match[2] or float(match[1]))):
        raise ValueError(f'"{value}" is not a distance. Write a number and a unit: "12 km", "800 m" or "7.5 miles".')
    return float(match[1]) * _KILOMETRES.get(match[2], 0)


Distance = Annotated[float, parsed(_parse_distance), written_as("distance", "string")]


class Road(Section):
    """A road runs both ways, unless another row gives the way back."""

    start: Name = Field(alias="from", description="A site, a junction or the depot.")
    end: Name = Field(alias="to", description="The place at its other end.")
    time: Time = Field(description="The time to drive it, drawn afresh for each journey.")
    distance: Distance | None = Field(default=None, description="Its length. Give it for every road or for none.")


class Fleet(Section):
    """Vans of one kind."""

    count: Roster = Field(default=always(1), description="How many; or a roster, for vans that are off the road.")
    capacity: int | None = Field(default=None, ge=1, description="The specimens that one holds. Left out: no limit.")
    driver: Name | None = Field(default=None, description="The role that drives. Left out: a driver is always ready.")
    cost_per_km: float = Field(default=0, ge=0, description="The cost of each kilometre.")
    cost_per_hour: float = Field(default=0, ge=0, description="The cost of each hour away from the depot.")
    cost_per_round: float = Field(default=0, ge=0, description="The cost of each departure.")

    @property
    def costed(self) -> bool:
        return bool(self.cost_per_km or self.cost_per_hour or self.cost_per_round)


class Round(Section):
    """From the depot to each stop in turn, then to the labs, and back."""

    stops: Names = Field(min_length=1, description="The sites, in the order of calling.")
    van: Name | None = Field(default=None, description="Which of `vans` drives it, if there are several kinds.")
    urgent_van: Name | None = Field(default=None, description="Which makes its urgent trips. Left out: the same.")
    policy: Policy | None = Field(default=None, description="When it leaves, in place of the courier's `policy`.")


class Parameters(UnitParameters):
    """Vans that fetch specimens from sites, by timetable or on demand, and bring each to its own lab."""

    depot: Name = Field(description="The place where every round begins and ends.")
    labs: dict[Name, Name] = Field(
        default={}, description="Each lab that is served, and its place. Left out: every lab is at the depot."
    )
    roads: list[Road] = Field(
        min_length=1, description="The road network. Vans take the way that is quickest on average."
    )
    vans: dict[Name, Fleet] = Field(
        default={"van": Fleet.model_construct()}, min_length=1, description="The kinds of van, by name."
    )
    staff: Staff = Field(default={}, description="The drivers' rosters, by role.")
    rounds: dict[Name, Round] = Field(min_length=1, description="The rounds, by name.")
    policy: Policy | None = Field(default=None, description="When rounds leave, unless they have their own.")
    pick_up: Time = Field(default=NO_TIME, description="The time at each site. The van takes what is ready at its end.")
    drop_off: Time = Field(default=NO_TIME, description="The time to hand specimens in at a lab's place.")
    cost_unit: Name = Field(default="GBP", description="The unit in which costs are given and reported.")

    @cached_property
    def road_map(self) -> RoadMap:
        return RoadMap(self.roads, {self.depot, *self.lab_places})

    @cached_property
    def sites(self) -> frozenset[str]:
        return frozenset(stop for each in self.rounds.values() for stop in each.stops)

    @cached_property
    def lab_places(self) -> frozenset[str]:
        return frozenset(self.labs.values() or [self.depot])

    @property
    def has_distances(self) -> bool:
        return self.roads[0].distance is not None

    def policy_of(self, round_: Round) -> Policy:
        policy = round_.policy or self.policy
        assert policy is not None
        return policy

    def van_of(self, round_: Round) -> str:
        return round_.van or next(iter(self.vans))

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self._check_roads()
        self._check_places()
        for name, fleet in self.vans.items():
            self._check_fleet(name, fleet)
        for name, round_ in self.rounds.items():
            self._check_round(("rounds", name), round_)
        return self

    def _check_roads(self) -> None:
        listed: set[tuple[str, str]] = set()
        for row, road in enumerate(self.roads):
            if road.start == road.end:
                raise Mistake(("roads", row, "to"), "this road ends where it begins. Remove it, or correct one end.")
            if (road.start, road.end) in listed:
                raise Mistake(("roads", row), f"the road from {road.start} to {road.end} is given twice. Keep one.")
            if (road.distance is not None) != self.has_distances:
                raise Mistake(
                    ("roads", row if self.has_distances else 0),
                    "this road has no distance, though others have. Give it one, or the total would be too low.",
                )
            listed.add((road.start, road.end))

    def _check_places(self) -> None:
        places = {end for road in self.roads for end in (road.start, road.end)}
        if len(places) > MOST_PLACES:
            raise Mistake(("roads",), f"more than the limit of {MOST_PLACES:,} places. Leave out minor junctions.")
        named: list[tuple[KeyPath, str]] = [(("depot",), self.depot)]
        named += [(("labs", lab), place) for lab, place in self.labs.items()]
        for name, round_ in self.rounds.items():
            named += [(("rounds", name, "stops", index), stop) for index, stop in enumerate(round_.stops)]
        for path, place in named:
            if place not in places:
                raise Mistake(path, f"{unknown('place', place, places)} A place is one end of a road.")
        reached = self.road_map.reached_from(self.depot)
        for path, place in named:
            if place not in reached:
                raise Mistake(path, f'no roads lead from the depot, "{self.depot}", to "{place}". Add one.')

    def _check_fleet(self, name: str, fleet: Fleet) -> None:
        if name in self.staff:
            raise Mistake(("vans", name), f'"{name}" is also a role under staff. Rename one of them.')
        if fleet.cost_per_km and not self.has_distances:
            raise Mistake(("vans", name, "cost_per_km"), "the roads have no distances. Give each road a distance.")
        if fleet.driver is None:
            return
        if fleet.driver not in self.staff:
            raise Mistake(("vans", name, "driver"), unknown("role", fleet.driver, self.staff))
        check_staffed({fleet.driver: self.staff[fleet.driver]}, [fleet.driver], ("vans", name, "driver"))
        if self.staff[fleet.driver].at_shift_end == "pause":
            raise Mistake(("staff", fleet.driver, "at_shift_end"), 'a driver always ends the round. Write "finish".')

    def _check_round(self, path: KeyPath, round_: Round) -> None:
        if round_.policy is None and self.policy is None:
            raise Mistake(path, 'this round never leaves. Give it a policy, such as {timetable: {at: "12:00"}}.')
        if round_.van is None and len(self.vans) > 1:
            raise Mistake(
                path, f"say which van drives this round. Add van: with one of {', '.join(sorted(self.vans))}."
            )
        for key, van in (("van", self.van_of(round_)), ("urgent_van", round_.urgent_van)):
            if van is not None and van not in self.vans:
                raise Mistake((*path, key), unknown("van", van, self.vans))
            if van is not None and not self.vans[van].count.most:
                raise Mistake(("vans", van, "count"), "a round needs this van, and there is none. Write 1 or more.")
        if self.policy_of(round_).when_waiting == "full" and self.vans[self.van_of(round_)].capacity is None:
            raise Mistake(
                (*(path if round_.policy else ()), "policy", "when_waiting"),
                "a van with no capacity is never full. Give the van a capacity, or write a number here.",
            )

    @model_validator(mode="after")
    def _every_role_drives(self) -> Self:
        for role in sorted(self.staff.keys() - {fleet.driver for fleet in self.vans.values()}):
            raise Mistake(("staff", role), f'this roster would have no effect. Give a van "driver: {role}".')
        return self

    def check_link_in(self, delay: int) -> None:
        if delay:
            raise ValueError("a link into a courier has no delay: waiting for the van is simulated. Remove it.")

    def is_lab(self) -> bool:
        return False

    def carries(self, site: str, lab: str) -> bool:
        return site in self.sites and (not self.labs or lab in self.labs)

    def doubts(self, demand: list[Offer]) -> list[str]:
        doubts = []
        if idle := sorted(self.sites - self.lab_places - {offer.site for offer in demand}):
            stops = ", ".join(f'"{stop}"' for stop in idle[:5]) + (", ..." if idle[5:] else "")
            doubts.append(
                f"no specimens go by van from the stop{'s' * bool(idle[1:])} {stops}. "
                "If some should, spell their stream's site the same way."
            )
        policies = map(self.policy_of, self.rounds.values())
        if any(each.hours and not (each.every or each.on_call or each.on_urgent) for each in policies):
            doubts.append("a policy's hours do not confine its set times. Give the timetable its own days and times.")
        if self.holidays and not self._stops_for_holidays():
            doubts.append(
                "its holidays change nothing, since it has no timetable, interval, hours or shifts for them to stop. "
                'Give its policy hours, such as {from: "00:00", to: "24:00"} for all day.'
            )
        return doubts

    def _stops_for_holidays(self) -> bool:
        policies = map(self.policy_of, self.rounds.values())
        rosters = [*self.staff.values(), *(fleet.count for fleet in self.vans.values())]
        return any(each.timetable or each.every or each.hours for each in policies) or any(
            roster.shifts and not roster.works_holidays for roster in rosters
        )

    def workloads(self, demand: list[Offer]) -> dict[str, Workload]:
        return estimate(self, demand)
