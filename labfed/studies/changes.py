"""Makes a variant's changes to a scenario."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel

from labfed.errors import InputError
from labfed.reading.document import Document, _split
from labfed.scenario.file import ScenarioFile
from labfed.scenario.mistakes import refusal, validated
from labfed.scenario.scenario import Scenario
from labfed.studies.demand import with_demand_scaled
from labfed.studies.file import Changes, VariantEntry
from labfed.studies.shifts import with_shifts_added
from units.parameters.base import KeyPath, Mistake, unknown


@dataclass(frozen=True)
class Edit:
    """A set of changes: `data`, written at `path` of the `study`."""

    study: Document
    path: KeyPath
    data: dict[str, Any]

    @property
    def settings(self) -> dict[str, Any]:
        """The scenario's own keys."""
        return {key: value for key, value in self.data.items() if key not in VariantEntry.model_fields}

    def check(self, key: str, base: Scenario | None, document: Document) -> None:
        path = tuple(_split(key, document.data))
        if path[0] not in ScenarioFile.model_fields:
            raise self.refusal(key, unknown("key", path[0], [*ScenarioFile.model_fields, *VariantEntry.model_fields]))
        if path == ("replications",) and self.path != ("base",):
            raise self.refusal(key, "all variants have the same replications. Set them at the top of the study.")
        for leaf, given in _leaves(path, self.data[key]):
            if base and (fault := _misspelling(base, leaf, removed=given is None, dotted=len(path))):
                raise self.refusal(key, fault)

    def with_setting(self, document: Document, key: str) -> Document:
        study, place = self.study, (*self.path, key)
        if _depth(key):
            return document.with_value(key, self.data[key], study.locate(place), study.folder_of(place))
        return document.merged(Document({key: self.data[key]}, study.part(self.path).place))

    def with_additions(self, document: Document) -> Document:
        own = {key: value for key, value in self.data.items() if key in Changes.model_fields}
        changes = validated(Changes, own, self.study, self.path)
        try:
            where = self.study.locate((*self.path, "add_shift"))
            document = with_shifts_added(document, own.get("add_shift", {}), where)
            return with_demand_scaled(document, changes.scale_demand, self.study.locate((*self.path, "scale_demand")))
        except Mistake as mistake:
            raise refusal(self.study, [((*self.path, *mistake.path), str(mistake))]) from None

    def refusal(self, key: str, message: str) -> InputError:
        return refusal(self.study, [((*self.path, key), message)])


def edited(document: Document, edits: list[Edit], base: Scenario | None) -> Document:
    """Broad changes go before narrow ones, so that no axis of a grid undoes another.

    `base` is the scenario before any of them, by which misspelt names are told from new ones.
    """
    settings = sorted(
        ((key, edit) for edit in edits for key in edit.settings), key=lambda one: (_depth(one[0]), one[0])
    )
    given: dict[KeyPath, Any] = {}
    for key, edit in settings:
        edit.check(key, base, document)
        path = tuple(_split(key, document.data))
        for leaf, value in [(path, edit.data[key])] if _depth(key) else _leaves(path, edit.data[key]):
            if given.setdefault(leaf, value) != value:
                raise edit.refusal(key, f"{'.'.join(map(str, leaf))} is set twice, to different values. Keep one.")
        document = edit.with_setting(document, key)
    for edit in edits:
        document = edit.with_additions(document)
    return document


def _depth(key: str) -> int:
    return key.count(".") + key.count("[")


def _leaves(path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _leaves((*path, key), inner)
    else:
        yield path, value


def _misspelling(scenario: Scenario, path: KeyPath, *, removed: bool, dotted: int) -> str | None:
    """Validation cannot see a misspelt key that is removed, nor a misspelt name that makes an idle new entry."""
    holder: Any = scenario.file
    for depth, step in enumerate(map(str, path)):
        if depth == 2 and path[0] == "federates" and step not in type(holder).model_fields:
            holder = scenario.members[str(path[1])].parameters
        if isinstance(holder, BaseModel):
            keys = {field.alias or name: name for name, field in type(holder).model_fields.items()}
            if step not in keys:
                return unknown("key", step, keys) if removed and holder.model_extra is None else None
            holder = getattr(holder, keys[step])
        elif not isinstance(holder, dict) or not all(isinstance(name, str) for name in holder):
            return None
        elif step in holder:
            holder = holder[step]
        else:
            what = f"entry in {'.'.join(map(str, path[:depth]))} called"
            lookalikes = get_close_matches(
                step.lower(), [name for name in holder if _stem(name) != _stem(step)], 1, 0.88
            )
            # Any other entry that is given whole is surely meant to be new.
            doubtful = path[depth - 1] in ("staff", "benches") or depth < dotted - 1
            if lookalikes and doubtful and not removed:
                return unknown(what, step, holder) + " If it is a new one, give it a name less like that."
            return unknown(what, step, holder) if removed and depth == len(path) - 1 else None
    return None


def _stem(name: str) -> str:
    """nurse_2 and nurse_b are new names beside nurse_1, not misspellings of it."""
    return re.sub(r"([ _-].|[ _-]?\d+)$", "", name)
