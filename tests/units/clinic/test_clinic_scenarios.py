"""The clinic in scenario files, with a real lab."""

import pytest
from surgery import DAY

CLINIC = """
    start: 2026-01-05
    duration: 1 week
    federates:
      clinic:
        unit: clinic
        staff: {phlebotomist: 1}
        services:
          draw: {staff: phlebotomist, time: 5 min, tests: [tb]}
        visitors:
          workers: {services: [draw], at: ["2026-01-05 15:55"]}
        dispatch: {at: "08:50"}
        recall: {after: 23 h}
      lab:
        unit: chemistry
        stations:
          incubator: {type: batch, run: 16 h}
        tests:
          tb: {route: [incubator], stability: 16 h, stable_until: incubator}
    links:
      - {from: clinic, to: lab, delay: 10 min}
      - {from: lab, to: clinic, delay: 5 min}
"""


@pytest.mark.parametrize(("after", "second", "unresolved"), [("23 h", "reported", 0), ("1 h", "rejected", 1)])
def test_a_tube_that_comes_after_17_hours_is_rejected_and_its_owner_recalled_once(run, after, second, unresolved):
    results = run(CLINIC, f"federates.clinic.recall.after={after}")
    tubes = results.tables["specimens"].sort("collected")
    assert tubes.select("origin", "outcome").rows() == [("workers.draw", "rejected"), ("workers.draw.recall1", second)]
    assert results.minutes(tubes, "finished")[0] == (16 + 17) * 60
    assert [results.value("clinic", "all", metric) for metric in ("recalls", "unresolved")] == [1, unresolved]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["visitors.workers.services=[drew]"], 'Did you mean "draw"?'),
        (["visitors.workers.services=[draw, draw]"], "listed twice"),
        (["visitors.workers.at=null"], "nobody comes"),
        (["visitors.workers.rate=100/s"], "limit of 500,000"),
        (["visitors.workers.booked={every: 0 min}"], "time between them"),
        (["services.draw.staff=nurse"], 'no role "nurse"'),
        (["services.draw.tests=[tbb]"], 'Did you mean "tb"?'),
        (["visitors.workers.dates=2025-10-01 to 2025-10-31"], "miss the run"),
        (["dispatch=null"], "tubes would never leave"),
        (["staff.phlebotomist={count: 1, at_shift_end: pause}"], "half served"),
        (["hours={from: 08:00, to: 16:00}", "visitors.workers.rate=50/day"], "mon 00:00, when the clinic is shut"),
        (["hours={days: mon-fri}", "visitors.workers.booked={every: 1 h}"], "sat 00:00, when the clinic is shut"),
    ],
)
def test_mistakes_are_refused_with_their_cure(refusal, settings, words):
    assert words in refusal(CLINIC, *(f"federates.clinic.{setting}" for setting in settings))


def test_totals_cover_the_measured_period_when_it_ends_inside_a_stay(run):
    # Measured from Monday 16:10 to Tuesday 16:10. Each day four come at 15:50, for 15 min each, and leave by 16:50.
    # Tuesday's visits count whole. Overtime is Monday's last 40 minutes and Tuesday's first 10.
    results = run("""
        start: 2026-01-05 15:10
        warm_up: 1 h
        duration: 1 day
        follow_up: 2 h
        replications: 1
        federates:
          clinic:
            unit: clinic
            hours: {from: "08:00", to: "16:00"}
            staff: {nurse: {from: "08:00", to: "16:00"}}
            services: {shot: {staff: nurse, time: 15 min}}
            visitors:
              late: {services: [shot], booked: {from: "15:50", to: "16:00", every: 1 h, count: 4}}
    """)
    visits = [results.value("clinic", "all", metric) for metric in ("attendances", "served", "visitor_wait")]
    assert visits == pytest.approx([4, 4, 22.5 / 60])
    hours = [results.value("clinic", "nurse", metric) for metric in ("rostered", "busy", "overtime", "queue")]
    assert hours == pytest.approx([8, 10 / 60, 50 / 60, 90 / DAY])
