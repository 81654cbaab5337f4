"""The same workloads on HELICS's ZeroMQ core, on loopback. As a script, one federate's main.

One of its seconds stands for one millisecond, so every time is exact.
"""

import contextlib
import json
import socket
import subprocess
import sys
from time import perf_counter
from typing import Any, NamedTuple

import helics as h
from federation_workloads import GAP, LOOKAHEAD, Workload, hop

LOOPBACK = "--local_interface=tcp://127.0.0.1 --loglevel=error"


class Flags(NamedTuple):
    # Federates that only react say so, which spares HELICS rounds of time negotiation.
    event_triggered: bool = False
    # The chain's source sends everything at time 0, dated ahead.
    post_dated: bool = False
    # The broker keeps time for all, instead of each federate with its neighbours.
    global_time: bool = False


def run(workload: Workload, flags: Flags, patience: float = 60) -> tuple[float, dict[str, list[Any]]]:
    """The seconds from the first federate's start to the last one's end, and what each was delivered."""
    port = _free_port()
    options = f"-f {len(workload.setups)} --port={port} {LOOPBACK}" + " --globaltime" * flags.global_time
    broker = h.helicsCreateBroker("zmq", "", options)
    children = {
        name: subprocess.Popen(
            [sys.executable, __file__, json.dumps([setup, workload.end, port, flags])], stdout=subprocess.PIPE
        )
        for name, setup in workload.setups.items()
    }
    try:
        reports = {name: _report(child, patience) for name, child in children.items()}
    finally:
        for child in children.values():
            child.kill()
            child.wait()
        h.helicsBrokerDisconnect(broker)
    seconds = max(each["ended"] for each in reports.values()) - min(each["began"] for each in reports.values())
    return seconds, {name: sorted(map(tuple, report["deliveries"])) for name, report in reports.items()}


def _report(child: subprocess.Popen[bytes], patience: float) -> dict[str, Any]:
    lines = child.communicate(timeout=patience)[0].splitlines()
    if child.returncode:
        raise RuntimeError(f"a HELICS federate exited with status {child.returncode}")
    return json.loads(next(line for line in lines if line.startswith(b'{"began"')))  # HELICS logs there too.


def _free_port() -> int:
    """HELICS takes a run of ports upward from the broker's, so keep below those that the system hands out."""
    for first in range(24_000, 32_000, 50):
        with contextlib.suppress(OSError):
            for port in range(first, first + 50):
                with socket.socket() as probe:
                    probe.bind(("127.0.0.1", port))
            return first
    raise RuntimeError("no run of free ports for HELICS")


def _join(setup: dict[str, Any], port: int, flags: Flags) -> tuple[Any, Any]:
    info = h.helicsCreateFederateInfo()
    h.helicsFederateInfoSetCoreTypeFromString(info, "zmq")
    h.helicsFederateInfoSetCoreInitString(info, f"-f 1 --broker_address=tcp://127.0.0.1:{port} {LOOPBACK}")
    h.helicsFederateInfoSetTimeProperty(info, h.HELICS_PROPERTY_TIME_OUTPUT_DELAY, LOOKAHEAD)
    if flags.event_triggered and not setup.get("starts"):
        h.helicsFederateInfoSetFlagOption(info, h.HELICS_FLAG_EVENT_TRIGGERED, True)
    federate = h.helicsCreateMessageFederate(setup["name"], info)
    if setup["phold"]:  # Any federate may send to any other, which is what a plain endpoint means.
        endpoint = h.helicsFederateRegisterGlobalEndpoint(federate, setup["name"], "")
    else:
        endpoint = h.helicsFederateRegisterGlobalTargetedEndpoint(federate, setup["name"], "")
        for receiver in setup["to"]:
            h.helicsEndpointAddDestinationTarget(endpoint, receiver)
    h.helicsFederateEnterExecutingMode(federate)
    return federate, endpoint


def _federate(setup: dict[str, Any], end: int, port: int, flags: Flags) -> dict[str, Any]:
    federate, endpoint = _join(setup, port, flags)
    began, receivers, deliveries = perf_counter(), setup["to"], []

    def pass_on(token: int, now: float) -> None:
        if receivers:
            token, receiver, wait = hop(token, receivers) if setup["phold"] else (token, receivers[0], 0)
            h.helicsEndpointSendBytesToAt(endpoint, token.to_bytes(8), receiver, now + LOOKAHEAD + wait)

    for token in setup.get("tokens", []):
        pass_on(token, 0)
    for token in range(setup.get("starts", 0)):
        if token and not flags.post_dated:
            h.helicsFederateRequestTime(federate, token * GAP)
        pass_on(token, token * GAP)
    while (now := h.helicsFederateRequestTime(federate, end)) < end:
        for _ in range(h.helicsEndpointPendingMessageCount(endpoint)):
            token = int.from_bytes(h.helicsMessageGetBytes(h.helicsEndpointGetMessage(endpoint)))
            deliveries.append((now, token))
            pass_on(token, now)
    ended = perf_counter()
    h.helicsFederateDisconnect(federate)
    return {"began": began, "ended": ended, "deliveries": deliveries}


if __name__ == "__main__":
    setup, end, port, flags = json.loads(sys.argv[1])
    print(json.dumps(_federate(setup, end, port, Flags(*flags))))
