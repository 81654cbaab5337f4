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
from labfed.studies.additions import with_demand_scaled, with_shifts_added
from labfed.studies.file import Changes, VariantEntry
from units.parameters.base import KeyPath, Mistake, unknown


@dataclass(frozen=True)
class Edit:
    """A set of changes: `data`, written at `path` of the `study`."""

    study: Document
    path: KeyPath
    data: dict[str, Any]

    def applied(self, scenario: Scenario | None, document: Document) -> Document:
        """`scenario` is the base, by which misspelt names are told from new ones."""
        own = {key: value for key, value in self.data.items() if key in Changes.model_fields}
        changes = validated(Changes, own, self.study, self.path)
        settings = {key: value for key, value in self.data.items() if key not in VariantEntry.model_fields}
        nested = {key: value for key, value in settings.items() if not re.search(r"[.\[]", key)}
        dotted = sorted(settings.keys() - nested, key=lambda key: (key.count("."), key))
        for key, value in settings.items():
            self._check_key(key, value, scenario, document)
        if nested:
            document = document.merged(Document(nested, self.study.part(self.path).place))
        for key in dotted:
            place = (*self.path, key)
            document = document.with_value(key, settings[key], self.study.locate(place), self.study.folder_of(place))
        try:
            where = self.study.locate((*self.path, "add_shift"))
            document = with_shifts_added(document, own.get("add_shift", {}), where)
            return with_demand_scaled(document, changes.scale_demand, self.study.locate((*self.path, "scale_demand")))
        except Mistake as mistake:
            raise refusal(self.study, [((*self.path, *mistake.path), str(mistake))]) from None

    def _check_key(self, key: str, value: Any, scenario: Scenario | None, document: Document) -> None:
        path = tuple(_split(key, document.data))
        if path[0] not in ScenarioFile.model_fields:
            raise self._refusal(key, unknown("key", path[0], [*ScenarioFile.model_fields, *VariantEntry.model_fields]))
        if path == ("replications",) and self.path != ("base",):
            raise self._refusal(key, "all variants have the same replications. Set them at the top of the study.")
        if scenario:
            for leaf, given in _leaves(path, value):
                if fault := _misspelling(scenario, leaf, removed=given is None):
                    raise self._refusal(key, fault)

    def _refusal(self, key: str, message: str) -> InputError:
        return refusal(self.study, [((*self.path, key), message)])


def _leaves(path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _leaves((*path, key), inner)
    else:
        yield path, value


def _misspelling(scenario: Scenario, path: KeyPath, *, removed: bool) -> str | None:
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
            if lookalikes and not removed:
                return unknown(what, step, holder) + " If it is a new one, give it a name less like that."
            return unknown(what, step, holder) if removed and depth == len(path) - 1 else None
    return None


def _stem(name: str) -> str:
    """nurse_2 and nurse_b are new names beside nurse_1, not misspellings of it."""
    return re.sub(r"([ _-].|[ _-]?\d+)$", "", name)
