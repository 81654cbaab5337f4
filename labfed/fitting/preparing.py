"""Makes a scenario complete in itself: `use: coarse` becomes a coarse unit, and a replay gets its hand-offs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from labfed.errors import InputError
from labfed.fitting.calibration.file import Calibration, differences, parameters_of, some_of
from labfed.fitting.calibration.lookup import Finder, changes_since, same_lab
from labfed.fitting.calibration.substitution import check_has_coarse_form, with_coarse
from labfed.fitting.calibration.warnings import standing_warnings
from labfed.running.progress import Progress
from labfed.scenario.mistakes import Fault, refusal
from labfed.scenario.scenario import Scenario
from units.parameters.quantities import duration_text
from units.replay.parameters import Parameters as ReplayParameters


def swapped(scenario: Scenario, progress: Progress | None = None, jobs: int | None = None) -> Scenario:
    """`progress` is called only while a lab is being calibrated. With nothing to do, this returns `scenario`."""
    return _swapped(with_replays(scenario), Finder(progress, jobs))


def as_played_by(scenario: Scenario, name: str, progress: Progress | None = None) -> Scenario:
    """Ready for the host of one federate. Another host's coarse lab is not this one's to calibrate."""
    document = scenario.document
    for other, entry in scenario.file.federates.items():
        if other != name and entry.use == "coarse":
            document = document.with_value(("federates", other, "use"), None)
    return swapped(scenario if document is scenario.document else Scenario(document), progress)


def swapped_variants(
    variants: Mapping[str, Scenario], progress: Progress | None = None, jobs: int | None = None
) -> dict[str, Scenario]:
    """A study's variants, the baseline first. They share calibrations, so no difference comes from the fit."""
    variants = {label: with_replays(scenario) for label, scenario in variants.items()}
    _refuse_the_unfelt(variants)
    finder = Finder(progress, jobs)
    return {label: _swapped(scenario, finder) for label, scenario in variants.items()}


def _to_swap(scenario: Scenario) -> list[str]:
    entries = sorted(scenario.file.federates.items())
    return [name for name, entry in entries if entry.use == "coarse" and (entry.unit or "").lower() != "coarse"]


def _swapped(scenario: Scenario, finder: Finder) -> Scenario:
    for name, entry in scenario.file.federates.items():
        if (entry.unit or "").lower() == "coarse" and "use" in entry.model_fields_set and entry.use == "detailed":
            message = f"{name} is written as a coarse lab, and has no detailed form here. Run the original scenario."
            raise refusal(scenario.document, [(("federates", name, "use"), message)])
    names, result = _to_swap(scenario), scenario
    for name in names:
        check_has_coarse_form(scenario, name)
    for name in names:
        calibration = finder.calibration(scenario, name)
        document = with_coarse(result, name, _keys(scenario, name, calibration))
        result = Scenario(replace(document, notices=list(dict.fromkeys(document.notices + finder.notices))))
    return result


def _keys(scenario: Scenario, name: str, calibration: Calibration) -> dict[str, object]:
    file = calibration.file
    warnings = list(standing_warnings(scenario, name, file, changes_since(calibration, scenario, name)))
    note = f'This lab is simulated coarsely, by a fit to {file.runs} detailed runs of "{file.scenario}".'
    notes = scenario.members[name].parameters.notes | {"coarse": note}
    return {"notes": notes, "fit": calibration.data["fit"] | {"warnings": warnings}}


def _refuse_the_unfelt(variants: Mapping[str, Scenario]) -> None:
    labs: dict[tuple[str, str], list[str]] = {}
    for label, scenario in variants.items():
        for name in _to_swap(scenario):
            labs.setdefault((name, str(scenario.file.federates[name].calibration)), []).append(label)
    for (name, _), (first, *others) in labs.items():
        for label in others:
            if unfelt := some_of(list(_unfelt(variants[first], variants[label], name))):
                raise InputError(
                    f'the variant "{label}" differs from "{first}" in {unfelt}, which the coarse {name} cannot feel: '
                    f"it would show no effect. Run this study with --use {name}=detailed."
                )


def _unfelt(one: Scenario, other: Scenario, name: str) -> Iterator[str]:
    if one.members[name].unit != other.members[name].unit:
        yield f"federates.{name}.unit"
    elif not same_lab(one, name, changed := parameters_of(other, name)):
        yield from differences(parameters_of(one, name), changed, f"federates.{name}")
    internal = {offer.origin: offer.internal for offer in one.demand(name)}
    for offer in other.demand(name):
        if internal.get(offer.origin, offer.internal) != offer.internal:
            yield f"whether {offer.origin} is internal"


def with_replays(scenario: Scenario) -> Scenario:
    """With the hand-offs of each replay read from its folder and written in."""
    for name, member in scenario.members.items():
        if isinstance(member.parameters, ReplayParameters):
            if member.parameters.stored is None:
                from labfed.fitting.replaying import stored_hand_offs

                key = ("federates", name, "stored")
                where = scenario.document.locate(("federates", name, "results"))
                scenario = Scenario(scenario.document.with_value(key, stored_hand_offs(scenario, name), where))
            if faults := list(_replay_faults(scenario, name)):
                raise refusal(scenario.document, faults)
    return scenario


def _replay_faults(scenario: Scenario, name: str) -> Iterator[Fault]:
    replay, file = scenario.members[name].parameters, scenario.file
    assert isinstance(replay, ReplayParameters) and replay.stored
    stored, earlier = replay.stored, f"the run that {name} replays"
    if file.start != stored.start:
        yield ("start",), f"{earlier} began on {stored.start:%Y-%m-%d %H:%M}. Start then."
    if file.end > stored.duration:
        lasted = duration_text(stored.duration)
        yield ("duration",), f"{earlier} lasted {lasted}, with its warm_up and follow_up. Make this one no longer."
    if missing := next((n for n in range(1, file.replications + 1) if n not in stored.replications), None):
        yield ("replications",), f"{earlier} has no hand-offs for replication {missing}. Ask for {missing - 1} at most."
    for number, link in enumerate(file.links):
        if link.sender == name and link.delay:
            yield ("links", number, "delay"), "a replayed hand-off keeps the time at which it was due. Remove this."
