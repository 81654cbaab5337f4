"""The one recorder of waits: nothing else writes them.

Time that is not work has one of three causes. It is a wait for a *batch* until the batch is due. After that it is a
wait for a *machine* while none is free, or while the one in use is broken or works on others. The rest is for *staff*.
Of those two waits, the part in which nobody who could end them was on duty is also counted as *off duty*.
"""

from mypy_extensions import mypyc_attr


@mypyc_attr(allow_interpreted_subclasses=True, weakrefs=True)
class Waits:
    """Milliseconds of waiting, by cause."""

    __slots__ = ("__weakref__", "batch_wait", "machine_wait", "off_duty_wait", "staff_wait")

    def __init__(self) -> None:
        self.staff_wait = 0
        self.machine_wait = 0
        self.batch_wait = 0
        self.off_duty_wait = 0

    @property
    def waited(self) -> int:
        return self.staff_wait + self.machine_wait + self.batch_wait

    def queued(self, time: int, without_machine: int = 0, off_duty: int = 0) -> None:
        """It has been in a queue for `time`. For so much of that no machine was free, or nobody was on duty."""
        if without_machine > time:
            without_machine = time
        self.machine_wait += without_machine
        self.staff_wait += time - without_machine
        self.off_duty_wait += off_duty

    def gathered(self, time: int) -> None:
        """It has waited so long for a batch, or for a set time."""
        self.batch_wait += time

    def held_up(self, time: int) -> None:
        """It has been so much longer in a machine than its own work takes."""
        self.machine_wait += time

    def add_waits(self, other: "Waits") -> None:
        """For a job that was in a load, or whose last part has ended."""
        self.staff_wait += other.staff_wait
        self.machine_wait += other.machine_wait
        self.batch_wait += other.batch_wait
        self.off_duty_wait += other.off_duty_wait

    def clear_waits(self) -> None:
        self.staff_wait = 0
        self.machine_wait = 0
        self.batch_wait = 0
        self.off_duty_wait = 0
