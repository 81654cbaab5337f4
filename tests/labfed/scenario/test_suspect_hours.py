"""Twelve-hour times, and rosters as tables."""

import pytest

from labfed.scenario.suspect_values import doubts_of

BENCH = """
start: 2026-01-05
duration: 1 day
federates:
  sites:
    unit: source
    streams:
      ward: {rate: {from: "07:00", to: "16:00", rate: 1/h}, tests: [tsh]}
  lab:
    unit: chemistry
    staff: {clerk: [{from: "08:00", to: "18:00"}]}
    stations: {analyser: {type: single, run: 2 min}}
    tests: {tsh: {route: [analyser]}}
links:
  - {from: sites, to: lab}
"""


@pytest.fixture
def roster(tmp_path):
    def roster(text):
        (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
        return BENCH.replace('{clerk: [{from: "08:00", to: "18:00"}]}', "roster.csv")

    return roster


@pytest.mark.parametrize(
    ("start", "end", "hours", "doubted"),
    [
        ("9:00", "5:00", 20, True),
        ("09:00", "05:00", 20, True),
        ("8:00", "8:00", 24, True),
        ("13:00", "5:00", 16, True),
        ("9:00", "5:00 next day", 20, False),
        ("9:00", "5 am", 20, False),
        ("9:00", "5 pm", 8, False),
        ("16:00", "08:00", 16, False),
        ("22:00", "06:00", 8, False),
        ("07:00", "00:00", 17, False),
        ("07:00", "11:00", 4, False),
    ],
)
def test_a_shift_that_may_end_in_the_afternoon_is_doubted(load, start, end, hours, doubted):
    scenario = load(BENCH, f'federates.lab.staff.clerk=[{{from: "{start}", to: "{end}"}}]')
    assert scenario.members["lab"].parameters.staff["clerk"].weekly_hours == 7 * hours
    assert [f"lasts {hours} hours" in doubt for doubt in doubts_of(scenario)] == [True] * doubted


def test_a_streams_hours_are_doubted_in_the_manifest(run):
    assert run(BENCH, "federates.sites.streams.ward.rate.to=4:00").warnings[0] == (
        "sites: under streams.ward.rate, 07:00 to 04:00 passes midnight and lasts 21 hours. "
        'If you mean p.m., write "16:00". If not, write "04:00 next day".'
    )


def test_next_day_settles_it_in_a_table_and_cannot_pass_24_hours(load, refusal, roster):
    assert len(doubts_of(load(roster("Role,From,To\nclerk,9:00,5:00\n")))) == 1
    assert doubts_of(load(roster("Role,From,To\nclerk,9:00,05:00 Next day\n"))) == []
    assert "row 2, column to" in refusal(roster("Role,From,To\nclerk,9:00,10:00 next day\n"))


def test_a_mistake_in_the_headings_is_reported_there_once(refusal, roster, tmp_path):
    message = refusal(roster("Rota\n\nName,Role,From,To\nAnn,clerk,9:00,17:00\nBo,clerk,9:00,17:00\n"))
    assert message.startswith('roster.csv row 3, column name: federates.lab.staff: no column "name".')
    assert message.endswith('head the column "notes".')
    assert 'row 1: federates.lab.staff: the column "role" is missing' in refusal(roster("From,To\n9:00,17:00\n"))
    assert refusal(roster("Role,From,To\nclerk,9:00,17:00\n,9:00,17:00\n")).startswith("roster.csv row 3:")
    one_role = roster("From,To,Cuont\n9:00,17:00,1\n8:00,16:00,1\n").replace("roster.csv", "{clerk: roster.csv}")
    assert refusal(one_role) == (
        'roster.csv row 1, column cuont: federates.lab.staff.clerk: no column "cuont". Did you mean "count"?'
    )
