from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from labfed.errors import InputError
from labfed.results.intervals import with_intervals
from labfed.results.measures import KEY
from labfed.running.simulating import Simulator
from labfed.scenario.scenario import load_scenario
from labfed.studies.comparison import UNCLEAR, differences, judged, usually_better
from labfed.studies.precision import precision_reached
from units.kernel.ledger import unpacked


def figures(values, subjects=1):
    """`values` holds each subject's replications in turn."""
    each = len(values) // subjects
    columns = {"federate": "lab", "metric": "turnaround", "unit": "h", "step": 0.0, "spell": 0.0}
    columns |= {"subject": np.repeat(np.arange(subjects), each).astype(str), "value": np.array(values, float)}
    return pl.DataFrame(columns | {"replication": np.tile(np.arange(1, each + 1), subjects)})


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.integers(2, 30), st.integers(0, 1000), st.booleans())
def test_intervals_and_p_values_are_scipys(count, seed, paired):
    ours, theirs = np.random.default_rng(seed).gamma([[2], [9]], size=(2, count))
    row = differences(figures(ours), figures(theirs), paired=paired).row(0, named=True)
    test = stats.ttest_rel(ours, theirs) if paired else stats.ttest_ind(ours, theirs, equal_var=False)
    expected = (*test.confidence_interval(), test.pvalue)
    assert (row["ci_low"], row["ci_high"], row["p_value"]) == pytest.approx(expected)


def test_ranks_verdicts_and_holms_correction():
    base = figures([5, 6, 7, 8])
    others = {"quick": [3, 4.1, 5, 5.9], "slow": [6, 8, 8, 10], "noisy": [9, 2, 8, 8], "same": [5, 6, 7, 8]}
    rows = [differences(base, None).with_columns(variant=pl.lit("base"))]
    rows += [differences(figures(values), base).with_columns(variant=pl.lit(name)) for name, values in others.items()]
    rows = pl.concat(rows).with_columns(
        paired=True, unfinished=0, rejected=0, reason=pl.lit(""), warning=pl.lit(""), comparable=True, behind=False
    )
    table = judged(rows, "base", [], {}, lambda rows: rows)
    assert table.select("variant", "rank", "verdict").rows() == [
        ("quick", 1, "better"),
        ("base", 2, "baseline"),
        ("same", 2, "identical"),
        ("noisy", 4, UNCLEAR),
        ("slow", 5, "worse"),
    ]
    p = {name: (raw, adjusted) for name, raw, adjusted in table.select("variant", "p_value", "p_adjusted").rows()}
    assert p["quick"][1] == pytest.approx(4 * p["quick"][0])
    assert p["slow"][1] == pytest.approx(3 * p["slow"][0])
    assert p["noisy"][1] == 1
    upside_down = judged(rows, "base", [], {("lab", "0", "turnaround"): "higher"}, lambda rows: rows)
    assert upside_down.select("variant", "verdict").row(0) == ("slow", "better")


def test_intervals_cover_a_known_queue_about_95_times_in_100(study):
    """M/M/1 at 6 an hour: the mean stay is 1 / (mu - lambda), so 2.5 min for a run of 2 min and 30/7 for 3."""
    studies, count = 120, 4
    slow, quick = study("""
        base:
          warm_up: 1 h
          duration: 8 h
          follow_up: 2 h
          federates.wards.streams.clients: null
          federates.lab.stations.analyser: {type: single, run: exponential(3) min}
        variants:
          quick: {federates.lab.stations.analyser.run: exponential(2) min}
    """).variants

    def stays(variant):
        simulator = Simulator(variant.scenario)
        for number in range(studies * count):
            visits = unpacked(simulator.outcome(number + 1).records["lab"]["tables"])["visits"]
            times = zip(visits["entered"], visits["left"], strict=True)
            yield np.mean([left - entered for entered, left in times if 1 <= entered / 3_600_000 < 9]) / 60_000

    slower, quicker = figures(list(stays(slow)), studies), figures(list(stays(quick)), studies)
    cases = [
        (with_intervals(slower, ["subject"]), 30 / 7),
        (differences(quicker, slower), 2.5 - 30 / 7),
    ]
    for rows, truth in cases:
        covered = ((rows["ci_low"] <= truth) & (truth <= rows["ci_high"])).mean()
        assert 0.95 - 3 * 0.02 <= covered < 1  # 0.02 is the standard error of a share of 120


def test_a_variant_that_changes_nothing_differs_by_exactly_zero(compare):
    results = compare("""
        variants:
          untouched:
          respelt: {federates.lab.stations.analyser.run: exponential(600) s}
    """)
    rows = results.comparison.filter(pl.col("variant") != "baseline", pl.col("mean").is_not_null())
    assert set(rows["variant"]) == {"untouched", "respelt"}
    assert set(rows["difference"]) == set(rows["ci_low"]) == set(rows["ci_high"]) == {0}
    assert results.comparison.filter(variant="baseline")["difference"].is_null().all()


def test_pairing_finds_a_known_difference_that_noise_would_hide(compare):
    results = compare("""
        variants:
          far: {links.0.delay: 6 min}
          unpaired: {links.0.delay: 6 min, paired: false}
        headline: {figure: lab/turnaround, target: 2 h}
    """)
    assert results.difference("far", "lab", "all", "turnaround") == pytest.approx([1 / 60] * 3, abs=1e-7)
    verdicts = dict(results.comparison.head(3).select("variant", "verdict").rows())
    assert verdicts == {"baseline": "baseline", "far": "worse", "unpaired": UNCLEAR}
    found, caution = results.manifest["findings"]
    assert "No clear difference from the baseline: unpaired." in found
    assert "is met by baseline, far, unpaired" in found
    assert "Many comparisons were made" in caution


