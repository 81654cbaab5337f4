import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from units.kernel.allocator import Crew
from units.kernel.job import Job
from units.parameters.priorities import URGENT
from units.parameters.quantities import MINUTE


def shift(start, end, count=1, days="mon"):
    return {"days": days, "from": start, "to": end, "count": count}


def jobs(lab, workers, *specs):
    workers = getattr(workers, "anyone", workers)
    made = [Job(rank=spec[2]) if len(spec) > 2 else Job() for spec in specs]
    for number, (job, (at, length, *_)) in enumerate(zip(made, specs, strict=True)):
        lab.at(at, number, lambda job=job, length=length: workers.work(length * MINUTE, job))
    return made


def test_work_waits_for_the_shift(workshop):
    lab = workshop()
    (job,) = jobs(lab, lab.people([shift("1:00", "9:00")]), (10, 5))
    assert lab.run() == {0: 65}
    assert job.staff_wait == 50 * MINUTE
    assert lab.minutes("queue") == 50


def test_the_task_in_hand_is_finished_as_overtime(workshop):
    lab = workshop()
    jobs(lab, lab.people([shift("0:00", "1:00")]), (50, 30))
    assert lab.run() == {0: 80}
    assert (lab.minutes("busy"), lab.minutes("rostered"), lab.minutes("overtime")) == (10, 60, 20)


def test_a_paused_task_resumes_with_the_next_shift(workshop):
    lab = workshop()
    clerks = lab.people({"shifts": [shift("0:00", "1:00"), shift("2:00", "3:00")], "at_shift_end": "pause"})
    first, _ = jobs(lab, clerks, (50, 30), (55, 5))
    assert lab.run() == {0: 140, 1: 145}
    assert (lab.minutes("busy"), lab.minutes("overtime"), first.staff_wait) == (35, 0, 60 * MINUTE)


def test_a_falling_roster_starts_nothing_until_there_is_room(workshop):
    lab = workshop()
    jobs(lab, lab.people([shift("0:00", "0:04"), shift("0:00", "9:00")]), (0, 5), (0, 7), (1, 1))
    assert lab.run() == {0: 5, 1: 7, 2: 8}


def test_sunday_night_staffs_the_first_six_hours(workshop):
    lab = workshop()
    jobs(lab, lab.people([shift("22:00", "06:00", days="sun")]), (0, 1), (359, 1), (360, 1))
    assert lab.run() == {0: 1, 1: 360}
    assert lab.minutes("rostered") == 360


def test_a_break_stops_new_work(workshop):
    lab = workshop()
    jobs(lab, lab.people([shift("0:00", "9:00") | {"breaks": ["1:00-1:30"]}]), (60, 5))
    assert lab.run() == {0: 95}


def test_urgent_wins_a_tie_at_an_idle_clerk(workshop):
    lab = workshop()
    jobs(lab, lab.people(1), (3, 5), (3, 5, URGENT))
    assert lab.run() == {1: 8, 0: 13}


def test_nobody_is_held_while_a_colleague_is_awaited(workshop):
    lab = workshop()
    lab.people([shift("1:00", "9:00")], "specialist")
    assistant = lab.people(1, "assistant")
    lab.at(0, "cut-up", lambda: lab.workers("specialist", "assistant").work(10 * MINUTE, Job()))
    jobs(lab, assistant, (5, 20), (60, 5))
    assert lab.run() == {0: 25, "cut-up": 70, 1: 75}


def test_one_person_with_two_credentials_is_never_in_two_places(workshop):
    lab = workshop()
    lab.people({"count": 1, "credentials": ["spin", "verify"]}, "senior")
    lab.people({"count": 1, "credentials": ["spin"]}, "junior")
    for name, need in (("a", "spin"), ("b", "verify"), ("c", "spin"), ("d", "verify")):
        lab.at(0, name, lambda need=need: lab.workers(need).work(10 * MINUTE, Job()))
    assert lab.run() == {"a": 10, "b": 10, "c": 20, "d": 20}


def test_holidays_and_leave_change_the_roster(workshop):
    lab = workshop(7 * 1440, holidays=["2026-01-05"])
    leave = {"dates": "2026-01-06 to 2026-01-07", "change": -1}
    saturday = {"dates": "2026-01-10", "shift": {"from": "9:00", "to": "11:00"}}
    lab.people({"shifts": [shift("9:00", "10:00", 2, "mon-fri")], "exceptions": [leave, saturday]})
    lab.run()
    assert lab.minutes("rostered") == 60 * (0 + 1 + 1 + 2 + 2 + 2)


@pytest.mark.parametrize("as_crew", [False, True])
def test_a_pool_serves_like_a_sorted_list(workshop, as_crew):
    @settings(derandomize=True, deadline=None, max_examples=60)
    @given(
        st.lists(st.tuples(st.integers(0, 30), st.integers(1, 9), st.integers(0, 3)), max_size=25), st.integers(1, 3)
    )
    def check(specs, count):
        lab = workshop()
        pool = lab.people(count)
        jobs(lab, Crew(lab.scheduler, [[pool]]) if as_crew else pool, *specs)
        expected, waiting = {}, sorted((rank, at, n, length) for n, (at, length, rank) in enumerate(specs))
        for now in range(300):
            for job in [job for job in waiting if job[1] <= now][: count - sum(end > now for end in expected.values())]:
                waiting.remove(job)
                expected[job[2]] = now + job[3]
        assert lab.run() == expected

    check()


def test_each_task_may_have_a_rank_of_its_own(workshop):
    lab = workshop()
    ranks = [number * 7 % 40 for number in range(40)]
    jobs(lab, lab.people([shift("1:00", "9:00")]), *((0, 1, rank) for rank in ranks))
    assert lab.run() == {number: 61 + rank for number, rank in enumerate(ranks)}
