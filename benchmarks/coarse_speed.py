"""What a coarse lab costs beside the detailed one. Each row returns the samples of one ratio."""

from functools import partial
from itertools import groupby

from measuring import cpu_seconds

from federation import wire
from federation.contract import HandOff
from labfed import Scenario, load_scenario
from labfed.fitting.preparing import swapped
from labfed.running.building import build, rare_garbage_collection, setup_of
from labfed.running.simulating import Simulator
from units.parameters.quantities import DAY


def coarse_histopathology(samples: int) -> list[float]:
    """The CPU of the coarse federate in `histopathology`, as a share of the detailed one's."""
    return _ratios("histopathology", "histology", samples)


def coarse_chemistry(samples: int) -> list[float]:
    """The same in `chemistry`."""
    return _ratios("chemistry", "chemistry", samples)


def coarse_histopathology_in_hospital(samples: int) -> list[float]:
    """The same in `hospital`, where each result is sent back."""
    return _ratios("hospital", "histology", samples)


def coarse_chemistry_in_hospital(samples: int) -> list[float]:
    """And its chemistry lab."""
    return _ratios("hospital", "chemistry", samples)


def _ratios(name: str, lab: str, samples: int) -> list[float]:
    detailed = load_scenario(name).changed({"deploy": "inline"})
    coarse = swapped(detailed.changed({f"federates.{lab}.use": "coarse"}))
    sent = Simulator(coarse).outcome(1).hand_offs
    inbox = sorted((hand_off for hand_off in sent if hand_off.receiver == lab), key=lambda hand_off: hand_off.due)
    days = {day: list(due) for day, due in groupby(inbox, lambda hand_off: hand_off.due // DAY)}
    one, other = (partial(_play, scenario, lab, days) for scenario in (coarse, detailed))
    one()
    return [cpu_seconds(one) / cpu_seconds(other) for _ in range(samples)]


def _play(scenario: Scenario, lab: str, days: dict[int, list[HandOff]]) -> None:
    """All that the federate does in a run, a day to a window: it is built, advances, and packs its records."""
    with rare_garbage_collection():
        federate = build(setup_of(scenario, lab, 1))
        for day in range(scenario.file.end // DAY):
            federate.advance(days.get(day, []), (day + 1) * DAY)
        wire.pack(federate.finish())


ROWS = {
    coarse_histopathology: "at most 0.1",
    coarse_chemistry: "",
    coarse_histopathology_in_hospital: "",
    coarse_chemistry_in_hospital: "",
}
