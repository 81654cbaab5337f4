"""What a scenario says of a cytology lab. The paper gives no figures, so every default is assumed."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from units.cytology.workloads import estimate
from units.lab.calendar import Calendar
from units.lab.opening import Opening
from units.parameters.base import KeyPath, Mistake, Name, Names, Section, unknown
from units.parameters.dates import DAY_NAMES, Moments, time_of_day_text
from units.parameters.distributions import NO_TIME, Time
from units.parameters.priorities import Priority
from units.parameters.quantities import DAY, HOUR, WEEK, Duration, Share, whole_mix
from units.parameters.rates import Rates, check_count
from units.parameters.rosters import Roster, Schedule
from units.parameters.unit import Offer, UnitParameters, Workload

MOST_PATHOLOGISTS = 200
_PRIORITY_WEIGHTS: dict[str, float] = {"urgent": 100, "priority": 40, "cancer": 20}


class Level(Section):
    """A grade of pathologist."""

    skill: int = Field(ge=0, description="They may do any work that asks for this skill or less.")
    supervised: bool = Field(default=False, description="Whether all their reports need a second opinion.")
    training: int = Field(default=0, ge=0, le=100, description="The quota of one-to-one sessions in a week.")
    office_work: int = Field(default=0, ge=0, le=100, description="Spells of office work in a week.")


class Pathologist(Section):
    """One person."""

    level: Name = Field(description="One of the levels.")
    roster: Roster = Field(description="Their own shifts, and leave as dated exceptions.")


class Work(Section):
    """Work for anyone with enough skill."""

    skill: int = Field(default=0, ge=0, description="The least skill that it needs.")
    time: Time = Field(description="How long it takes.")


class SampleType(Work):
    """A kind of sample, and the work of reporting it."""

    share: Share = Field(default=1, description="Its share of the samples that arrive.")
    second_opinion: Share = Field(default=0, description="The share that need a second opinion.")


class CallOuts(Work):
    """Emergencies in other hospitals. `time` is the time on site."""

    rate: Rates | None = Field(default=None, description="Poisson calls.")
    at: Moments = Field(default=[], description="Known calls: times from the start, or dates and times.")
    travel: Time = Field(default=NO_TIME, description="The journey, one way.")

    @model_validator(mode="after")
    def _has_calls(self) -> Self:
        if self.rate is None and not self.at:
            raise ValueError("there are no calls. Give a rate, such as 2/day, or times under at.")
        return self


class Gathering(Schedule):
    time: Duration = Field(description="How long it lasts.")
    who: Names = Field(default=[], description="The pathologists or levels who may attend. Left out: all.")

    @model_validator(mode="after")
    def _takes_time(self) -> Self:
        if not 0 < self.time <= DAY:
            raise Mistake(("time",), "give a time above zero, and of a day at most.")
        return self


class Meeting(Gathering):
    """A booked meeting or clinic visit. Nothing interrupts it."""

    count: int = Field(default=1, ge=1, description="How many are booked. They take turns.")
    travel: Duration = Field(default=0, description="The journey, one way. Zero: it is in the lab.")
    precedence: int = Field(default=0, description="Where bookings clash, the higher number is staffed first.")
    preparation: Time = Field(default=NO_TIME, description="Work for the first one booked, due before leaving.")
    prepare_within: Duration = Field(
        default=16 * HOUR, description="Preparation may begin this much of their time on duty before leaving."
    )


class StaffMeeting(Gathering):
    """A meeting for all who can come. It needs a quorum to start, and then runs its full length."""

    quorum: int = Field(ge=1, description="The fewest with whom it starts.")
    max_wait: Duration = Field(default=0, description="How long it waits for a quorum before it lapses.")


class Weights(Section):
    """A free pathologist takes the heaviest task. Its weight is the sum of these."""

    report: float = Field(default=20, description="For being a report.")
    second_opinion: float = Field(default=30, description="For being a second opinion.")
    preparation: float = Field(default=25, description="For being preparation.")
    training: float = Field(default=25, description="For being training.")
    office_work: float = Field(default=5, description="For being office work.")
    age: float = Field(default=1, ge=0, description="For each hour since it was asked for.")
    completion: float = Field(default=40, ge=0, description="Times the share of it that is done.")
    deadline: float = Field(
        default=100, ge=0, description="Times the work left, as a share of the duty left before its deadline."
    )
    priority: Annotated[dict[Priority, float], AfterValidator(lambda given: _PRIORITY_WEIGHTS | given)] = Field(
        default=_PRIORITY_WEIGHTS, description="For the sample's priority. One left out keeps its default."
    )


class Parameters(UnitParameters):
    """Pathologists who report samples between call-outs, meetings, clinics, teaching and office work."""

    levels: dict[Name, Level] = Field(min_length=1, description="The grades, by name.")
    pathologists: dict[Name, Pathologist] = Field(
        min_length=1, max_length=MOST_PATHOLOGISTS, description="The people, by name."
    )
    samples: dict[Name, SampleType] = Field(min_length=1, description="The kinds of sample, by name.")
    second_opinion: Work | None = Field(
        default=None, description="Never given by the first reporter, nor by someone supervised."
    )
    call_outs: CallOuts | None = Field(default=None, description="They interrupt desk work and staff meetings.")
    meetings: dict[Name, Meeting] = Field(default={}, description="Booked meetings, in or out of the lab.")
    clinics: dict[Name, Meeting] = Field(default={}, description="Clinic visits.")
    staff_meetings: dict[Name, StaffMeeting] = Field(default={}, description="Meetings that need a quorum.")
    training: Work | None = Field(
        default=None, description="One session. The skill is the teacher's, who must also outrank the learner."
    )
    office_work: Time | None = Field(default=None, description="The length of one spell of office work.")
    hand_over_after: Duration = Field(
        default=3 * DAY, description="A half-done report passes on, to start afresh, if its owner is away longer."
    )
    weights: Weights = Field(default=Weights.model_construct(), description="What dispatch weighs.")

    def level_of(self, name: str) -> Level:
        return self.levels[self.pathologists[name].level]

    def skilled(self, skill: int) -> list[str]:
        return [name for name in sorted(self.pathologists) if self.level_of(name).skill >= skill]

    def checkers(self, reporter: str) -> list[str]:
        """Who may give a second opinion on this person's report."""
        able = self.skilled(self.second_opinion.skill) if self.second_opinion else []
        return [name for name in able if name != reporter and not self.level_of(name).supervised]

    def teachers(self, learner: str) -> list[str]:
        return self.skilled(max(self.training.skill, self.level_of(learner).skill + 1)) if self.training else []

    def invited(self, gathering: Gathering) -> list[str]:
        everyone = sorted(self.pathologists.items())
        return [name for name, each in everyone if not gathering.who or {name, each.level} & {*gathering.who}]

    def mix(self) -> dict[str, float]:
        return whole_mix({name: sample.share for name, sample in self.samples.items()})

    @model_validator(mode="after")
    def _all_can_be_done(self) -> Self:
        self._check_people()
        self._check_samples()
        self._check_quotas()
        if self.call_outs:
            self._check_skill(self.call_outs, ("call_outs",))
        self._check_gatherings()
        return self

    def _check_people(self) -> None:
        for name, each in self.pathologists.items():
            path = ("pathologists", name)
            if name == "all":
                raise Mistake(path, '"all" stands for everyone in the results. Choose another name.')
            if each.level not in self.levels:
                raise Mistake((*path, "level"), unknown("level", each.level, self.levels))
            if each.roster.most != 1:
                raise Mistake(
                    (*path, "roster"),
                    f"this is one person's roster, but it has {each.roster.most} on at its fullest. "
                    "Give it shifts with a count of 1 that do not overlap.",
                )

    def _check_skill(self, work: Work, path: KeyPath) -> None:
        if not self.skilled(work.skill):
            raise Mistake((*path, "skill"), f"nobody has a skill of {work.skill}. Lower it, or add someone who has.")

    def _check_samples(self) -> None:
        try:
            self.mix()
        except ValueError as error:
            raise Mistake(("samples",), str(error)) from None
        for name, sample in self.samples.items():
            self._check_skill(sample, ("samples", name))
            for reporter in self.skilled(sample.skill):
                if not (sample.second_opinion or self.level_of(reporter).supervised):
                    continue
                if self.second_opinion is None:
                    raise Mistake(
                        ("samples", name),
                        f'reports by "{reporter}" can need a second opinion. Add second_opinion, with its time.',
                    )
                if not self.checkers(reporter):
                    raise Mistake(
                        ("second_opinion",),
                        f'nobody can give one on a report by "{reporter}". Add another pathologist who is not '
                        f"supervised and has a skill of {self.second_opinion.skill} or more.",
                    )

    def _check_quotas(self) -> None:
        for name, each in self.pathologists.items():
            level = self.level_of(name)
            for key in ("training", "office_work"):
                if getattr(level, key) and getattr(self, key) is None:
                    raise Mistake(("levels", each.level, key), f"its time is not given. Add {key} to the unit.")
            if level.training and not self.teachers(name):
                raise Mistake(
                    ("training",),
                    f'nobody can teach "{name}". Add a pathologist with more skill than theirs, and with the skill '
                    "that training needs.",
                )

    def _check_gatherings(self) -> None:
        fortnight = Calendar(datetime(2001, 1, 1), 2 * WEEK + DAY)
        usual = {
            name: Opening.of(fortnight.levels(each.roster.model_copy(update={"exceptions": []})))
            for name, each in self.pathologists.items()
        }
        names: set[str] = {"all"}
        for key in ("meetings", "clinics", "staff_meetings"):
            for name, gathering in getattr(self, key).items():
                if name in names:
                    raise Mistake((key, name), "another meeting or clinic has this name. Rename one.")
                names.add(name)
                for who in gathering.who:
                    if who not in (known := {*self.pathologists, *self.levels}):
                        raise Mistake((key, name, "who"), unknown("pathologist or level", who, known))
                duties = [usual[each] for each in self.invited(gathering)]
                starts = [time for time in fortnight.times([gathering]) if WEEK <= time < 2 * WEEK]
                for start in starts:
                    _check_attended(gathering, start, duties, (key, name))

    def check_period(self, start: datetime, end: datetime) -> None:
        if self.call_outs and self.call_outs.rate:
            check_count(self.call_outs.rate.weekly, end - start, "call-outs", ("call_outs", "rate"))

    def workloads(self, demand: list[Offer]) -> dict[str, Workload]:
        return estimate(self, demand)


def _check_attended(gathering: Meeting | StaffMeeting, start: int, duties: list[Opening], path: KeyPath) -> None:
    if isinstance(gathering, Meeting):
        needed, span = gathering.count, "for all of it and the journey there"
        able = sum(duty.covers(start - gathering.travel, start + gathering.time) for duty in duties)
    else:
        needed, span = gathering.quorum, "when it may start"
        able = sum(duty.next_open(start) <= start + gathering.max_wait for duty in duties)
    if able < needed:
        day = DAY_NAMES[start // DAY % 7]
        raise Mistake(
            path,
            f"it needs {needed}, but on {day} at {time_of_day_text(start % DAY)} only {able} of those who may "
            f"attend are on duty {span}. Change its days or time, or the rosters and their breaks.",
        )
