"""The load on each role and machine in an ordinary week, worked out without a run.

The demand is split by urgency, specialty and type, and each part adds its mean work to those who may do it. A load ties
its machine up until someone is on to unload it, so the time for one is found by following trial loads through the
rosters.
"""

from collections import defaultdict
from math import ceil, erfc, sqrt

import numpy as np

from units.histopathology.figures import Handling
from units.histopathology.parameters import BENCH_OF, PROGRAM_OF, PROGRAMS, Parameters
from units.histopathology.steps import DELIVERIES
from units.lab.opening import Opening
from units.parameters.distributions import Count
from units.parameters.quantities import HOUR, WEEK
from units.parameters.rosters import Roster, holders
from units.parameters.unit import Offer, Workload

# Loads followed through one machine, to find how many it can do in a week.
_TRIAL_LOADS = 500


class Estimate:
    """Deliveries and slide loads are counted as full, as they become when their staff or machine fall behind."""

    def __init__(self, lab: Parameters, demand: list[Offer]) -> None:
        self.lab = lab
        self.hours = {role: roster.weekly_hours for role, roster in lab.staff.items()}
        # Milliseconds a week, by the roles that may do the work.
        self.work: dict[tuple[str, ...], float] = defaultdict(float)
        # For each machine: its operator, and the number and length of each kind of load.
        self.loads: dict[tuple[str, str], list[tuple[float, float, float]]] = defaultdict(list)
        # For each program: the blocks a week, and the sum of each specimen's blocks squared.
        self.blocks: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(2))
        self.slides = {"regular": 0.0, "megas": 0.0}
        self._blocks_of = {"large": _moments(lab.cutup.large_blocks), "mega": _moments(lab.cutup.mega_blocks)}
        self._slides_of = {name: cut.slides.mean for name, cut in lab.microtomy if name != "levels_share"}
        weekly = {False: 0.0, True: 0.0}
        for offer in demand:
            urgent = offer.weekly * offer.priorities.get("urgent", 0)
            weekly[True] += urgent
            weekly[False] += offer.weekly - urgent
            self._reception(offer.weekly, lab.reception.internal if offer.internal is None else offer.internal)
        for is_urgent, number in weekly.items():
            for specialty, share in lab.specialty_shares().items():
                for type_, part in lab.type_shares(specialty, is_urgent).items():
                    self._specimens(number * share * part, specialty, type_, is_urgent)
                    self._deliveries(number * share * part, type_, is_urgent)
        self._machines()

    def workloads(self) -> dict[str, Workload]:
        needed = self._shared_out()
        workloads = {role: Workload(needed[role], hours) for role, hours in sorted(self.hours.items())}
        for (machine, role), loads in self.loads.items():
            roster: Roster = getattr(self.lab.machines, machine)
            number = sum(load[0] for load in loads)
            each = _time_per_load(loads, [self.lab.staff[name] for name in holders(self.lab.staff, role)], roster)
            workloads[machine] = Workload(number * each / HOUR, roster.weekly_hours)
        return workloads

    def _shared_out(self) -> dict[str, float]:
        """Work that several roles may do goes, a little at a time, to the least loaded of them."""
        needed: dict[str, float] = defaultdict(float)
        for roles, time in sorted(self.work.items(), key=lambda item: (len(item[0]), item[0])):
            portions = 1 if len(roles) == 1 else 200
            for _ in range(portions):
                role = min(roles, key=lambda role: needed[role] / self.hours[role] if self.hours[role] else np.inf)
                needed[role] += time / portions / HOUR
        return needed

    def _add(self, role: str, time: float) -> None:
        self.work[tuple(holders(self.lab.staff, role))] += time

    def _reception(self, number: float, internal: float) -> None:
        desk = self.lab.reception
        extra = {name: check.share * check.time.mean for name, check in desk if name.startswith("investigation")}
        inside = desk.booking_in_internal.mean + extra["investigation_easy"] + extra["investigation_hard"]
        outside = desk.booking_in_external.mean + extra["investigation_external"]
        each = desk.sorting.mean + extra["investigation_before"] + internal * inside + (1 - internal) * outside
        self._add("booking_in_staff", number * each)

    def _specimens(self, number: float, specialty: str, type_: str, urgent: bool) -> None:
        lab, room = self.lab, self.lab.processing
        cutup = number * getattr(lab.cutup, BENCH_OF[type_]).mean
        self._add("bms" if type_ == "bms" else "cutup_assistant", cutup)
        if type_ != "bms" and (specialists := lab.able(specialty, "specialist")):
            self.work[tuple(specialists)] += cutup
        moments = number * self._blocks_of.get(type_, np.ones(2))
        blocks = float(moments[0])
        self.blocks["urgent" if urgent else PROGRAM_OF[type_]] += moments
        if lab.rules.decalcify_urgent or not urgent:
            oven = room.decalcification.oven
            self.blocks["bone"] += moments * room.decalcification.bone_station.share
            self._add("bms", blocks * oven.share * (oven.load.mean + oven.unload.mean))
        self._add("processing_staff", blocks * (room.embedding.mean + room.trimming.mean))
        levels = lab.microtomy.levels_share
        cuts = {"bms": {"levels": levels, "serials": 1 - levels}, "mega": {"megas": 1}}.get(type_, {"larges": 1})
        for cut, share in cuts.items():  # type: ignore[attr-defined]
            slides = blocks * share * self._slides_of[cut]
            self.slides["megas" if type_ == "mega" else "regular"] += slides
            cutting = blocks * share * getattr(lab.microtomy, cut).time.mean
            self._add("microtomy_staff", cutting + slides * lab.labelling.slide.mean)
        self._add("qc_staff", number * (lab.qc.check.mean + lab.reporting.assignment.mean))
        self.work[tuple(lab.able(specialty, "pathologist"))] += number * lab.reporting.report.mean

    def _deliveries(self, number: float, type_: str, urgent: bool) -> None:
        lab = self.lab
        for name in DELIVERIES:
            journey = getattr(lab.deliveries, name)
            trips = number if urgent and name not in lab.rules.urgent_batched else number / journey.specimens
            trip = lab.deliveries.pick_up.mean + lab.deliveries.drop_off.mean + 2 * journey.walk.mean
            self._add(lab.carrier(name, BENCH_OF[type_] if name == "to_processing" else ""), trips * trip)

    def _machines(self) -> None:
        lab = self.lab
        bones, processor = lab.processing.decalcification, lab.processing.processor
        number = self._block_loads("bone", bones.bone_station.blocks)
        self._run("bone_station", "bms", number, bones.bone_station, bones.run.mean)
        for program in PROGRAMS:
            number = self._block_loads(program, lab.load_size(program))
            self._run("processor", "processing_staff", number, processor, getattr(processor, program).run.mean)
        for size, slides in self.slides.items():
            stain, scan = getattr(lab.staining, size), getattr(lab.scanning, size)
            self._run("stainer", "staining_staff", slides / stain.slides, stain, stain.run.mean)
            scanner = "mega_scanner" if size == "megas" else "scanner"
            self._run(scanner, "scanning_staff", slides / scan.slides, scan, scan.run.mean)
        covers, number = lab.staining.coverslipper, self.slides["regular"] / lab.staining.regular.slides
        self._run("coverslipper", "staining_staff", number, covers, covers.run.mean)
        self._add("staining_staff", self.slides["megas"] * lab.staining.mega_coverslip.mean)

    def _run(self, machine: str, role: str, number: float, handling: Handling, run: float) -> None:
        self._add(role, number * (handling.load.mean + handling.unload.mean))
        self.loads[machine, role].append((number, handling.load.mean + run, handling.unload.mean))

    def _block_loads(self, program: str, size: int) -> float:
        """Loads a week. Each release sends out a part-filled one, and whole specimens leave a little room unused."""
        blocks, squares = self.blocks[program].tolist()
        if not blocks:
            return 0
        unused = (squares / blocks - 1) / 2 if self.lab.rules.whole_specimens else 0
        room = max(size - unused, size / 2)
        release = self.lab.release(program)
        if release is None:
            return blocks / room
        releases = len(release.days) * len(set(release.at))
        mean, sd = blocks / releases, sqrt(squares / releases)
        # The chance of a first load, a second and so on, with a release's blocks taken as normal after the first.
        first = 1 - np.exp(-(blocks**2) / squares / releases)
        more = (erfc((full * room + 0.5 - mean) / sd / sqrt(2)) / 2 for full in range(1, ceil((mean + 6 * sd) / room)))
        return releases * float(first + sum(more))


