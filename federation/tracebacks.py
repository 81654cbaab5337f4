"""Tracebacks as the author of a model needs them: their own lines, without the machinery around them."""

import sys
from traceback import FrameSummary, TracebackException, format_exception_only, walk_tb

_OURS = {"labfed", "units", "adapters", "federation"}
_LIBRARIES = {"simpy", "mesa", "numpy", "scipy", "pandas", "polars", "networkx", "pydantic", "msgpack", "zmq"}
_MACHINERY = _OURS | _LIBRARIES | sys.stdlib_module_names
_LINKS = ("__cause__", "__context__", "__suppress_context__")


def cause_of(error: BaseException) -> str:
    """The error in a line, then its traceback. One that passed through no user's code keeps all its frames."""
    summary = "".join(format_exception_only(error)).strip()
    shown = TracebackException.from_exception(error)
    if any(map(_own_frames, _chain(error))):
        _keep_own_frames(shown, error)
    elif _is_our_refusal(error):
        return summary
    return f"{summary}\n\n{''.join(shown.format()).rstrip()}"


def place_of(error: BaseException) -> str:
    """The last few lines that were running."""
    stack = TracebackException.from_exception(error).stack
    stack[:] = (_own_frames(error) or stack)[-8:]
    return "".join(stack.format()).rstrip()


def _frames(error: BaseException) -> list[tuple[str, FrameSummary]]:
    """Each with the package that it ran in."""
    packages = (str(frame.f_globals.get("__name__")).partition(".")[0] for frame, _ in walk_tb(error.__traceback__))
    return list(zip(packages, TracebackException.from_exception(error).stack, strict=False))


def _own_frames(error: BaseException) -> list[FrameSummary]:
    return [frame for package, frame in _frames(error) if package not in _MACHINERY]


def _is_our_refusal(error: BaseException) -> bool:
    """Raised on purpose, so its words say all that there is to say."""
    return any(package in _OURS and (frame.line or "").startswith("raise ") for package, frame in _frames(error)[-1:])


def _chain(error: BaseException | None) -> list[BaseException]:
    chain: list[BaseException] = []
    while error is not None and not any(error is seen for seen in chain):
        chain.append(error)
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    return chain


def _keep_own_frames(shown: TracebackException, error: BaseException) -> None:
    shown.stack[:] = _own_frames(error)
    for cause in _chain(error)[1:]:
        below = shown.__cause__ or shown.__context__
        if below is None:
            return
        # SimPy gives a copy of the error to each process that waits on the one that failed.
        if type(cause) is type(error) and str(cause) == str(error):
            shown.stack += _own_frames(cause)
            vars(shown).update({key: getattr(below, key) for key in _LINKS})
        else:
            shown, error = below, cause
            shown.stack[:] = _own_frames(cause)
