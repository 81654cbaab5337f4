"""A validated study: every variant is a scenario that can run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from labfed.errors import InputError
from labfed.reading import shipped
from labfed.reading.document import Document, read_document, read_named
from labfed.scenario.file import ScenarioFile
from labfed.scenario.mistakes import MOST_SHOWN, Fault, check_format, refusal, validated
from labfed.scenario.overrides import Overrides
from labfed.scenario.scenario import Scenario
from labfed.studies.changes import Edit, edited
from labfed.studies.file import FORMAT, MOST_VARIANTS, Axis, StudyFile, VariantEntry
from labfed.studies.poisson import with_poisson_arrivals
from units.parameters.base import KeyPath, unknown

# With fewer, an interval is too often narrow by luck.
FIRST_STAGE = 5


@dataclass(frozen=True)
class Variant:
    """`coordinates` give a grid point's level on each axis. `poisson`: its arrivals are yet to be replaced."""

    name: str
    scenario: Scenario
    description: str = ""
    coordinates: dict[str, Any] = field(default_factory=dict)
    cost: float | None = None
    paired: bool = True
    poisson: bool = False


@dataclass(frozen=True)
class _Level:
    axis: str
    value: Any
    edit: Edit
    cost: float | None


class Study:
    """`variants` has the baseline first. Raises InputError, with the mistakes of every variant at once."""

    def __init__(self, document: Document, overrides: Overrides | None = None) -> None:
        self.document, overrides = _with_own_settings(document, overrides or Overrides())
        check_format(self.document, FORMAT, "study")
        if "federates" in self.document.data and "scenario" not in self.document.data:
            raise InputError(f"{document.name}: this is a scenario, not a study. Use: labfed run {document.name}")
        self.file = validated(StudyFile, self.document.data, self.document)
        self.precision = self.file.precision if overrides.replications is None else None
        self.base = self._base(overrides)
        self.axes: dict[str, list[Any]] = {}
        self.variants = self._variants()
        self._check_figures()
        self._check_comparators()

    @property
    def name(self) -> str:
        return self.file.name

    @property
    def replications(self) -> int:
        """For each variant; with a precision, in the first stage."""
        given = self.base.file.replications
        return min(max(given, FIRST_STAGE), self.precision.max_replications) if self.precision else given

    @property
    def notices(self) -> list[str]:
        documents = [self.document, *(variant.scenario.document for variant in self.variants)]
        return list(dict.fromkeys(notice for document in documents for notice in document.notices))

    def __repr__(self) -> str:
        return f"<Study {self.name!r}: {len(self.variants)} variants>"

    def _base(self, overrides: Overrides) -> Scenario:
        study, source = self.document, self.file.scenario
        if isinstance(source, dict):
            document = Document.from_data(source, study.locate(["scenario"]), study.folder_of(["scenario"]))
        else:
            folder = study.folder_of(["scenario"])
            try:
                path = shipped.find(source, beside=folder)
            except InputError as error:
                raise refusal(study, [(("scenario",), str(error))]) from None
            unread = shipped.passed_over(source, path, folder, but=[(study.folder / study.name).resolve()])
            where = study.locate(["scenario"])
            document = read_document(path).with_notices([f"{where}: scenario: {text}" for text in unread])
        if changes := study.data.get("base"):
            document = edited(document, [Edit(study, ("base",), changes)], _valid_or_none(document))
        for key in ("seed", "replications"):
            if (value := getattr(self.file, key)) is not None:
                document = document.with_value(key, value, study.locate([key]))
        return Scenario(overrides.applied(document.with_value("deploy", "inline")))

    def _variants(self) -> list[Variant]:
        found: dict[str, Variant] = {}
        mistakes: dict[str, str] = {}
        for name, path, edits, facts in self._plans():
            try:
                if name in found:
                    raise refusal(self.document, [(path, f'two variants are called "{name}". Keep one.')])
                found[name] = Variant(name, Scenario(edited(self.base.document, edits, self.base)), **facts)
                if found[name].poisson:
                    with_poisson_arrivals(found[name].scenario, {})
            except InputError as error:
                mistakes |= {line: name for line in str(error).splitlines() if line not in mistakes}
                if len(mistakes) >= MOST_SHOWN:
                    break
        if mistakes:
            raise InputError("\n".join(f'{line} (variant "{name}")' for line, name in mistakes.items()))
        return [self._baseline(found), *found.values()]

    def _baseline(self, found: dict[str, Variant]) -> Variant:
        name = self.file.baseline
        points = {_settings(one.name): one.name for one in found.values() if one.coordinates}
        name = name if name in found else points.get(_settings(name), name)
        if name not in found and "=" in name and points:
            raise refusal(self.document, [(("baseline",), unknown("grid point", name, points.values()))])
        if name in found and found[name].poisson:
            raise refusal(self.document, [(("baseline",), "poisson arrivals come from the baseline. Choose another.")])
        costed = any(self.file.variants[one].cost is not None for one in found if one in self.file.variants)
        return found.pop(name, None) or Variant(name, self.base, cost=0 if costed else None)

    def _plans(self) -> Iterator[tuple[str, KeyPath, list[Edit], dict[str, Any]]]:
        """Each variant's name, where it is written, its changes and its other facts."""
        study, grids = self.document, self.file.grid
        size = len(self.file.variants) + sum(
            prod(len(one.values or one.levels) for one in grid.values()) for grid in grids
        )
        if size > MOST_VARIANTS:
            message = f"this makes {size:,} variants, and the limit is {MOST_VARIANTS:,}. Give fewer values."
            raise refusal(study, [(("grid" if grids else "variants",), message)])
        for name, entry in self.file.variants.items():
            path: KeyPath = ("variants", name)
            yield name, path, [Edit(study, path, _written(study, path))], _facts(entry)
        for number, grid in enumerate(grids):
            path = ("grid", number) if isinstance(study.data["grid"], list) else ("grid",)
            axes = [list(self._levels((*path, name), axis, list(grid))) for name, axis in grid.items()]
            costed = any(level.cost is not None for levels in axes for level in levels)
            for point in product(*axes) if axes else ():
                cost = sum(level.cost or 0 for level in point) if costed else None
                facts = {"coordinates": {one.axis: one.value for one in point}, "cost": cost}
                edits = [level.edit for level in sorted(point, key=lambda level: level.axis)]
                yield ", ".join(f"{level.axis}={level.value}" for level in point), path, edits, facts

    def _levels(self, path: KeyPath, axis: Axis, names: list[str]) -> Iterator[_Level]:
        study, written = self.document, str(path[-1])
        name = written if axis.key or axis.levels else _short_name(written, names)
        levels = []
        for level, entry in axis.levels.items():
            place = (*path, "levels", level)
            levels.append(_Level(name, level, Edit(study, place, _written(study, place)), entry.cost))
        for value in axis.values:
            shown = " ".join(map(str, value)) if isinstance(value, list) else "none" if value is None else value
            cost = None if axis.cost is None else axis.cost * value
            levels.append(_Level(name, shown, Edit(study, path, _changes(axis.key or [written], value)), cost))
        known = self.axes.setdefault(name, [])
        known += [level.value for level in levels if level.value not in known]
        yield from levels

    def _check_comparators(self) -> None:
        usual = [_weekly(self.base), _weekly(self.variants[0].scenario)]
        for variant in self.variants:
            if variant.poisson and not any(_weekly(variant.scenario).items() <= one.items() for one in usual):
                message = "poisson arrivals keep the baseline's rates, so other demand would have no effect. Remove it."
                raise refusal(self.document, [(("variants", variant.name), message)])

    def _check_figures(self) -> None:
        federates = {"all", *(name for variant in self.variants for name in variant.scenario.members)}
        listed = isinstance(self.document.data.get("headline"), list)
        faults: list[Fault] = [
            (("headline", number) if listed else ("headline",), unknown("federate", figure.key()[0], federates))
            for number, headline in enumerate(self.file.headline)
            for figure in (headline, *headline.parts, *headline.beside)
            if figure.key(federates)[0] not in federates
        ]
        if faults:
            raise refusal(self.document, faults)


