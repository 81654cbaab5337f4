from collections import Counter
from datetime import datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from units.histopathology.description import PROGRAM_OF

START = datetime(2026, 1, 5)
RELEASES = [day * 1440 + 990 for day in range(120) if day % 7 < 5]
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
    lab = bare(streams, changes, duration="4 weeks").tables
    loads = lab["loads"].filter(resource="processor")
    assert all(0 < size <= capacity[label] for label, size in loads.select("label", "size").rows())
    through = lab["stages"].filter(stage="processing").join(lab["cases"], on="specimen")
    through = through.join(lab["specimens"].select("specimen", "priority"), on="specimen")
    out = Counter()
    for each in through.rows(named=True):
        program = "urgent" if each["priority"] == "urgent" else PROGRAM_OF[each["type"]]
        release = min(time for time in RELEASES if time >= each["start"])
        assert program == "urgent" or each["end"] >= release + 180
        out[program, each["end"], each["blocks"] <= capacity[program]] += each["blocks"]
    for program in capacity:
        assert loads.filter(label=program)["size"].sum() == sum(n for key, n in out.items() if key[0] == program)
    # Only a specimen that is too large for a load has blocks in one that ends before it does.
    for (program, end, fits), blocks in out.items():
        assert not fits or blocks <= loads.filter(label=program, end=end)["size"].sum()
