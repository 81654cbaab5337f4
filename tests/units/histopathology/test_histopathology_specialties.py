"""Specialisations and dated exceptions. The bank holiday is with the other releases, in the pathway's tests."""

import pytest

from labfed.errors import InputError

DAY = 1440
RELEASE = 16 * 60 + 30


def test_a_cut_up_waits_for_its_specialist_and_leaves_the_assistant_free_meanwhile(bare):
    changes = {
        "cutup.pool": "10 min",
        "staff.skin_specialist": [{"from": "01:00", "to": "09:00"}],
        "specialties": {"skin": {"share": 0.5, "specialist": "skin_specialist"}, "gut": {"share": 0.5}},
        "hot_start": [
            {"id": name, "stage": "cutup", "type": "pool", "specialty": specialty}
            for name, specialty in (("a", "skin"), ("b", "gut"))
        ],
    }
    lab = bare(None, changes)
    assert lab.stage("cutup") == [70, 10]
    assert (lab.busy("skin_specialist"), lab.busy("cutup_assistant")) == (10, 20)


@pytest.mark.parametrize(("cover", "reported"), [([], 3 * DAY + 560), (["skin"], 560)])
def test_a_case_waits_for_its_pathologist_to_return_unless_another_specialty_covers(bare, cover, reported):
    days = [{"days": "mon-fri", "from": "09:00", "to": "17:00"}]
    leave = [{"dates": "2026-01-05 to 2026-01-07", "count": 0}]
    changes = {
        "reporting.report": "20 min",
        "staff.histopathologist": None,
        "staff.breast_pathologist": {"shifts": days, "exceptions": leave},
        "staff.skin_pathologist": days,
        "specialties.breast": {"share": 0.5, "pathologist": "breast_pathologist", "covered_by": cover},
        "specialties.skin": {"share": 0.5, "pathologist": "skin_pathologist"},
        "hot_start": [{"id": "a", "stage": "reporting", "specialty": "breast"}],
    }
    assert bare(None, changes).stage("reporting") == [reported]


def test_each_specialty_has_its_own_share_and_mix(bare):
    specialties = {"skin": {"share": "80%"}, "bowel": {"share": "20%", "mix": {"large": 1}}}
    cases = bare([0] * 500, {"specialties": specialties}, duration="1 h").tables["cases"]
    assert set(cases.select("specialty", "type").rows()) == {("skin", "bms"), ("bowel", "large")}
    assert (cases["specialty"] == "bowel").mean() == pytest.approx(0.2, abs=0.055)


def test_two_loads_share_one_machine_while_the_other_is_out(bare):
    changes = {
        "machines.processor": {"count": 2, "exceptions": [{"dates": "0 min to 100 min", "change": -1}]},
        "processing.processor.blocks": 1,
        "processing.processor.small.run": "60 min",
        "rules.release": "never",
    }
    assert bare([0, 0], changes).loads("processor", "end") == [(60,), (120,)]


def test_a_slower_lift_holds_up_only_the_trips_of_its_dates(bare):
    journey = {"specimens": 50, "walk": "1 min", "exceptions": [{"dates": "2026-01-06", "walk": "9 min"}]}
    lab = bare([0, DAY, 2 * DAY], {"deliveries.to_scanning": journey})
    assert lab.stage("scanning", "start") == [RELEASE + 1, DAY + RELEASE + 9, 2 * DAY + RELEASE + 1]
    assert lab.busy("microtomy_staff") == 22


@pytest.mark.parametrize(
    ("specialty", "message"),
    [
        ({"share": 0.5}, "add up to 50.0%"),
        ({"share": 1, "covered_by": "skim"}, 'no specialty "skim"'),
        ({"share": 1, "specialist": "surgeon"}, 'no role "surgeon"'),
    ],
)
def test_a_specialty_that_cannot_work_is_refused(bare_scenario, specialty, message):
    with pytest.raises(InputError, match=message):
        bare_scenario([0], {"specialties.skin": specialty})
