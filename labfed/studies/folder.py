"""Writes a study's results folder, and takes up what an earlier one holds."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import polars as pl

from adapters import IS_COMPILED
from labfed.errors import InputError
from labfed.reading.document import dump
from labfed.reading.shipped import beside_file
from labfed.results import targets
from labfed.results.destination import Destination, write_manifest
from labfed.results.figure_text import figure_text
from labfed.results.folder import write_results, write_scenario
from labfed.results.parts import SMALL_TABLES, Part, encoded
from labfed.results.provenance import versions
from labfed.results.results import FORMAT, Results, write_csv
from labfed.results.summary import Estimates
from labfed.scenario.scenario import Scenario
from labfed.studies.coarse_error import coarse_errors, coarse_sentences, margin_of_a_figure
from labfed.studies.comparison import NOT_COMPARABLE, judged
from labfed.studies.fairness import Fairness
from labfed.studies.flattery import Work
from labfed.studies.headlines import key_of
from labfed.studies.sentences import caution, finding, named, rows_of
from labfed.studies.study import Study
from labfed.studies.variant_runs import VariantRun
from units.parameters.base import unknown

Entry = dict[str, Any]


def write_study(
    study: Study,
    runs: list[VariantRun],
    count: int,
    whole: int,
    headlines: list[Entry],
    precision: Entry | None,
    draft: Path,
) -> Entry:
    """Write all but the manifest, and return that. One variant is in memory at a time, beside the baseline."""
    entries, summaries, comparisons, works, figure_files = [], [], [], [], []
    baseline = runs[0].estimates(count)
    for run, folder in zip(runs, _folder_names(runs), strict=True):
        estimates = baseline if run is runs[0] else run.estimates(count)
        entries.append(_write_variant(run, estimates, count, whole, draft, folder))
        name = pl.lit(run.variant.name).alias("variant")
        summaries.append(run.meaningful(Results(draft / folder).summary).select(name, pl.all()))
        comparisons.append(run.compared(estimates, runs[0], baseline))
        works.append(Work.of(run.variant.name, run.parcel.scenario, estimates, count))
        figure_files.append(draft / f"{len(entries)}.part")
        figure_files[-1].write_bytes(encoded(run.figures(count).select(name, pl.exclude("counted"))))
    pl.scan_parquet(figure_files, glob=False, hive_partitioning=False).sink_parquet(draft / "figures.parquet")
    for file in figure_files:
        file.unlink()
    comparators = [run.variant.name for run in runs if run.variant.poisson]
    directions = {key_of(figure): figure["better"] for figure in headlines}
    fairness, summary = Fairness(works, comparators), pl.concat(summaries)
    comparison = judged(pl.concat(comparisons), entries[0]["name"], comparators, directions, fairness.marked)
    write_csv(comparison, draft / "comparison.csv")
    write_csv(summary, draft / "summary.csv")
    _write_files(study, draft)
    overloaded = {entry["name"] for entry in entries if entry["overloaded"]}
    headlines = [one | _standings(one, summary, works, fairness) for one in headlines]
    findings = [finding(one, comparison, overloaded, _Between(runs, count, one, fairness)) for one in headlines]
    findings += coarse_sentences(coarse_errors(run.parcel.scenario for run in runs))
    steady = ~pl.col("variant").is_in(list(overloaded)) | (len(overloaded) == len(entries))
    precision = _in_truth(precision, headlines[0], summary.filter(steady), comparison.filter(steady))
    reached, short = _precision_words(precision, headlines[0], count)
    return {
        "format": FORMAT,
        "kind": "study",
        **study.file.model_dump(include={"name", "question", "notes", "cost_unit"}),
        "baseline": entries[0]["name"],
        "seed": study.base.file.seed,
        "replications": count,
        "table_replications": list(range(1, whole + 1)),
        "precision": precision,
        "findings": findings + reached + caution(comparison, headlines),
        "warnings": _gathered(entries) + short + _unmeasured(headlines, summary),
        "notices": list(
            dict.fromkeys([*study.notices, *(text for one in runs for text in one.parcel.scenario.document.notices)])
        ),
        "headline": headlines,
        "axes": study.axes,
        "variants": entries,
        "digests": {entry["name"]: entry["digests"] for entry in entries},
        "versions": versions(),
        "compiled": IS_COMPILED,
        "written": datetime.now().isoformat(timespec="seconds"),
    }


class _Between:
    """Compares two variants directly, on one figure. The row's `reason` says if they are not comparable."""

    def __init__(self, runs: list[VariantRun], count: int, figure: Entry, fairness: Fairness) -> None:
        self._runs = {run.variant.name: run for run in runs}
        self._count, self._figure, self._fairness = count, figure, fairness

    def __call__(self, first: str, second: str) -> Entry:
        one, other = self._runs[first], self._runs[second]
        own, theirs = (run.estimates(self._count, key_of(self._figure)) for run in (one, other))
        row = rows_of(one.compared(own, other, theirs), self._figure).row(0, named=True)
        return row | {"reason": self._fairness.obstacle(row | {"better": self._figure["better"]}, second)}


