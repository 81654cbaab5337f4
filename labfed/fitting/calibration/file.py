"""The calibration file: its keys, its checksum, and the digests that tie it to a lab."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from labfed.errors import InputError
from labfed.new_files import write_files
from labfed.reading.document import dump, read_document
from labfed.reading.text import first_bytes
from labfed.results.provenance import hash_of, own_code
from labfed.scenario.mistakes import check_format, validated
from labfed.scenario.scenario import Scenario
from units.coarse.fit_parameters import FittedLab
from units.parameters.base import Name, Section

FORMAT = 1
_HEADING = "# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.\n"
_MADE_FOR = re.compile(rb"^made_for: \{lab: \"?(\w+)\"?, streams: \"?(\w+)\"?\}", re.MULTILINE)


class MadeFor(Section):
    """Digests by which a run finds its calibration."""

    lab: str = Field(description="Of the lab's unit, parameters and own code.")
    streams: str = Field(description="Of the names and routes of the streams that fed it.")


class CalibrationFile(Section):
    """What `labfed calibrate` writes."""

    format: Literal[1] = Field(description="The version of the file format.")
    lab: Name = Field(description="The federate that was calibrated.")
    unit: Name = Field(description="Its unit.")
    scenario: Name = Field(description="The name of the scenario that fed it.")
    runs: int = Field(description="How many detailed runs it was fitted to.")
    labfed: str = Field(description="The version of labfed that made it.")
    made_for: MadeFor = Field(description="Digests by which a run finds it.")
    checksum: str = Field(description="Of everything else in the file.")
    fit: FittedLab = Field(description="The coarse lab.")
    parameters: dict[str, Any] = Field(description="The detailed lab's parameters when it was made.")


@dataclass(frozen=True)
class Calibration:
    """`data` is as the file has it."""

    data: dict[str, Any]
    file: CalibrationFile

    @classmethod
    def of(cls, data: dict[str, Any]) -> "Calibration":
        """From all the file's keys but its checksum."""
        data = data | {"checksum": _checksum(data)}
        data = {key: data[key] for key in CalibrationFile.model_fields}
        return cls(data, CalibrationFile.model_validate(data))

    def write(self, path: Path, *, force: bool = False) -> None:
        write_files({path: _HEADING + dump(self.data)}, force)


def _checksum(data: dict[str, Any]) -> str:
    return hash_of({key: value for key, value in data.items() if key != "checksum"})[:16]


def read_calibration(path: Path) -> Calibration:
    """Refuses a file that has been edited, by its checksum."""
    cure = "Make it again with labfed calibrate."
    if not path.is_file():
        raise InputError(f"{path}: no such file. Make one with labfed calibrate.")
    try:
        document = read_document(path)
    except InputError as error:
        raise InputError(f"{path} is damaged, or not a calibration. {cure}\n{error}") from None
    check_format(document, FORMAT, "calibration")
    if not document.data.keys() & {"fit", "made_for"}:
        raise InputError(f"{path} is not a calibration. Name a file that labfed calibrate wrote.")
    if document.data.get("checksum") != _checksum(document.data):
        raise InputError(f"{path} is damaged, cut short or edited: its checksum is wrong. {cure}")
    return Calibration(document.data, validated(CalibrationFile, document.data, document))


def peek(path: Path) -> MadeFor | None:
    """What a file was made for, without reading it all."""
    try:
        found = _MADE_FOR.search(first_bytes(path, 4096))
    except OSError:
        return None
    return MadeFor(lab=found[1].decode(), streams=found[2].decode()) if found else None


def parameters_of(scenario: Scenario, name: str) -> dict[str, Any]:
    """A lab's keys as written, without the notes, which change no result."""
    return {key: value for key, value in scenario.members[name].written.items() if key != "notes"}


def made_for(scenario: Scenario, name: str) -> MadeFor:
    """The digests of this lab as the scenario has it."""
    own_file = scenario.own_files().get(name)
    lab = [scenario.members[name].unit.lower(), parameters_of(scenario, name), own_file and own_code(own_file)]
    streams = sorted((offer.origin, offer.via) for offer in scenario.demand(name))
    return MadeFor(lab=hash_of(lab)[:16], streams=hash_of(streams)[:8])


def wanted_by(scenario: Scenario, name: str) -> set[tuple[str, str]]:
    """Each priority and test that the lab may be sent. A specimen with no test has the test ""."""
    return {
        (priority, test)
        for offer in scenario.demand(name)
        for priority, share in offer.priorities.items()
        for tests, other_share in offer.tests.items()
        for test in tests or [""]
        if share and other_share
    }


def differences(old: Any, new: Any, path: str = "") -> Iterator[str]:
    """The dotted keys under which two sets of parameters differ."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in sorted(old.keys() | new.keys()):
            yield from differences(old.get(key), new.get(key), f"{path}.{key}" if path else key)
    elif old != new:
        yield path


def some_of(names: list[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
