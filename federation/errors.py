"""How a federation fails."""


class FederateError(Exception):
    """A run ended by one federate. The text is the whole message for the user."""

    def __init__(self, federate: str, message: str) -> None:
        super().__init__(federate, message)
        self.federate = federate

    def __str__(self) -> str:
        return str(self.args[1])


def clock_time(time: int) -> str:
    """Simulated time for a message: `day 2 08:30:00 (117000000 ms)`, where the run starts day 1."""
    if time < 0:
        return f"{time} ms"
    minutes, seconds = divmod(time // 1000, 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    return f"day {days + 1} {hours:02}:{minutes:02}:{seconds:02} ({time} ms)"


def time_reached(federate: object) -> int:
    """A broken or half-built federate may not know, and that must not hide why it failed."""
    try:
        return int(federate.now)  # type: ignore[attr-defined]
    except Exception:
        return 0


def failed(name: str, time: int, cause: str) -> FederateError:
    """The federate's own code raised an error."""
    return FederateError(name, f'federate "{name}" failed at simulated time {clock_time(time)}: {cause}')


def lost(name: str, granted: int, cause: str) -> FederateError:
    """An error that the federate could not report itself, so only its last grant is known."""
    return FederateError(name, f'federate "{name}", last granted {clock_time(granted)}, {cause}')


def stalled(name: str, granted: int, limit: float, detail: str = "") -> FederateError:
    """One window took more than `limit` real seconds."""
    return lost(
        name,
        granted,
        f"has not finished its window within the stall limit of {limit:g} s. "
        f"Look for an endless loop in its model, or raise stall_limit if it is only slow.{detail}",
    )


def printable(text: str) -> str:
    """A peer's words, cut to a readable length and without the codes that steer a terminal."""
    return "".join(each if each.isprintable() or each in "\n\t" else "?" for each in text[:20_000])
