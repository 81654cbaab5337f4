from collections import Counter, defaultdict
from datetime import datetime, timedelta
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from units.histopathology.parameters import PROGRAM_OF
from units.lab.machine import Machine
from units.parameters.quantities import DAY, MINUTE

START = datetime(2026, 1, 5)
RELEASES = [day * DAY + 990 * MINUTE for day in range(120) if day % 7 < 5]
ARRIVALS = st.lists(st.sampled_from([0, 989, 990, 991, 6750, 6751]) | st.integers(0, 9000), min_size=1, max_size=15)


@settings(derandomize=True, deadline=None, max_examples=30)
@given(ARRIVALS, ARRIVALS, st.integers(3, 25), st.integers(1, 6), st.integers(1, 8), st.integers(1, 3))
def test_whole_specimen_loads(bare, routine, urgent, regular, megas, urgent_load, machines):
    """No specimen that fits is split, no load is over capacity or mixed, and no routine load starts early."""
    mix = {"bms": 0.25, "pool": 0.25, "large": 0.5}
    changes = {
        "cutup.mix": mix,
        "cutup.urgent_mix": mix,
        "cutup.megas": 0.3,
        "cutup.large_blocks": "uniform(1, 12)",
        "cutup.mega_blocks": "uniform(1, 5)",
        "processing.processor.blocks": regular,
        "processing.processor.mega_blocks": megas,
        **{f"processing.processor.{program}.run": "3 h" for program in ("small", "large", "mega", "urgent")},
        "rules.urgent_load": urgent_load,
        "machines.processor": machines,
    }
    streams = {
        priority: {"at": [str(START + timedelta(minutes=minute)) for minute in minutes], "priority": priority}
        for priority, minutes in (("routine", routine), ("urgent", urgent))
    }
    capacity = {"small": regular, "large": regular, "mega": megas, "urgent": urgent_load}
    loads, begin = [], Machine.begin

    def watched(machine, program, load):
        if machine.machines.name == "processor":
            loads.append((program.name, machine.clock.now, load.members))
        return begin(machine, program, load)

    with patch.object(Machine, "begin", watched):
        lab = bare(streams, changes, duration="4 weeks")
    parts, loaded = defaultdict(list), Counter()
    for program, start, members in loads:
        assert 0 < sum(size for _, size in members) <= capacity[program]
        for place, size in members:
            assert program == ("urgent" if place.job.urgent else PROGRAM_OF[place.cargo.type])
            assert program == "urgent" or start >= min(time for time in RELEASES if time >= place.job.collected)
            parts[place.job.id].append(program)
            loaded[place.job.id] += size
    assert loaded == dict(lab.tables["cases"].select("specimen", "blocks").rows())
    for specimen, programs in parts.items():
        assert len(programs) == 1 or loaded[specimen] > capacity[programs[0]]
