"""Fuzzes the wire decoder, and what the coordinator does with what it decodes. Takes libFuzzer's options.

Any bytes may give `Malformed`, and any reply `FederateError`. Another exception is a finding.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["federation"]):
    from federation import errors, wire
    from federation.admission import Place, objection
    from federation.contract import NEVER, Link
    from federation.coordinator import Coordinator
    from federation.topology import Topology

BETWEEN_PARTS = b"\xc1\xc1"
TOPOLOGY = Topology("ab", [Link("a", "b", 5)])
PLACES = {"a": Place("hash"), "b": Place(secret="secret")}
SEEDS = [
    ("join", 1, "a", "hash", ""),
    ("join", 1, "b", "", "secret"),
    ("reply", 0, [["a", "b", "specimen", 1, 6, b"x"], ["a", "b", "result", 2, 2**40, b""]], NEVER, 3, 0.5),
    ("records", {"held": 1, "tables": {"visits": {"left": [1, None]}}}, 0),
    ("failed", 5, "why"),
]


def take(message: wire.Message) -> None:
    if message[0] == "join":
        objection(PLACES, message[2], message[3], message[4], "")
    elif message[0] == "failed":
        errors.failed("a", message[1], errors.printable(message[2]))
    elif message[0] == "reply":
        coordinator = Coordinator(TOPOLOGY, 100, 50)
        coordinator.grants()
        coordinator.accept("a", *message[2:5])
        coordinator.accept("b", [], NEVER, 0)
        for _, inbox, until in coordinator.grants():
            assert all(5 <= each.due < until <= 100 and each[:2] == ("a", "b") for each in inbox)
            wire.encode("advance", until, inbox)
    else:
        wire.pack(message[1])  # as the digest does


def attempt(data: bytes) -> None:
    decoder = wire.Decoder(wire.FROM_FEDERATE, 3000)
    for part in data.split(BETWEEN_PARTS):
        with contextlib.suppress(wire.Malformed, errors.FederateError):
            if message := decoder.feed(part):
                take(message)


if __name__ == "__main__":
    corpus = Path(tempfile.mkdtemp(prefix="labfed-fuzz-"))
    for number, seed in enumerate(SEEDS):
        whole = wire.pack(seed)
        (corpus / f"{number}").write_bytes(wire.LAST + whole)
        (corpus / f"{number}-parts").write_bytes(wire.MORE + whole[:4] + BETWEEN_PARTS + wire.LAST + whole[4:])
    atheris.Setup([sys.argv[0], f"-artifact_prefix={corpus}-", "-max_len=4096", *sys.argv[1:], str(corpus)], attempt)
    atheris.Fuzz()