def _standings(figure: Entry, summary: pl.DataFrame, works: list[Work], fairness: Fairness) -> Entry:
    """Whether each variant meets the headline's target, if it has one; and the `doubts` that keep any from it."""
    standings, doubts, by_name = {}, dict[str, str](), {work.name: work for work in works}
    for row in rows_of(summary, figure).drop_nulls("mean").to_dicts() if figure["target"] is not None else ():
        work = by_name[row["variant"]]
        margin = margin_of_a_figure(row, coarse_errors([work.scenario]))
        word, doubt = targets.standing(row, figure["target"], figure["better"], exact=work.exact, margin=margin)
        if word == targets.MET and fairness.spoils_a_target(row, figure):
            word, doubt = targets.UNCLEAR, "it may owe that to work that was unfinished, rejected or given up"
        standings[work.name] = word
        doubts |= {work.name: doubt} if doubt else {}
    return {"standings": standings, "doubts": doubts}


def _in_truth(precision: Entry | None, figure: Entry, summary: pl.DataFrame, comparison: pl.DataFrame) -> Entry | None:
    """Narrow intervals are no precision if the figure itself is in `doubt`, and more replications may not cure that."""
    if not precision or not precision["met"]:
        return precision
    doubts = rows_of(summary, figure).filter(pl.col("warning") != "").select("variant", "warning").rows()
    apart = rows_of(comparison, figure).filter(verdict=NOT_COMPARABLE)["variant"]
    doubts += [(name, "it is not comparable with the baseline") for name in apart]
    return precision | ({"met": False, "variant": doubts[0][0], "doubt": doubts[0][1]} if doubts else {})


def _folder_names(runs: list[VariantRun]) -> list[str]:
    """Safe on any system, including those that ignore case or keep names like "con" for themselves."""
    names: dict[str, None] = {}
    for number, run in enumerate(runs):
        name = re.sub(r"[^a-z0-9_.]+", "-", run.variant.name.lower())[:60].strip("-.")
        if not name or re.match(r"(con|prn|aux|nul|com\d|lpt\d)($|\.)", name):
            name = f"variant-{name}".rstrip("-")
        while name in names:
            name += f"-{number}"
        names[name] = None
    return [f"variants/{name}" for name in names]


def _write_variant(run: VariantRun, estimates: Estimates, count: int, whole: int, draft: Path, folder: str) -> Entry:
    variant = run.variant
    (draft / folder).mkdir(parents=True)
    manifest = write_results(run.parcel.scenario, run.parts, estimates, count, whole, draft / folder)
    write_manifest(
        manifest | {"name": f"{manifest['name']}: {variant.name}", "fingerprint": run.fingerprint}, draft / folder
    )
    facts = {key: getattr(variant, key) for key in ("name", "description", "coordinates", "cost", "paired")}
    outcome = {key: manifest[key] for key in ("overloaded", "warnings", "digests")}
    return facts | {"folder": folder, "arrivals": "poisson" if variant.poisson else None} | outcome


def _write_files(study: Study, draft: Path) -> None:
    """The study and its base scenario as run, so that they run again from here."""
    write_scenario(_with_whole_paths(study.base), draft, {})
    done = {"base", "seed", "replications", *["precision"] * (not study.precision)}
    data = {key: value for key, value in study.document.data.items() if key not in done}
    (draft / "study.yaml").write_text(dump({"format": 1} | data | {"scenario": "scenario.yaml"}), encoding="utf-8")


def _with_whole_paths(base: Scenario) -> Scenario:
    """The base is stored as written, so a calibration or a replay's results must still be found from its new home."""
    document = base.document
    for name, entry in base.document.data["federates"].items():
        key = "results" if base.members[name].unit == "replay" else "calibration"
        if isinstance(entry.get(key), str):
            path = ("federates", name, key)
            document = document.with_value(path, beside_file(entry[key], document.folder_of(path)).absolute())
    return base if document is base.document else Scenario(document)


