"""The wire format: msgpack arrays, cut into parts. docs/protocol.md is its specification."""

from typing import Any

import msgpack

VERSION = 1

# Bytes. A part is one ZeroMQ frame: a flag, then a piece of the message.
LARGEST_PART = 2**20
LARGEST_MESSAGE = 2**31
LARGEST_JOIN = 2**12
LAST, MORE = b"\x00", b"\x01"

Message = list[Any]
Shapes = dict[str, tuple[tuple[type, ...], ...]]

_WHOLE, _NUMBER, _TEXT, _ARRAY, _MAP = (int,), (int, float), (str,), (list,), (dict,)

FROM_FEDERATE: Shapes = {
    "join": (_WHOLE, _TEXT, _TEXT, _TEXT),  # version, name, hash of parameters, secret
    "reply": (_WHOLE, _ARRAY, _WHOLE, _WHOLE, _NUMBER),  # until, outbox, next event, promise, seconds
    "records": (_MAP, _NUMBER),  # records, seconds
    "failed": (_WHOLE, _TEXT),  # time, cause
}
FROM_COORDINATOR: Shapes = {
    "welcome": (),
    "refused": (_TEXT,),
    "start": (_MAP,),  # setup
    "advance": (_WHOLE, _ARRAY),  # until, inbox
    "finish": (),
    "stop": (_TEXT,),  # why, or empty when all went well
    "ignored": (_TEXT,),
    "tick": (),
}


class Malformed(ValueError):
    """The peer's fault: bytes that are no message of this protocol."""


class OtherVersion(Malformed):
    """A join in a version whose other fields may be anything."""


def pack(value: Any) -> bytes:
    """Any plain value as msgpack bytes."""
    return msgpack.packb(value, default=plain)


def unpack(data: bytes | bytearray | memoryview) -> Any:
    """The value in msgpack bytes. Raises `Malformed` for anything else."""
    try:
        return msgpack.unpackb(data, ext_hook=_no_extension, max_ext_len=0)
    except (ValueError, msgpack.UnpackException) as error:
        if "map key" in str(error):
            raise Malformed("the keys of a mapping must be text") from None
        raise Malformed(f"not valid msgpack ({str(error) or type(error).__name__})") from None


def as_sent(value: Any) -> Any:
    """What the other end of a socket would get."""
    return unpack(pack(value))


def checked_records(records: Any) -> dict[str, Any]:
    if not isinstance(records, dict):
        raise TypeError(f"finish() must return a mapping of records, not {type(records).__name__}")
    return records


def encode(*message: Any) -> list[bytes]:
    """A message as the parts to send, in order."""
    data = pack(message)
    size = LARGEST_PART - 1
    if len(data) <= size:
        return [LAST + data]
    if len(data) > LARGEST_MESSAGE:
        raise ValueError(f"a message of {len(data):,} bytes is over the limit of {LARGEST_MESSAGE:,}")
    return [
        (MORE if start + size < len(data) else LAST) + data[start : start + size] for start in range(0, len(data), size)
    ]


class Decoder:
    """Puts one peer's parts together, and checks each message against `shapes`."""

    def __init__(self, shapes: Shapes, limit: int = LARGEST_MESSAGE) -> None:
        self._shapes = shapes
        self._limit = limit
        self._pieces = bytearray()
        self._fault = ""

    def feed(self, part: bytes) -> Message | None:
        """Return the message that `part` completes, if any. After `Malformed`, the next starts afresh."""
        flag = part[:1]
        if flag == LAST and not self._pieces and not self._fault and len(part) <= self._limit:
            return self._checked(unpack(part[1:]))
        if flag not in (LAST, MORE):
            self._fault = "a part must begin with the byte 0 or 1"
        elif len(self._pieces) + len(part) - 1 > self._limit:
            self._fault = f"the message is over the limit of {self._limit:,} bytes"
        if self._fault:
            self._pieces.clear()
        else:
            self._pieces += memoryview(part)[1:]
        if flag == MORE:
            return None
        data, fault, self._pieces, self._fault = self._pieces, self._fault, bytearray(), ""
        if fault:
            raise Malformed(fault)
        return self._checked(unpack(data))

    def _checked(self, message: Any) -> Message:
        if type(message) is not list or not message or type(message[0]) is not str:
            raise Malformed("a message must be an array that begins with its name")
        name = message[0]
        shape = self._shapes.get(name)
        if shape is None:
            raise Malformed(f"no message is called {name[:40]!r}")
        if name == "join" and len(message) > 1 and type(message[1]) is int and message[1] != VERSION:
            raise OtherVersion(f"it speaks protocol version {message[1]}, but the coordinator speaks version {VERSION}")
        if len(message) != len(shape) + 1:
            raise Malformed(f'"{name}" takes {len(shape)} values after its name, not {len(message) - 1}')
        for place, types in enumerate(shape, 1):
            if type(message[place]) not in types:
                found = type(message[place]).__name__
                raise Malformed(f'value {place} of "{name}" must be {types[-1].__name__}, not {found}')
        return message


def plain(value: Any) -> Any:
    """What is packed in place of a value that msgpack does not know."""
    if hasattr(value, "tolist"):  # NumPy numbers and arrays
        return value.tolist()
    if isinstance(value, int):
        raise OverflowError("a whole number does not fit in 64 bits")
    raise TypeError(f"{type(value).__name__} cannot be sent: use text, numbers, lists and mappings")


def _no_extension(code: int, data: bytes) -> None:
    raise ValueError("extension types are not allowed")
