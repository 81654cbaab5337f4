"""Work that is known in advance: who is booked for each meeting and clinic, and when quotas fall due."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator

from units.cytology import kinds
from units.cytology.description import Meeting
from units.cytology.parameters import Parameters
from units.cytology.people import Pathologist, Session
from units.kernel.calendar import Calendar
from units.parameters.quantities import HOUR, WEEK


def book_sessions(
    parameters: Parameters, calendar: Calendar, people: dict[str, Pathologist]
) -> list[tuple[Meeting, list[Session]]]:
    """Staff each sitting with those who have had fewest turns at it, and fill in their bookings."""
    series = [(name, kinds.MEETING, each) for name, each in parameters.meetings.items()]
    series += [(name, kinds.CLINIC, each) for name, each in parameters.clinics.items()]
    diaries: dict[Pathologist, list[Session]] = {person: [] for person in people.values()}
    booked = []
    # At equal precedence, a series with few to choose from picks first.
    series.sort(key=lambda each: (-each[2].precedence, len(parameters.invited(each[2])), each[0]))
    for name, kind, meeting in series:
        choice = [people[each] for each in parameters.invited(meeting)]
        turns: Counter[Pathologist] = Counter()
        starts = calendar.times([meeting])
        sessions = [Session(kind, name, at, meeting.time, meeting.count, [], meeting.travel) for at in starts]
        for session in sessions:
            able = [person for person in choice if _can_go(person, session, diaries[person])]
            # Only earlier bookings break a tie, or who goes would depend on the length of the run.
            able.sort(key=lambda each: (turns[each], _place(diaries[each], session)))
            session.invited = able[: meeting.count]
            turns.update(session.invited)
            for person in session.invited:
                diaries[person].insert(_place(diaries[person], session), session)
        booked.append((meeting, sessions))
    for person, diary in diaries.items():
        person.bookings.extend(diary)
    return booked


def _place(diary: list[Session], session: Session) -> int:
    return bisect_left(diary, session.leave, key=lambda each: each.leave)


def _can_go(person: Pathologist, session: Session, diary: list[Session]) -> bool:
    place = _place(diary, session)
    return person.duty.covers(session.leave, session.end) and all(
        other.end + other.travel <= session.leave or session.end + session.travel <= other.leave
        for other in diary[max(0, place - 1) : place + 1]
    )


def staff_meetings(parameters: Parameters, calendar: Calendar, people: dict[str, Pathologist]) -> list[Session]:
    """Every sitting in the run. Nobody is booked for one: who comes is settled when it starts."""
    return [
        Session(
            kinds.STAFF_MEETING,
            name,
            start,
            meeting.time,
            meeting.quorum,
            [people[each] for each in parameters.invited(meeting)],
            max_wait=meeting.max_wait,
        )
        for name, meeting in sorted(parameters.staff_meetings.items())
        for start in calendar.times([meeting])
    ]


def quota_times(person: Pathologist, quota: int, usual_hours: float, end: int) -> Iterator[tuple[int, int]]:
    """When each of a weekly quota is asked for, and when it lapses.

    They are spread evenly over the week's duty, and leave reduces the quota in proportion.
    """
    for week in range(0, end, WEEK):
        before = person.duty.reading(week)
        on_duty = person.duty.reading(week + WEEK) - before
        due = min(quota, int(quota * on_duty / (usual_hours * HOUR) + 0.5))
        for number in range(due):
            yield person.duty.start(before + on_duty * number // due), week + WEEK
