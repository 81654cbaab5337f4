import random
import re
from pathlib import Path

import pytest

import units
from units.kernel.ranked_queue import Entry, RankedQueue


@pytest.mark.parametrize("seed", range(20))
def test_it_keeps_the_order_of_a_sorted_list_whoever_joins_leaves_or_comes_back(seed):
    dice, queue, inside, outside = random.Random(seed), RankedQueue(), [], []
    for ticket in range(300):
        move = dice.random()
        if inside and move < 0.4:
            entry = inside.pop(0 if move < 0.2 else dice.randrange(len(inside)))
            queue.unlink(entry)
            outside.append(entry)
        else:
            if outside and move < 0.6:
                entry = outside.pop(dice.randrange(len(outside)))
            else:
                entry = Entry(dice.randrange(1 + seed) / 2)
                entry.ticket = ticket
            queue.insert(entry)
            inside = sorted([*inside, entry], key=lambda each: (each.rank, each.ticket))
        found, entry = [], queue.first
        while entry:
            found.append(entry)
            entry = entry.behind
        assert found == inside


def test_only_the_recorder_writes_waits():
    root = Path(units.__file__).parent
    writes = re.compile(r"\.(staff|machine|batch)_wait *(\+=|-=|= *(?!0\b)\S)")
    assert [file.name for file in root.rglob("*.py") if writes.search(file.read_text(encoding="utf-8"))] == ["waits.py"]
