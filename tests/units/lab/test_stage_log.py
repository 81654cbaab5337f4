import pytest

from units.lab.stage_log import StageLog


def test_rows_come_back_as_they_went_in_whether_packed_or_not():
    rows = [(f"s{number}", "spin", -number, 2**40 + number, number, 0, 7) for number in range(700)]
    unfinished = ("last", "spin", 5, None, 1, 2, 3)
    log = StageLog()
    for row in rows:
        log.add(list(row))
    log.add_open(list(unfinished))
    assert list(zip(*log.columns().values(), strict=True)) == [*rows, unfinished]


def test_a_time_in_another_unit_is_refused():
    with pytest.raises(TypeError, match="whole milliseconds"):
        StageLog().add(["s", "spin", 0, 2.5, 0, 0, 0] * 700)
