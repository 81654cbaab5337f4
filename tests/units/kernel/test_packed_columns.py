"""msgpack itself is the peer: what NumPy writes it must read, and what NumPy reads it must agree with."""

import random

import msgpack
import numpy as np
import pytest

from federation.wire import Malformed
from units.kernel.job import Job
from units.kernel.ledger import unpacked
from units.kernel.packed_columns import BETWEEN_TEXTS, packed_whole_numbers, short_texts_in, whole_numbers_in
from units.kernel.stage_log import StageLog

MISSING = -(2**62)
EDGES = [0, 1, 127, 128, 192, 204, 255, 256, 65535, 65536, 2**32 - 1, 2**32, 2**53 + 1, -1, -(2**40)]


@pytest.mark.parametrize("seed", range(200))
def test_whole_numbers_come_back_as_they_went_in(seed):
    dice = random.Random(seed)
    choices = dice.sample([*EDGES, None, None], dice.randint(1, 3))
    cells = [choices[0]] * dice.choice([0, 1, 15, 16, 300]) + dice.choices(choices, k=dice.choice([0, 1, 40]))
    ours = packed_whole_numbers(np.array([MISSING if cell is None else cell for cell in cells], "int64"), MISSING)
    assert msgpack.unpackb(ours) == cells
    for column in (ours, msgpack.packb(cells)):
        first, rest = whole_numbers_in(column)
        assert [*first.tolist(), *rest] == cells


def test_a_long_column_is_read_without_an_object_for_each_cell():
    first, rest = whole_numbers_in(packed_whole_numbers(np.array([*range(70_000), MISSING, 5]), MISSING))
    assert (len(first), rest) == (70_000, [None, 5])


@pytest.mark.parametrize("spoil", [lambda column: column[:-1], lambda column: column + b"\xcc\x01"])
def test_a_column_that_is_cut_short_or_too_long_is_refused(spoil):
    with pytest.raises(Malformed):
        whole_numbers_in(spoil(packed_whole_numbers(np.arange(100), MISSING)))
    assert short_texts_in(spoil(msgpack.packb(["abc"] * 100))) is None


@pytest.mark.parametrize("odd", ["é", "x" * 32, f"a{BETWEEN_TEXTS}b", None, 5, 200, -3, b"a", ["a"], [], True])
@pytest.mark.parametrize("place", [0, 20, 40])
def test_only_short_ascii_texts_are_read_at_once(odd, place):
    cells = ["", "a", "x" * 31, "gp/7"] * 10
    assert short_texts_in(msgpack.packb(cells)).split(BETWEEN_TEXTS) == cells
    cells.insert(place, odd)
    assert short_texts_in(msgpack.packb(cells)) is None


def test_the_stage_log_gives_a_row_for_each_stage():
    log, rows = StageLog(), []
    for number in range(700):
        job, name = Job(f"s{number}"), f"färben {number % 3}"
        job.enter(name, number)
        job.queued(5, 2, 4)
        job.gathered(number)
        job.enter("report", 2**33)
        log.add(job.id, job.stages_so_far())
        rows += [(job.id, name, number, 2**33, 3, 2, number, 4), (job.id, "report", 2**33, None, 0, 0, 0, 0)]
    assert list(zip(*unpacked({"": log.close()})[""].values(), strict=True)) == rows
    assert StageLog().close() == {}