FEWER = "base: {warm_up: 6 h}\nvariants: {fewer: {federates.lab.stations.analyser.count: 2}}\n"


def test_replications_go_on_until_the_precision_is_reached(compare):
    results = compare(FEWER + "precision: {within: 4 min, max_replications: 60}")
    difference, low, _ = results.difference("fewer", "lab", "all", "turnaround")
    assert 5 < results.manifest["replications"] < 60
    assert (difference - low) * 60 <= 4
    assert results.manifest["precision"]["met"]


def test_a_looser_precision_keeps_the_replications_that_were_run(compare):
    assert compare(FEWER + "precision: {within: 0.01%, max_replications: 7}").manifest["replications"] == 7
    looser = compare(FEWER + "precision: {within: 5 h, max_replications: 7}").manifest
    assert (looser["replications"], looser["precision"]["met"]) == (7, True)


def test_the_cap_ends_a_precision_with_a_warning(compare):
    results = compare(FEWER + "precision: {within: 0.01%, max_replications: 6}")
    assert results.manifest["replications"] == 6
    assert any("not reached at the cap of 6" in warning for warning in results.warnings)


@pytest.mark.parametrize(
    ("text", "words"),
    [("headline: lab/turnround", 'Did you mean "turnaround"?'), ("precision: {within: 3}", "Write a duration")],
)
def test_a_mistake_in_a_figure_is_refused_after_the_first_replication(compare, tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        compare(text)
    assert len(list(tmp_path.glob("out/unfinished/*/*/facts.json"))) == 1


@pytest.mark.parametrize(
    ("headline", "words"),
    [
        ("lab/turnround", 'Did you mean "turnaround"?'),
        ("lab/speed", "goes under beside"),
        ("lab/analyzer/utilisation", 'Did you mean "analyser"?'),
        ("{figure: lab/turnaround, beside: lab/analyser/utilization}", 'Did you mean "utilisation"?'),
        ("{figure: lab/turnaround, target: 95%}", "Write a duration"),
    ],
)
def test_a_misspelt_figure_does_not_wait_for_the_variants(compare, tmp_path, headline, words):
    with pytest.raises(InputError, match=words):
        compare(f"{FEWER}headline: {headline}")
    assert len(list(tmp_path.glob("out/unfinished/*/*/facts.json"))) == 1


def test_a_figure_that_only_a_variant_has_is_not_taken_for_a_misspelling(compare):
    results = compare("""
        replications: 1
        variants:
          second:
            federates.lab.stations.analyser_2: {type: single, run: 5 min}
            federates.lab.tests.tsh: {route: [analyser_2], indeterminate: 50%}
        headline: {figure: lab/turnaround, beside: [lab/analyser_2/utilisation, lab/indeterminate]}
    """)
    assert results.variant("second").summary.filter(subject="all", metric="indeterminate")["mean"].item() > 0
    assert not [warning for warning in results.warnings if "never measured" in warning]


def test_precision_is_not_claimed_for_a_variant_with_no_interval(study):
    class Stored:
        def __init__(self, name, values):
            self.variant, self.values = SimpleNamespace(name=name), figures(values)

        def estimates(self, count, key):
            return SimpleNamespace(summary=with_intervals(self.values, KEY), values=self.values, exact=False)

        def is_the_same_model(self, other):
            return False

        def is_overloaded(self, count):
            return False

        def compared(self, own, other, theirs, chance_alone):
            return differences(own.values, theirs.values)

    trials = [Stored("baseline", [1.0, 2.0, 3.0]), Stored("fine", [2.0, 3.1, 4.0]), Stored("rare", [1.0])]
    figure = {"federate": "lab", "subject": "0", "metric": "turnaround", "unit": "h"}
    loaded = study("precision: {within: 1 h}")
    assert precision_reached(loaded, trials[:2], figure, 3)["met"]
    reached = precision_reached(loaded, trials, figure, 3)
    assert (reached["met"], reached["variant"]) == (False, "rare")


def test_poisson_arrivals_have_the_baselines_hourly_rates(compare):
    results = compare("""
        base:
          duration: 1 week
          federates.wards.streams: {morning: {rate: {days: mon, from: "08:00", to: "09:00", rate: 30/h}, tests: [tsh]}}
          links.0.delay: 3 h
        variants: {poisson: {arrivals: poisson}}
        tables: all
    """)
    baseline, poisson = (
        results.variant(name).tables["visits"].filter(federate="lab") for name in ("baseline", "poisson")
    )
    assert set(poisson["entered"].dt.hour()) == {11}
    (offer,) = load_scenario(results.variant("poisson").folder / "scenario.yaml").offers["arrivals"]
    assert offer.weekly == pytest.approx(len(baseline) / 3)
    rows = results.comparison.filter(variant="poisson")
    assert "time_in_lab" in rows["metric"]
    assert "turnaround" not in rows["metric"]
    assert not rows["paired"].any()
    assert rows["rank"].is_null().all()


@pytest.mark.parametrize(("headline", "subject"), [("", "all"), ("headline: LC/MS/Na/K/turnaround", "Na/K")])
def test_names_may_hold_slashes(compare, tmp_path, headline, subject):
    file = tmp_path / "queue.yaml"
    file.write_text(file.read_text().replace(" lab", " LC/MS").replace("tsh", "Na/K"))
    (figure,) = compare(f"replications: 1\n{headline}").manifest["headline"]
    assert (figure["federate"], figure["subject"], figure["metric"]) == ("LC/MS", subject, "turnaround")


@pytest.mark.parametrize(
    ("metric", "better"),
    [("preparation_in_time", "higher"), ("on_time", "higher"), ("stage_time", "lower"), ("utilisation", None)],
)
def test_which_way_is_better(metric, better):
    assert usually_better(metric) == better
