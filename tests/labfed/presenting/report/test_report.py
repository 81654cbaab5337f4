import csv
import json
import re
import shutil

import pytest

import labfed
from labfed.presenting.findings import findings_of
from labfed.presenting.report import draw_report
from labfed.presenting.report.costs import efficient

SHORT = {"warm_up": "1 day", "duration": "3 days", "follow_up": "2 days"}
PER_UNIT = {"min": 60, "days": 1 / 24, "%": 100, "points": 100}
MARKUP = "<img src=x onerror=alert(1)></script><b>bold</b>&amp;%{x}"


@pytest.fixture(scope="module")
def hospital(tmp_path_factory):
    return labfed.run(
        "hospital", out=tmp_path_factory.mktemp("hospital"), changes=SHORT, replications=2, deploy="inline", jobs=1
    )


def stored(file, key):
    with file.open(encoding="utf-8", newline="") as stream:
        return {tuple(row[column] for column in key): row for row in csv.DictReader(stream)}


def shown_figures(page):
    cells = page.eval_on_selector_all("[data-key]", "cells => cells.map(cell => [cell.dataset.key, cell.textContent])")
    return [(tuple(json.loads(key)), text) for key, text in cells]


def assert_shows(text, value, unit):
    """The text's first number is the stored value, in the text's own unit and to its last digit."""
    if value == "":
        assert text in ("-", "")
        return
    number, decimals = re.match(r"([+-]?[\d,]+(?:\.(\d+))?)", text).groups()
    figure = text.removesuffix(" !").partition(" (")[0]
    factor = (
        next((size for word, size in PER_UNIT.items() if figure.endswith(word)), 1) if unit in ("h", "share") else 1
    )
    assert float(number.replace(",", "")) == pytest.approx(
        float(value) * factor, abs=0.5001 * 10 ** -len(decimals or "")
    ), text


def assert_charts_are_drawn(page):
    marks = page.eval_on_selector_all(
        ".chart",
        """charts => charts.filter(chart => chart.offsetWidth).map(chart => [
            chart.ariaLabel,
            chart.querySelectorAll('.cartesianlayer :is(.point, .js-line, image)').length,
            !chart.layout.showlegend
                || chart.querySelector('.legend').getBoundingClientRect().top >= chart.getBoundingClientRect().top - 1,
        ])""",
    )
    assert marks
    assert [title for title, count, legend_shows in marks if not count or not legend_shows] == []


def test_a_runs_report_shows_the_summary_and_its_controls_work(hospital, opened):
    page = opened(hospital.folder)
    assert_charts_are_drawn(page)
    summary = stored(hospital.folder / "summary.csv", ("federate", "subject", "metric"))
    figures = shown_figures(page)
    assert {
        ("histology", "all", "turnaround"),
        ("chemistry", "tb", "tests"),
        ("clinic", "all", "visitor_wait"),
    } <= dict(figures).keys()
    for key, text in figures:
        assert_shows(text, summary[key]["mean"], summary[key]["unit"])

    page.get_by_role("combobox", name="Resource").nth(2).select_option("Microtomy staff")
    page.get_by_role("combobox", name="Priority").last.select_option("urgent")
    assert page.get_by_text("histology, Microtomy staff: queue through the week").is_visible()
    assert page.get_by_text("histology: from collection to result, urgent specimens").is_visible()
    assert_charts_are_drawn(page)

    clock, slider = page.locator("#replay output"), page.get_by_label("Time in the week")
    slider.fill("0")
    assert clock.text_content() == "Tue 6 Jan 00:00"
    parked = page.locator(".mover").first.get_attribute("transform")
    slider.fill("91")  # of 1,008 frames in five days: 10:50, when the first rounds are out
    assert clock.text_content() == "Tue 6 Jan 10:50"
    assert page.locator(".mover").first.get_attribute("transform") != parked
    visits = hospital.tables["visits"].filter(replication=1, federate="histology").rows(named=True)
    now = hospital.tables["resources"]["hour"].min().replace(day=6, hour=10, minute=50)
    inside = sum(visit["entered"] <= now and (visit["left"] is None or visit["left"] > now) for visit in visits)
    assert f"{inside} inside" in page.locator("#replay svg").first.text_content()
    page.get_by_role("button", name="Play").click()
    page.locator("#replay output", has_not_text="10:50").wait_for()
    page.get_by_role("button", name="Pause").click()
    paused = slider.input_value()
    page.wait_for_timeout(200)
    assert slider.input_value() == paused


def test_the_steps_add_up_to_the_mean_turnaround(hospital):
    charts = labfed.charts(hospital)
    for lab in ("histology", "chemistry"):
        chart = charts[f"{lab}: from collection to result"]
        assert chart.layout.xaxis.title.text.endswith("(h)")
        assert sum(sum(bars.x) for bars in chart.data) == pytest.approx(hospital.value(lab, "all", "turnaround"))


def test_it_is_drawn_again_from_the_folder_alone(hospital, cli, tmp_path):
    shutil.copytree(hospital.folder, tmp_path / "moved")
    (tmp_path / "moved" / "report.html").unlink()
    assert cli("report", "moved").returncode == 0
    assert (tmp_path / "moved" / "report.html").stat().st_size == pytest.approx(
        (hospital.folder / "report.html").stat().st_size, rel=0.01
    )
    (tmp_path / "moved" / "stages.parquet").write_text("spoilt")
    done = cli("report", "moved")
    assert (done.returncode, "stages.parquet: missing or damaged" in done.stderr) == (2, True)


