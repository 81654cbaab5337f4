"""An ordinary step-based Mesa model as a unit, with no change to the model."""

import inspect
from copy import deepcopy
from math import isfinite
from numbers import Real
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from adapters.stepping import forget, step_every
from units.custom.unit import Unit
from units.parameters.base import Mistake, unknown
from units.parameters.quantities import Duration
from units.parameters.unit import UnitParameters
from units.specimen import Specimen


class SteppedParameters(UnitParameters):
    """A `mesa.Model` named as the unit."""

    model_class: ClassVar[Any] = None

    step: Duration = Field(description="The simulated time that one step stands for.")
    arguments: dict[str, Any] = Field(default={}, description="Passed to the model's constructor.")

    def is_lab(self) -> bool:
        return hasattr(self.model_class, "receive")

    def carries(self, site: str, lab: str) -> bool:
        return self.is_lab()

    @model_validator(mode="after")
    def _fits_the_model(self) -> Self:
        if not self.step:
            raise Mistake(("step",), "a step must be longer than zero.")
        signature = inspect.signature(self.model_class)
        takes_any = any(argument.kind is argument.VAR_KEYWORD for argument in signature.parameters.values())
        for name in self.arguments:
            if name not in signature.parameters and not takes_any:
                raise Mistake(("arguments", name), unknown("argument", name, signature.parameters))
        if not takes_any and _seed_argument(self.model_class) not in signature.parameters:
            raise Mistake(("unit",), "the model cannot be seeded. Let it take `rng`, and pass that on to mesa.Model.")
        try:
            signature.bind(**{_seed_argument(self.model_class): 0} | self.arguments)
        except TypeError as error:
            raise Mistake(("arguments",), f"the model cannot be built: {error}. Give it under arguments.") from None
        return self


def _seed_argument(model_class: type) -> str:
    """Mesa takes either but not both, and from 3.5 frowns on `seed`."""
    taken = inspect.signature(model_class).parameters
    return "seed" if "seed" in taken and "rng" not in taken else "rng"


class SteppedUnit(Unit):
    """The model is given `model.unit`. To work on specimens, it has `receive(specimen)` and calls `unit.hand_on`."""

    def set_up(self) -> None:
        # A copy, since a model that changes a list it was given would change it for later replications.
        model_class, arguments = self.parameters.model_class, deepcopy(self.parameters.arguments)
        if fixed := [key for key in ("rng", "seed") if arguments.get(key) is not None]:
            self.records.warn(
                f"arguments.{fixed[0]} gives the model the same random numbers in every replication, "
                "so intervals are too narrow. Remove it, and the scenario's seed is used."
            )
        else:
            arguments[_seed_argument(model_class)] = int(self.streams.generator("model").integers(2**31))
        self.model = model_class(**arguments)
        if getattr(self.model, "unit", None) is None:
            self.model.unit = self
        elif self.parameters.is_lab():
            raise ValueError("the model has a `unit` of its own, but that is how it hands specimens on: rename it")
        self._collected: list[tuple[int, dict[str, int]]] = []
        self._note_collections()
        step_every(self.clock, self, self.parameters.step)

    @property
    def running(self) -> bool:
        return bool(self.model.running)

    def step(self) -> None:
        self.model.step()
        self._note_collections()

    def receive(self, specimen: Specimen) -> None:
        self.model.receive(specimen)

    def _reporters(self) -> dict[str, list[Any]]:
        return getattr(getattr(self.model, "datacollector", None), "model_vars", {})

    def _note_collections(self) -> None:
        self._collected.append((self.clock.now, {name: len(values) for name, values in self._reporters().items()}))

    def finish(self) -> dict[str, Any]:
        """Each number that the model's `datacollector` took becomes an observation, at the time of its step."""
        for name, values in sorted(self._reporters().items()):
            metric, taken = self.records.metric(name, ""), 0
            for time, lengths in self._collected:
                for value in values[taken : lengths.get(name, 0)]:
                    if isinstance(value, Real | np.bool_) and isfinite(value):
                        metric.add(float(value), at=time)
                taken = lengths.get(name, 0)
        forget(self.model)
        return super().finish()


def stepped_unit(model_class: type) -> type[Unit]:
    """A unit class that builds this Mesa model and steps it on the unit's clock."""

    class Parameters(SteppedParameters):
        pass

    Parameters.model_class = model_class
    presentation = getattr(model_class, "Presentation", None)
    return type(model_class.__name__, (SteppedUnit,), {"Parameters": Parameters, "Presentation": presentation})
