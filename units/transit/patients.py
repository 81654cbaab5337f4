"""The patients of a run. All that belongs to one is drawn in advance, so every policy meets the same ones."""

from typing import NamedTuple

from units.kernel.arrivals import poisson_times
from units.transit.parameters import NURSE, ORDERLY
from units.unit import BaseUnit


class Handling(NamedTuple):
    """The times at the two ends of one trip."""

    pick_up: int
    drop_off: int


class Patient(NamedTuple):
    """One patient's draws. `back` is None for one who is not taken back."""

    name: str
    kind: str
    requested: int
    ward: str
    facility: str
    roles: tuple[str, ...]
    out: Handling
    treatment: int
    back: Handling | None


def patients_of(name: str, unit: BaseUnit) -> list[Patient]:
    """The patients of the stream `name`, in the order of their requests."""
    parameters, random = unit.parameters, unit.streams.under("patients", name)
    stream = parameters.patients[name]
    times = unit.listed_times(name, stream.at)
    if stream.rate:
        times += poisson_times(stream.rate, unit.calendar, random.generator("times"), parameters.scale).tolist()
    size, wards = len(times), parameters.wards_of(stream)

    def handling(way: str) -> list[Handling]:
        pick_ups = random.draw(f"pick-up {way}", parameters.pick_up, size)
        return list(map(Handling, pick_ups, random.draw(f"drop-off {way}", parameters.drop_off, size)))

    ward = random.choose("ward", dict.fromkeys(wards, 1 / len(wards)), size)
    nursed = random.chances("nurse", size, stream.nurse) < stream.nurse
    returns = random.chances("return", size, stream.returns) < stream.returns
    treatment = random.draw("treatment", parameters.facilities[stream.facility].treatment, size)
    out, back = handling("out"), handling("back")
    return [
        Patient(
            name=f"{name}/{n + 1}",
            kind=stream.kind,
            requested=time,
            ward=ward[n],
            facility=stream.facility,
            roles=(ORDERLY, NURSE) if nursed[n] else (ORDERLY,),
            out=out[n],
            treatment=treatment[n],
            back=back[n] if returns[n] else None,
        )
        for n, time in enumerate(sorted(times))
    ]
