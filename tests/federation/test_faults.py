"""The worked cases of faults, with real processes and signals."""

import signal
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from toy_federates import CHILD, MINUTE, arrange, in_processes, inline, results

from federation.contract import Reply
from federation.errors import FederateError
from federation.inline import run_inline
from federation.limits import Limits
from federation.processes import LocalFederation
from federation.topology import Topology

A_TO_B = [("a", "b", 0)]
both_ways = pytest.mark.parametrize("run", [inline, in_processes])
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before


@both_ways
def test_an_exception_gives_the_name_the_time_and_the_traceback(run):
    with pytest.raises(FederateError) as failure:
        run(A_TO_B, {"a": [], "b": [[90 * MINUTE, "fail"]]})
    first, rest = str(failure.value).split("\n", 1)
    assert first == ("federate \"b\" failed at simulated time day 1 01:30:00 (5400000 ms): KeyError: 'no such bench'")
    assert 'raise KeyError("no such bench")' in rest


@both_ways
@pytest.mark.parametrize(
    ("step", "why"),
    [([None, "fail"], "no such bench"), ([5, "exit"], "SystemExit"), ([5, "keep_whole_number_keys"], "keys")],
)
def test_a_failure_to_build_to_stay_or_to_give_records_is_named(run, step, why):
    with pytest.raises(FederateError, match=f'"a" failed.*{why}'):
        run([], {"a": [step]})


def test_a_federate_that_leaves_its_events_unrun_cannot_hang_the_run():
    class Idle:
        def advance(self, inbox, until):
            return Reply([], 0)

    with pytest.raises(FederateError, match=r'"a".*should have run'):
        run_inline(Topology("a", []), {"a": Idle}, 10, Limits())


@posix
@pytest.mark.parametrize(("name", "why"), [("SIGKILL", "killed by signal 9"), ("SIGSTOP", "frozen")])
@pytest.mark.parametrize("idle", [False, True])
def test_a_killed_or_frozen_federate_is_named_with_its_last_grant(name, why, idle, tmp_path):
    script = [[0, "touch", str(tmp_path / "begun")], [0, "sleep", 0 if idle else 20]]
    topology, setups = arrange([], {"a": [[0, "sleep", 20]], "b": script})
    struck = []

    def strike(reached, awaited):
        if not struck and (tmp_path / "begun").exists() and ("b" not in awaited) == idle:
            psutil.Process(federation.process_ids["b"]).send_signal(getattr(signal, name))
            struck.append(time.monotonic())

    with (
        LocalFederation(topology, CHILD, Limits(liveness_limit=1)) as federation,
        pytest.raises(FederateError, match=f'"b", last granted day 1 01:40:00.*{why}'),
    ):
        federation.run(setups, 100 * MINUTE, strike)
    assert time.monotonic() - struck[0] < 1 + 3


@posix
def test_a_child_frozen_before_it_joins_is_named():
    topology, setups = arrange([], {"a": []})
    with LocalFederation(topology, CHILD, Limits(liveness_limit=0.3)) as federation:
        psutil.Process(federation.process_ids["a"]).suspend()
        with pytest.raises(FederateError, match='"a" was frozen'):
            federation.run(setups, 10)


@pytest.mark.parametrize(
    ("command", "why"),
    [
        ([sys.executable, "-c", "raise SystemExit(7)"], "exited with status 7"),
        (["./no-such-program"], "could not be started"),
        ([sys.executable, "-c", "import time; time.sleep(60)"], "never joined"),
    ],
)
def test_a_child_that_never_joins_is_named(command, why):
    with (
        pytest.raises(FederateError, match=f'"a" {why}'),
        LocalFederation(Topology("a", []), command, Limits(join_limit=1 if "join" in why else 60)) as federation,
    ):
        federation.run({"a": {}}, 10)


def test_computing_for_five_times_the_liveness_limit_changes_nothing():
    def federates(seconds):
        return {"a": [[0, "compute", seconds], [5, "post", "b", 9]], "b": []}

    slow = in_processes(A_TO_B, federates(2.5), liveness_limit=0.5)
    assert results(slow) == results(inline(A_TO_B, federates(0)))


def off_the_main_thread(*arguments, **options):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(inline, *arguments, **options).result(60)


@pytest.mark.parametrize("run", [inline, off_the_main_thread, in_processes])
def test_an_endless_loop_is_shown_as_awaited_and_then_ended(run):
    shown = []
    with pytest.raises(FederateError, match=r'"b".*stall limit of 1 s'):
        federates = {"a": [[0, "note"]], "b": [[5, "loop_for_ever"]]}
        run([], federates, progress=lambda *state: shown.append(state), stall_limit=1)
    assert shown[-1] == (5, ["b"])


@posix
def test_a_blocked_federate_is_ended_inline_too():
    with pytest.raises(FederateError, match=r"(?s)stall limit.*time\.sleep"):
        inline([], {"a": [[0, "sleep", 60]]}, stall_limit=0.1)
    assert signal.getsignal(signal.SIGALRM) == signal.SIG_DFL


@posix
def test_what_a_failed_federate_started_goes_with_it(tmp_path):
    with pytest.raises(FederateError):
        in_processes([], {"a": [[0, "start_helper", str(tmp_path / "pid")], [1, "fail"]]})
    pid = int((tmp_path / "pid").read_text(encoding="utf-8"))
    wait_until(lambda: not psutil.pid_exists(pid) or not is_running(psutil.Process(pid)), 5)


@posix
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT"])
def test_children_go_when_the_coordinator_is_killed_or_interrupted(name, tmp_path):
    federates = {"a": [[0, "touch", str(tmp_path / "begun")], [0, "loop_for_ever"]], "b": []}
    program = (
        "import signal, toy_federates; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"toy_federates.in_processes([], {federates!r})"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program], cwd=Path(__file__).parent, stderr=subprocess.DEVNULL
    ) as coordinator:
        try:
            wait_until((tmp_path / "begun").exists)
            children = psutil.Process(coordinator.pid).children()
            assert [child.cmdline()[1:] for child in children] == [CHILD[1:]] * 2  # no secret there
        finally:
            coordinator.send_signal(getattr(signal, name))
    wait_until(lambda: not any(map(is_running, children)), 5)


def test_100_000_hand_offs_in_one_window_all_arrive_in_order():
    outcome = in_processes(A_TO_B, {"a": [[0, "post_many", "b", 100_000]], "b": []})
    assert [payload for _, _, payload in outcome.records["b"]["seen"]] == list(range(100_000))
    assert outcome.effort["b"]["windows"] == 1


def test_a_slow_receiver_does_not_fill_the_coordinators_memory():
    # The sender has 100 MB to send over 100 minutes, and the receiver sleeps through minute 0.
    federates = {
        "a": [[minute * MINUTE, "post_many", "b", 10, 100_000] for minute in range(100)],
        "b": [[0, "sleep", 1.5], [0, "fail"]],
    }
    tracemalloc.start()
    try:
        with pytest.raises(FederateError, match="no such bench"):
            in_processes(A_TO_B, federates, run_ahead=4 * MINUTE)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert 4e6 < peak < 12e6