def test_a_studys_report_shows_the_comparison(opened, tmp_path):
    fewer = {f"variants.{name}": None for name in ("two_rounds", "three_earlier", "every_90_min", "full_or_3_h")}
    study = labfed.run_study(
        "courier-batching",
        out=tmp_path,
        changes={"warm_up": 0, "duration": "1 day", "follow_up": "2 days", **fewer},
        replications=2,
        jobs=1,
    )
    page = opened(study.folder, width=390)
    comparison = stored(study.folder / "comparison.csv", ("variant", "federate", "subject", "metric"))
    figures = shown_figures(page)
    assert ("one_round", "chemistry", "all", "turnaround", "difference") in dict(figures)
    for (*key, column), text in figures:
        assert_shows(text, comparison[tuple(key)][column], comparison[tuple(key)]["unit"])
    page.get_by_role("combobox", name="Metric").select_option("Chemistry turnaround")
    assert page.get_by_text("Chemistry turnaround: difference from three_rounds").is_visible()
    assert not page.get_by_text("Histology turnaround: difference from three_rounds").is_visible()
    assert_charts_are_drawn(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def bench(name, run):
    lab = {"unit": "chemistry", "staff": {f"{name} ": 1}, "tests": {name: {"route": [f"s{name}"], "target": "1 h"}}}
    lab["stations"] = {f"s{name}": {"type": "single", "staff": name, "load": "1 min", "run": run}}
    wards = {"unit": "source", "streams": {name: {"rate": "4/h", "tests": [name]}}}
    return {
        "name": name,
        "notes": {name: name},
        "start": "2026-01-05",
        "duration": "1 day",
        "federates": {"wards": wards, name: lab},
        "links": [{"from": "wards", "to": name}],
    }


def test_markup_in_any_name_stays_text(opened, tmp_path):
    name = MARKUP.replace(";", "")  # a semicolon would part the names in a list
    page = opened(labfed.run(bench(name, "5 min"), out=tmp_path / "run").folder)
    assert page.locator("h1").text_content() == page.title() == name
    assert any(label.startswith("<img src=x") for label in page.locator(".ytick text").all_text_contents())
    assert page.locator("main b, main img, main tspan[style*=bold]").count() == 0
    study = {"name": MARKUP, "scenario": str(tmp_path / "run" / "scenario.yaml"), "replications": 2}
    study["variants"] = {"<b>a</b>": {"scale_demand": 2, "description": MARKUP, "cost": 1}}
    page = opened(labfed.run_study(study, out=tmp_path / "study", jobs=1).folder)
    assert "<b>a</b>" in page.locator(".ytick text").all_text_contents()
    assert page.locator("main b, main img, main tspan[style*=bold]").count() == 0


def test_a_run_with_no_finished_specimen_has_a_sensible_page(opened, tmp_path):
    page = opened(labfed.run(bench("slow", "3 days"), out=tmp_path).folder)
    assert page.get_by_text("No measured specimen got its result from slow").is_visible()
    assert not re.search(r"\b(nan|NaN|None|null|undefined)\b", page.locator("main").inner_text())
    assert_charts_are_drawn(page)


@pytest.mark.parametrize("name", ["patient-transit", "cytology"])
def test_other_units_add_their_own_charts(name):
    titles = labfed.charts(labfed.run(name, changes=SHORT, replications=1))
    assert any(title.endswith(("punctuality", "each pathologist's time")) for title in titles)


def test_punctuality_is_told_by_the_scenarios_own_window():
    results = labfed.run("patient-transit", changes=SHORT | {"federates.hospital.window": "25 min"}, replications=1)
    assert "arrive in the 25 min before" in draw_report(findings_of(results)).read_text(encoding="utf-8")
    chart = labfed.charts(results)["hospital: punctuality"]
    assert chart.layout.shapes[0].x0 == -25
    in_the_band = sum(share for middle, share in zip(chart.data[0].x, chart.data[0].y, strict=True) if -25 < middle < 0)
    assert in_the_band == pytest.approx(100 * results.value("hospital", "all", "on_time"), abs=0.1)


def test_the_cost_chart_leaves_a_dearer_and_slower_variant_off_the_frontier(tmp_path):
    run = "federates.tsh.stations.stsh.run"
    variants = {"quick": {run: "2 min", "cost": 1_250_000}, "slow": {run: "9 min", "cost": 5}}
    study = labfed.run_study(
        {"scenario": bench("tsh", "5 min"), "variants": variants, "replications": 2}, out=tmp_path, jobs=1
    )
    best, others = labfed.charts(study)["tsh: turnaround against cost"].data
    assert (best.x, others.x) == ((0, 1_250_000), (5,))
    assert "<td>1,250,000</td>" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_long_run_stays_small(tmp_path):
    results = labfed.run(bench("tsh", "5 min") | {"duration": "52 weeks"}, out=tmp_path, report=False)
    assert not (tmp_path / "report.html").exists()
    assert draw_report(findings_of(results)).stat().st_size < 5_500_000


def test_efficient_variants_are_those_that_none_beats():
    points = {
        "base": (0, 5),
        "dear and slow": (3, 5),
        "good": (2, 3),
        "twin": (2, 3),
        "same cost, slower": (2, 4),
        "best": (9, 1),
    }
    assert efficient(points) == {"base", "good", "twin", "best"}


def test_a_curve_is_not_held_down_by_specimens_that_came_just_before_the_end():
    scenario = bench("tsh", "9 min")
    scenario["federates"]["wards"]["streams"]["tsh"] = {"at": ["1 h", "2 h", "1435 min"], "tests": ["tsh"]}
    (curve,) = labfed.charts(labfed.run(scenario))["tsh: how soon results are ready, by priority"].data
    assert (curve.y[0], curve.y[-1]) == (0, 100)
