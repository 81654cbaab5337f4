import contextlib

import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from federation import wire

seeded = settings(max_examples=150, derandomize=True, deadline=None)
values = st.recursive(
    st.none() | st.booleans() | st.integers(-(2**63), 2**64 - 1) | st.text(max_size=5) | st.binary(max_size=5),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=10,
)


def decode(parts, limit=wire.LARGEST_MESSAGE):
    decoder = wire.Decoder(wire.FROM_FEDERATE, limit)
    return [decoder.feed(part) for part in parts]


def test_the_bytes_of_a_message_are_as_documented():
    assert wire.encode("advance", 5, []) == [b"\x00\x93\xa7advance\x05\x90"]


@pytest.mark.parametrize("size", [0, *range(2**20 - 21, 2**20 - 17), 3 * 2**20])
def test_a_message_of_any_size_goes_in_parts_and_comes_back_whole(size):
    message = ["records", {"x": bytes(size)}, 0]
    parts = wire.encode(*message)
    assert max(map(len, parts)) <= wire.LARGEST_PART
    assert decode(parts) == [None] * (len(parts) - 1) + [message]


def test_the_tail_of_an_oversized_message_is_not_taken_for_a_message():
    with pytest.raises(wire.Malformed, match="over the limit of 50 bytes"):
        decode([wire.MORE + bytes(60), *wire.encode("failed", 0, "x")], limit=50)


@pytest.mark.parametrize(
    ("part", "why"),
    [
        (b"", "must begin"),
        (b"\x00", "not valid msgpack"),
        (b"\x00" + b"\x91" * 100_000, "not valid msgpack"),
        (b"\x00\xdd\xff\xff\xff\xff", "not valid msgpack"),
        (b"\x00\x91\xa1\xff", "not valid msgpack"),
        (b"\x00" + msgpack.packb(["records", {"t": msgpack.Timestamp(1)}, 0]), "not valid msgpack"),
        (b"\x00" + msgpack.packb(["records", {"t": msgpack.ExtType(1, b"")}, 0]), "not valid msgpack"),
        (wire.encode("records", {1: 2}, 0)[0], "keys of a mapping must be text"),
        (wire.encode("advance", 1, [])[0], "no message is called"),
        (wire.encode("failed", 1)[0], "takes 2 values"),
        (wire.encode("failed", True, "")[0], "must be int, not bool"),
        (wire.encode("join", 2, {"new": "shape"})[0], "protocol version 2"),
    ],
)
def test_a_malformed_message_is_refused_with_its_cause(part, why):
    with pytest.raises(wire.Malformed, match=why):
        decode([part])


@seeded
@given(st.lists(st.sampled_from([b"", wire.LAST, wire.MORE]).flatmap(lambda f: st.binary().map(f.__add__))))
def test_any_bytes_are_malformed_at_worst_and_the_next_message_is_read(parts):
    decoder = wire.Decoder(wire.FROM_FEDERATE, 40)
    for part in [*parts, wire.LAST]:
        with contextlib.suppress(wire.Malformed):
            decoder.feed(part)
    assert decoder.feed(wire.encode("failed", 1, "x")[0]) == ["failed", 1, "x"]


@seeded
@given(values)
def test_records_come_back_as_they_went(value):
    assert decode(wire.encode("records", {"x": value}, 0.5)) == [["records", {"x": value}, 0.5]]