def _moments(count: Count) -> np.ndarray:
    draws = count.draw(np.random.default_rng(0), 50_000)
    return np.array([draws.mean(), (draws**2).mean()])


def _time_per_load(loads: list[tuple[float, float, float]], operators: list[Roster], machine: Roster) -> float:
    """How long a load ties up a machine that always has work, counting the wait for someone to unload it."""
    total = sum(number for number, _, _ in loads)
    if not total:
        return 0
    shifts, service = [_fortnight(roster) for roster in operators], _fortnight(machine)
    time, owed = 0.0, [0.0] * len(loads)
    for _ in range(_TRIAL_LOADS):
        owed = [debt + load[0] / total for debt, load in zip(owed, loads, strict=True)]
        turn = owed.index(max(owed))
        owed[turn] -= 1
        ready = _next_on(service, time)
        start = min(_next_on(hours, ready) for hours in shifts)
        time = min(_next_on(hours, start + loads[turn][1]) for hours in shifts) + loads[turn][2]
    # The hours in which the machine is off are not among those that it has, so they are not counted here either.
    weeks, since = divmod(int(time), WEEK)
    return (weeks * service.reading(WEEK) + service.reading(since)) / _TRIAL_LOADS


def _fortnight(roster: Roster) -> Opening:
    return Opening.of([(week + time, level) for week in (0, WEEK) for time, level in roster.weekly_levels()])


def _next_on(fortnight: Opening, time: float) -> float:
    weeks, since = divmod(int(time), WEEK)
    return max(time, weeks * WEEK + fortnight.next_open(since))