def _weekly(scenario: Scenario) -> dict[tuple[str, str], float]:
    return {(source, offer.origin): offer.weekly for source, offers in scenario.offers.items() for offer in offers}


def _changes(keys: list[str], value: Any) -> dict[str, Any]:
    """What one value of an axis stands for. `scale_demand.wards` reaches into scale_demand."""
    scaled = {key.removeprefix("scale_demand."): value for key in keys if key.startswith("scale_demand.")}
    others = {key: value for key in keys if not key.startswith("scale_demand.")}
    return others | ({"scale_demand": scaled} if scaled else {})


def _facts(entry: VariantEntry) -> dict[str, Any]:
    poisson = entry.arrivals == "poisson"
    return {
        "description": entry.description,
        "cost": entry.cost,
        "paired": entry.paired and not poisson,
        "poisson": poisson,
    }


def _written(study: Document, path: KeyPath) -> dict[str, Any]:
    """Validation trims names, so the file's own may differ by spaces."""
    data: Any = study.data
    for step in path:
        data = data[step] if isinstance(step, int) else {key.strip(): value for key, value in data.items()}[step]
    return data or {}


def _settings(point: str) -> frozenset[str]:
    return frozenset(setting.replace(" ", "") for setting in point.split(","))


def _short_name(key: str, keys: list[str]) -> str:
    """The last telling word of a dotted key, unless another axis shares it."""

    def word(dotted: str) -> str:
        steps = dotted.replace("[", ".").replace("]", "").split(".")
        return next(
            (step for step in reversed(steps) if step not in ("count", "shifts") and not step.isdigit()), dotted
        )

    return word(key) if [word(other) for other in keys].count(word(key)) == 1 else key


def _valid_or_none(document: Document) -> Scenario | None:
    try:
        return Scenario(document)
    except InputError:
        return None


def _with_own_settings(document: Document, overrides: Overrides) -> tuple[Document, Overrides]:
    """A --set whose key only a study has changes the study; the rest are for its scenario."""
    own = StudyFile.model_fields.keys() - ScenarioFile.model_fields.keys()
    rest = []
    for setting in overrides.settings:
        if setting.partition("=")[0].partition(".")[0].strip() in own:
            document = document.with_setting(setting)
        else:
            rest.append(setting)
    return document, replace(overrides, settings=rest)


def study_document(source: str | Path | Mapping[str, Any]) -> Document:
    if isinstance(source, Mapping):
        return Document.from_data(source, "study")
    return read_named(source, "study")


def load_study(source: str | Path | Mapping[str, Any], overrides: Overrides | None = None) -> Study:
    """From a file, the name of a shipped study, or the same keys as a dict."""
    return Study(study_document(source), overrides)
