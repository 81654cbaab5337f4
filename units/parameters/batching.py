"""When a waiting group becomes a batch."""

from typing import Self

from pydantic import Field, model_validator

from units.parameters.base import Mistake, Section
from units.parameters.distributions import Time

UNLIMITED = 10**9


class Batching(Section):
    """A batch is due at `max`; or `wait_for_next` after the last arrival, once at `min`; or at `max_wait`."""

    min: int | None = Field(
        default=None,
        ge=1,
        description="The smallest batch worth starting. Left out: 1, or `max` if `max_wait` is the only wait.",
    )
    max: int = Field(default=UNLIMITED, ge=1, description="The most that one batch holds.")
    max_wait: Time | None = Field(default=None, description="The longest that anything waits for others.")
    wait_for_next: Time | None = Field(default=None, description="How long to wait for one more, once at `min`.")

    @property
    def least(self) -> int:
        if self.min is not None:
            return self.min
        return self.max if self.max_wait is not None and self.wait_for_next is None else 1

    @model_validator(mode="after")
    def _min_within_max(self) -> Self:
        if self.least > self.max:
            raise Mistake(("min",), f"min ({self.min}) is above max ({self.max}). Lower min or raise max.")
        return self
