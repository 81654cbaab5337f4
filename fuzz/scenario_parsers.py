"""Fuzzes the reading of scenarios: `scenario_parsers.py files|tables|phrases|keys`, then libFuzzer's options.

Any input may give `InputError`. Another exception is a finding: each is printed once, and the search goes on.
"""

import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import atheris
from pydantic import ValidationError

with atheris.instrument_imports(include=["labfed", "units", "federation"]):
    from labfed.errors import InputError
    from labfed.reading.document import Document
    from labfed.reading.table import read_table
    from labfed.reading.yaml_text import parse
    from labfed.scenario.mistakes import faults
    from labfed.scenario.scenario import Scenario, load_scenario, scenario_document
    from units.parameters import dates, distributions, quantities, rates

    # Loaded here, so that the units' parsers are imported, and instrumented.
    SHIPPED = list(map(load_scenario, ["courier-histopathology", "flu-campaign", "patient-transit", "cytology"]))

PARSERS = [
    parser
    for module in (dates, distributions, quantities, rates)
    for name, parser in vars(module).items()
    if name.startswith("parse_") and parser.__module__ == module.__name__
]
PHRASES = ["1 h 30 min", "pert(1, 2, 4) min", "lognormal(3, 1) h", "12/h", "5%", "mon-fri", "08:00-17:00", "2026-01-05"]
FOLDER = Path(tempfile.mkdtemp(prefix="labfed-fuzz-"))
BENCH = b"""start: 2026-01-05
duration: 4 weeks
federates:
  wards:
    unit: source
    streams: {routine: {rate: 12/h, tests: [tsh]}, known: {at: [0 min, 2 min], priority: urgent, tests: [tsh]}}
  lab:
    unit: chemistry
    staff:
      technologist:
        - {days: mon-fri, from: "08:00", to: "17:00", count: 2, breaks: ["12:30-13:30"]}
    stations:
      spin: {type: batch, batching: {max: 15, max_wait: 8 min}, staff: technologist, run: pert(1, 2, 4) min}
    tests: {tsh: {route: [spin], target: 4 h}}
links:
  - {from: wards, to: lab, delay: 5 min}
"""
ROSTER = b"days;from;to;count;Run (min);date\nmon-fri;08:00;17:00;2;1,5;05/01/2026\n"
ODD_VALUES = ["0", "-1", "1e999", ".nan", "0 min", "[]", "{}", "[[]]", "true", "''", "9999-12-31", "1e30 min", "²"]
findings: set[tuple[str, int | None]] = set()


def places(value: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], Any]]:
    """Every key, but only the first rows of a table."""
    items = list(value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ())
    for key, inner in items[:2] if path and (isinstance(value, list) or len(items) > 12) else items:
        yield (*path, key), inner
        yield from places(inner, (*path, key))


MEMBERS = {member.name: member for scenario in SHIPPED for member in scenario.members.values()}
PLACES = [(member, path, value) for member in MEMBERS.values() for path, value in places(member.written)]


def replaced(whole: Any, path: tuple[str | int, ...], value: Any) -> Any:
    if not path:
        return value
    copy = whole.copy()
    copy[path[0]] = replaced(whole[path[0]], path[1:], value)
    return copy


def load(document: Document) -> None:
    """But for a unit of the user's own, which is code and would be run."""
    federates = document.data.get("federates")
    entries = federates.values() if isinstance(federates, dict) else ()
    if not any(isinstance(entry, dict) and ":" in str(entry.get("unit")) for entry in entries):
        Scenario(document).to_yaml()


def read_file(data: bytes) -> None:
    (FOLDER / "fuzzed.yaml").write_bytes(data)
    load(scenario_document(FOLDER / "fuzzed.yaml"))


def read_csv(data: bytes) -> None:
    (FOLDER / "fuzzed.csv").write_bytes(data)
    read_table(FOLDER / "fuzzed.csv")


def read_phrase(data: bytes) -> None:
    for parser in PARSERS:
        with suppress(ValueError):
            parser(data.decode(errors="replace"))


def read_key(data: bytes) -> None:
    """Two bytes choose a key of a shipped unit, and the rest are its value."""
    member, path, _ = PLACES[int.from_bytes(data[:2]) % len(PLACES)]
    value, _ = parse(data[2:].decode(errors="replace"), "value", FOLDER)
    section = type(member.parameters)
    try:
        section.model_validate(replaced(member.written, path, value)).offers()
    except ValidationError as error:
        list(faults(section, error, ()))
    except Exception as error:
        error.add_note(f"at {member.name} {path}")
        raise


def key_seeds() -> Iterator[bytes]:
    for number, (_, _, value) in enumerate(PLACES):
        for text in (str(value)[:200], ODD_VALUES[number % len(ODD_VALUES)]):
            yield number.to_bytes(2) + text.encode()


# Each target's reader and first inputs.
TARGETS = {
    "files": (read_file, [BENCH]),
    "tables": (read_csv, [ROSTER]),
    "phrases": (read_phrase, [phrase.encode() for phrase in PHRASES + ODD_VALUES]),
    "keys": (read_key, key_seeds()),
}


def attempt(data: bytes) -> None:
    try:
        read(data)
    except InputError:
        pass
    except Exception as error:
        last = traceback.extract_tb(error.__traceback__)[-1]
        if (last.filename, last.lineno) not in findings:
            findings.add((last.filename, last.lineno))
            print(f"FINDING {data!r}\n{traceback.format_exc(limit=-3)}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(__doc__)
    read, seeds = TARGETS[sys.argv[1]]
    (corpus := FOLDER / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    options = [f"-artifact_prefix={FOLDER}/", "-max_len=2048", "-timeout=20", "-reload=0"]
    atheris.Setup([sys.argv[0], *options, *sys.argv[2:], str(corpus)], attempt)
    atheris.Fuzz()
