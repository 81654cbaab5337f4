"""Fuzzes the reading of scenarios: as text, as a table, phrase by phrase and key by key. Takes libFuzzer's options.

Any input may give `InputError`. Another exception is a finding: each is printed once, and the search goes on.
"""

import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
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

TEXT, TABLE, WORDS, VALUE = range(4)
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


def read(kind: int, data: bytes) -> None:
    if kind == TEXT:
        (FOLDER / "fuzzed.yaml").write_bytes(data)
        load(scenario_document(FOLDER / "fuzzed.yaml"))
    elif kind == TABLE:
        (FOLDER / "fuzzed.csv").write_bytes(data)
        read_table(FOLDER / "fuzzed.csv")
    elif kind == WORDS:
        with suppress(ValueError):
            PARSERS[int.from_bytes(data[:1]) % len(PARSERS)](data[1:].decode(errors="replace"))
    else:
        member, path, _ = PLACES[int.from_bytes(data[:2]) % len(PLACES)]
        value, _ = parse(data[2:].decode(errors="replace"), "value", FOLDER)
        section = type(member.parameters)
        try:
            section.model_validate(replaced(member.written, path, value)).offers()
        except ValidationError as error:
            list(faults(section, error, ()))


def attempt(data: bytes) -> None:
    try:
        read(data[0] % 4 if data else TEXT, data[1:])
    except InputError:
        pass
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        if (place := (frames[-1].filename, frames[-1].lineno)) not in findings:
            findings.add(place)
            key = PLACES[int.from_bytes(data[1:3]) % len(PLACES)][1] if data[0] % 4 == VALUE else ""
            print(f"FINDING {key} {data!r}\n{traceback.format_exc(limit=-3)}", flush=True)


def seeds() -> Iterator[bytes]:
    yield bytes([TEXT]) + BENCH
    yield bytes([TABLE]) + ROSTER
    for number, phrase in product(range(len(PARSERS)), [*PHRASES, *ODD_VALUES]):
        yield bytes([WORDS, number]) + phrase.encode()
    for number, (_, _, value) in enumerate(PLACES):
        for text in (str(value)[:200], ODD_VALUES[number % len(ODD_VALUES)]):
            yield bytes([VALUE]) + number.to_bytes(2) + text.encode()


if __name__ == "__main__":
    (corpus := FOLDER / "corpus").mkdir()
    for number, seed in enumerate(seeds()):
        (corpus / str(number)).write_bytes(seed)
    options = [f"-artifact_prefix={FOLDER}/", "-max_len=2048", "-timeout=20"]
    atheris.Setup([sys.argv[0], *options, *sys.argv[1:], str(corpus)], attempt)
    atheris.Fuzz()
