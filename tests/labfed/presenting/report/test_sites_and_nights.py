"""What a reader learns of each site, and of a machine that waits all night."""

import pytest

from labfed.presenting.findings import findings_of
from labfed.presenting.report import draw_report
from labfed.presenting.terminal.summary import show_run

# The clerk loads the ward's specimen at 15:00 and goes home at 16:00. It is unloaded at 08:00, so the surgery's
# waits for the analyser from 15:00 to 08:00, and has its result at 10:00.
NIGHT = """
start: 2026-01-05
duration: 2 days
federates:
  sites:
    unit: source
    streams:
      a: {at: [15 h], site: ward, priority: urgent, tests: [tsh]}
      surgery: {at: [15 h], tests: [tsh]}
  lab:
    unit: chemistry
    staff: {clerk: [{from: "08:00", to: "16:00"}], porter: 1}
    stations: {analyser: {type: single, staff: clerk, run: 2 h}}
    tests: {tsh: {route: [analyser], target: 18 h}}
links:
  - {from: sites, to: lab}
"""


def report(results):
    return draw_report(findings_of(results)).read_text(encoding="utf-8")


def test_a_queue_behind_a_machine_that_nobody_unloads_is_told_from_too_few_machines(run):
    results = run(NIGHT)
    assert results.value("lab", "analyser", "wait_machine") == pytest.approx(17 / 2)
    # The ward's waits from 17:00 to be unloaded, and the surgery's from 16:00 to be loaded.
    assert results.value("lab", "analyser", "wait_off_duty") == pytest.approx((15 + 16) / 2)
    assert results.value("lab", "analyser", "blocked") == 15
    assert results.value("lab", "analyser", "utilisation") == pytest.approx(19 / 48)
    assert results.value("lab", "analyser", "utilisation_running") == pytest.approx(4 / 48)
    assert "15.5 h at analyser, while nobody is on duty. The cure that fits is longer hours." in report(results)


@pytest.mark.parametrize("setting", ["stations.analyser.staff=[]", "staff.porter={count: 1, credentials: [clerk]}"])
def test_a_machine_that_runs_on_at_night_is_not_blamed_on_staff(run, setting):
    page = report(run(NIGHT, f"federates.lab.{setting}"))
    assert "at analyser, while every machine is in use. The cure that fits is another machine." in page
    assert "while nobody is on duty" not in page


def test_each_site_has_its_figures_and_is_taken_for_no_test(run, capsys):
    results = run(NIGHT)
    metrics = ("specimens", "turnaround", "within_target")
    assert [results.value("lab", "site: ward", metric) for metric in metrics] == [1, 17, 1]
    assert [results.value("lab", "site: surgery", metric) for metric in metrics] == [1, 19, 0]
    page = report(results)
    assert "lab: turnaround by site" in page
    assert "The lowest is" not in page
    show_run(findings_of(results))
    assert "site: " not in capsys.readouterr().out


@pytest.mark.parametrize(("sites", "shown"), [(1, 0), (50, 50), (51, 0)])
def test_one_site_or_very_many_get_no_figures(run, sites, shown):
    streams = ", ".join(f"s{number}: {{at: [9 h], tests: [tsh]}}" for number in range(sites))
    summary = run(NIGHT, f"federates.sites.streams={{{streams}}}").summary
    assert summary.filter(metric="specimens")["subject"].str.starts_with("site: ").sum() == shown


def test_the_sites_shares_of_a_labs_own_target_make_up_the_whole(run):
    results = run("courier-histopathology", "warm_up=0", "duration=2 days", "follow_up=12 days", "replications=1")
    sites = [subject for subject in results.summary["subject"].unique() if subject.startswith("site: ")]
    met = {
        subject: results.value("histology", subject, "specimens") * results.value("histology", subject, "within_7_days")
        for subject in ("all", *sites)
    }
    assert len(sites) > 1
    assert 0 < met.pop("all") == pytest.approx(sum(met.values()))