def _gathered(entries: list[Entry]) -> list[str]:
    """Variants whose warnings differ only in their numbers share one, with the numbers of the first."""
    alike: dict[str, list[tuple[str, str]]] = {}
    for entry in entries:
        for warning in entry["warnings"]:
            gist = entry["name"] + warning if "overloaded" in warning else re.sub(r"(?<=[ (])[\d.,]+", "", warning)
            alike.setdefault(gist, []).append((entry["name"], warning))
    warnings = []
    for (name, warning), *others in alike.values():
        everywhere = len(others) + 1 == len(entries)
        universal = everywhere and all(text == warning for _, text in others)
        rest = "all the others" if everywhere and len(others) > 2 else named([other for other, _ in others])
        likewise = f" (and likewise {rest})" if others else ""
        warnings.append(warning if universal else f"{name}{likewise}: {warning}")
    return warnings


def _precision_words(precision: Entry | None, figure: Entry, count: int) -> tuple[list[str], list[str]]:
    """A finding if it was reached, and otherwise a warning."""
    if not precision:
        return [], []
    wanted, widest = (figure_text(precision[key], None, None, figure["unit"]) for key in ("wanted", "widest"))
    if precision["met"]:
        return [f"{count} replications reached the precision of ± {wanted} in {figure['label']}."], []
    if "doubt" in precision:
        where = f"{figure['label']} has a warning in {precision['variant']}"
        return [], [
            f"The intervals are narrow enough, but the precision is not reached. {where}: {precision['doubt']}."
        ]
    if precision["widest"] is None:
        where = f" in {precision['variant']}" if precision["variant"] else ""
        return [], [f"The precision was not reached, since {figure['label']} has no interval{where}."]
    if not precision["widest"]:
        return [], [
            f"The precision was not reached at the cap of {count} replications. None of them differed in "
            f"{figure['label']}, but something rare still might."
        ]
    return [], [
        f"The precision of ± {wanted} was not reached at the cap of {count} replications: "
        f"{precision['variant']} has ± {widest} in {figure['label']}. "
        "Raise precision.max_replications and repeat the command."
    ]


def _unmeasured(headlines: list[Entry], summary: pl.DataFrame) -> list[str]:
    return [
        f"{one['label']} was never measured: "
        + unknown(
            "subject", one["subject"], set(summary.filter(federate=one["federate"], metric=one["metric"])["subject"])
        )
        for figure in headlines
        for one in (figure, *figure["parts"], *figure["beside"])
        if rows_of(summary, one).is_empty()
    ]


def take_up(earlier: Entry, destination: Destination) -> None:
    """Turn a finished study's variants back into stored replications. What is damaged is simply run again."""
    for entry in earlier["variants"]:
        with suppress(InputError, KeyError, pl.exceptions.PolarsError):
            _take_up_variant(Results(destination.path / "variants" / Path(entry["folder"]).name), destination)


def _take_up_variant(results: Results, destination: Destination) -> None:
    manifest = results.manifest
    parts = destination.parts(re.sub(r"\W", "", manifest["fingerprint"]))
    small = {name: results.tables[name] for name in SMALL_TABLES if name in results.tables}
    whole_numbers = set(manifest["table_replications"])
    for index in range(manifest["replications"]):
        number = index + 1
        if parts.has(number, whole=number in whole_numbers):
            continue
        tables = {name: table.filter(replication=number) for name, table in small.items()}
        for name in results.tables.keys() - small if number in whole_numbers else ():
            if "replication" in (table := results.tables.scan(name)).collect_schema():
                tables[name] = table.filter(replication=number).collect()
        facts = {
            "digest": manifest["digests"][index],
            "conservation": manifest["conservation"][index],
            "seconds": manifest["simulation_seconds"][index],
            "whole": number in whole_numbers,
            "random": manifest["random"],
            "follow_up": manifest["follow_ups_ms"][index],
            # These two were stored for the whole run, so the first replication carries them.
            "effort": {} if index else {name: one["effort"] for name, one in manifest["federates"].items()},
            "warnings": [] if index else manifest["unit_warnings"],
        }
        parts.add(Part(number, {name: encoded(table) for name, table in tables.items()}, facts))
