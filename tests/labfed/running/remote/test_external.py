import pytest

from labfed.errors import RunError
from labfed.running.building import build, setup_of
from labfed.running.external import check_records


def test_the_records_of_a_built_in_unit_would_pass(load, bench):
    source = build(setup_of(load(bench), "wards", 1))
    source.advance([], 3_600_000)
    records = source.finish()
    assert records["created"] > 0
    check_records("wards", records)


@pytest.mark.parametrize(
    ("records", "why"),
    [
        ({"table": {}}, 'Did you mean "tables"'),
        ({"held": -1}, "0 or more"),
        ({"tables": [1]}, "a map for each table"),
        ({"tables": {"vists": {}}}, 'Did you mean "visits"'),
        ({"tables": {"visits": {"lfet": [1]}}}, 'Did you mean "left"'),
        ({"tables": {"visits": {"left": 1}}}, "must be an array"),
        ({"tables": {"visits": {"left": b"\x01"}}}, "must be an array"),
        ({"tables": {"visits": {"left": b"\x92\x01"}}}, "must hold one packed array"),
        ({"tables": {"visits": {"left": [1], "entered": []}}}, "differ in length"),
        ({"finished": 1, "tables": {"visits": {"specimen": ["a"], "left": [1]}}}, "but there are 0 rows of visits"),
        ({"tables": {"metrics": {"statistic": ["avg"]}}}, 'no statistic "avg"'),
    ],
)
def test_a_slip_that_would_pass_for_a_figure_fails_the_run(records, why):
    with pytest.raises(RunError, match=f'federate "lab".*{why}'):
        check_records("lab", records)
