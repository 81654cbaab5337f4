"""Refuses a misspelt headline figure as soon as the baseline's first replication shows what is measured."""

from collections.abc import Iterable
from difflib import get_close_matches

import polars as pl

from labfed.results.figures import within_metric
from labfed.scenario.mistakes import Fault, refusal
from labfed.studies.comparison import FigureKey
from labfed.studies.study import Study
from units.parameters.base import KeyPath, unknown
from units.parameters.priorities import RANKS


def check_spelling(study: Study, baseline: pl.DataFrame) -> None:
    """A headline is compared with the baseline's, but a figure shown with it may be one that only a variant has."""
    members = study.variants[0].scenario.members
    federates = {name for variant in study.variants for name in variant.scenario.members}
    faults: list[Fault] = []
    for number, headline in enumerate(study.file.headline):
        path: KeyPath = ("headline", number)
        figures = [(path, headline)]
        figures += [((*path, key), one) for key in ("parts", "beside") for one in getattr(headline, key)]
        for place, figure in figures:
            key = figure.key(federates)
            if key[0] in members or key[0] in baseline["federate"]:
                measured = baseline.filter(federate=key[0])
                fault = _of_metric(study, key, measured, figure is headline) or _of_subject(study, key, measured)
                faults += [(place, fault)] if fault else []
    if faults:
        raise refusal(study.document, faults)


def _of_metric(study: Study, key: FigureKey, measured: pl.DataFrame, leads: bool) -> str | None:
    federate, _, metric = key
    known = set(measured["metric"])
    if metric in known:
        return None
    fault = unknown(f"metric of {federate} called", metric, known)
    labs = [one.scenario.members[federate].declared for one in study.variants if federate in one.scenario.members]
    targets = {within_metric(within) for lab in labs for within, _ in lab.targets}
    if metric not in targets and _resembles(metric, known, 0.85):
        return fault
    return f"{fault} A figure that only some variants have goes under beside." if leads else None


def _of_subject(study: Study, key: FigureKey, measured: pl.DataFrame) -> str | None:
    """A rare test, or a role that a variant adds, is not yet measured, but some scenario names it."""
    federate, subject, _ = key
    known = {*measured["subject"], *RANKS, "all"}
    if subject in known or not _resembles(subject, known, 0.8):
        return None
    for scenario in (variant.scenario for variant in study.variants):
        lab = scenario.members.get(federate)
        catalogue = lab.parameters.catalogue() if lab else None
        if repr(subject.rpartition(": ")[2]) in repr([scenario.document.data, catalogue, scenario.offers]):
            return None
    return unknown(f"subject of {federate} called", subject, known)


def _resembles(name: str, known: Iterable[str], cutoff: float) -> bool:
    return bool(get_close_matches(name.lower(), [one.lower() for one in known], 1, cutoff))
