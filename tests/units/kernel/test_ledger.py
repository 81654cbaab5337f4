import numpy as np
import pytest

from units.kernel.ledger import Ledger, unpacked


@pytest.mark.parametrize("size", [0, 1, 15, 16, 700, 70_000])  # msgpack has three sizes of header
def test_rows_come_back_as_they_went_in(size):
    rows = [(f"s{number}", -number, 2**40 + number if number % 3 else None, [1.5, "é"]) for number in range(size)]
    ledger = Ledger("abcd")
    for row in rows:
        ledger.add(row)
    assert len(ledger) == size
    assert list(zip(*unpacked({"": ledger.close()})[""].values(), strict=True)) == rows


def test_the_bytes_do_not_depend_on_how_the_rows_came():
    at_once, singly = Ledger("ab"), Ledger("ab")
    at_once.add(list(range(6000)))
    for row in np.arange(6000).reshape(-1, 2):
        singly.add(tuple(row))
    assert at_once.close() == singly.close()
