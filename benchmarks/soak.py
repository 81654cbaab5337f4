"""Short runs in processes, each with a kill, a freeze or a delay at a random moment. POSIX only.

Each must end with the right digests or a clean failure, with no hang and no process left.
"""

import argparse
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import uuid
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

LIVENESS = 2  # seconds
HANG = 60  # seconds beyond an undisturbed run
UNDISTURBED = "ended before its fault"
MARK = "LABFED_SOAK_RUN"
SCENARIO = f"""
start: 2026-01-05
duration: 4 days
replications: 3
deploy: processes
run_ahead: 1 h
liveness_limit: {LIVENESS} s
federates:
  wards: {{unit: source, streams: {{routine: {{rate: 12/h, tests: [tsh]}}}}}}
  lab:
    unit: chemistry
    stations: {{analyser: {{type: single, count: 3, run: exponential(10) min}}}}
    tests: {{tsh: {{route: [analyser]}}}}
links:
  - {{from: wards, to: lab, delay: 5 min}}
  - {{from: lab, to: wards, delay: 1 min}}
"""
# A coordinator that is frozen for good has nobody to end it, so that is left out.
FAULTS = [
    ("kill", "federate"),
    ("freeze", "federate"),
    ("delay", "federate"),
    ("kill", "coordinator"),
    ("delay", "coordinator"),
]


class Run:
    def __init__(self, folder: Path, *options: str) -> None:
        self.mark = uuid.uuid4().hex
        self.out, self.log = folder / "out", folder / "log"
        shutil.rmtree(self.out, ignore_errors=True)
        command = [sys.executable, "-P", "-m", "labfed", "run", "soak.yaml", "--out", "out", "--no-report", *options]
        with self.log.open("wb") as log:
            environment = os.environ | {MARK: self.mark}
            self.process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log, env=environment)

    def federates(self) -> list[psutil.Process]:
        """Waits until they have been started."""
        while self.process.poll() is None:
            if len(children := self.process.children()) == 2:
                return children
            time.sleep(0.01)
        return []

    def digests(self) -> list[str] | None:
        manifest = self.out / "manifest.json"
        return json.loads(manifest.read_text(encoding="utf-8"))["digests"] if manifest.exists() else None

    def survivors(self) -> list[psutil.Process]:
        """Found by a mark in their environment, which an orphan keeps."""
        return [
            each for each in psutil.process_iter(["environ"]) if (each.info["environ"] or {}).get(MARK) == self.mark
        ]


def strike(victim: psutil.Process, fault: str, chance: random.Random) -> bool:
    """False if the victim had already ended."""
    with suppress(psutil.NoSuchProcess):
        if victim.status() != psutil.STATUS_ZOMBIE:
            victim.send_signal(signal.SIGKILL if fault == "kill" else signal.SIGSTOP)
            if fault == "delay":
                time.sleep(chance.uniform(0, LIVENESS / 2))
                victim.resume()
            return True
    return False


def verdict(run: Run, fault: str, target: str, right: list[str] | None, patience: float) -> str:
    try:
        status = run.process.wait(patience)
    except psutil.TimeoutExpired:
        return "BAD: hang"
    deadline = time.monotonic() + LIVENESS + 3
    while run.survivors():
        if time.monotonic() > deadline:
            return "BAD: a process was left"
        time.sleep(0.1)
    message, digests = run.log.read_text(encoding="utf-8"), run.digests()
    if digests is not None:
        return "right digests" if digests == right else "BAD: wrong digests"
    if fault == "delay" or "Traceback" in message:
        return "BAD: needless or untidy failure"
    if target == "coordinator":
        return "clean failure"
    named = 'federate "lab"' in message or 'federate "wards"' in message
    return "clean failure" if status == 1 and named else "BAD: the federate was not named"


def soak(folder: Path, runs: int, minutes: float, seed: int) -> Counter[tuple[str, str]]:
    deadline, chance = time.monotonic() + minutes * 60, random.Random(seed)
    (folder / "soak.yaml").write_text(SCENARIO, encoding="utf-8")
    inline = Run(folder, "--deploy", "inline", "--jobs", "1")
    if inline.process.wait() != 0:
        sys.exit(inline.log.read_text(encoding="utf-8"))
    right = inline.digests()
    # The seconds that a federate lives. It is learnt from each run that ends before its fault.
    length = float(HANG)
    tally = Counter[tuple[str, str]]()
    number = 0
    while number < runs and time.monotonic() < deadline:
        fault, target = chance.choice(FAULTS)
        run = Run(folder)
        federates, began = run.federates(), time.monotonic()
        victim = chance.choice(federates) if target == "federate" and federates else run.process
        _, alive = psutil.wait_procs(federates, timeout=chance.uniform(0, length))
        if struck := bool(alive) and strike(victim, fault, chance):
            number += 1
        else:
            length = 1.2 * (time.monotonic() - began)
        found = verdict(run, fault if struck else "delay", target, right, length + HANG)
        what = f"{fault} {target}" if struck else UNDISTURBED
        tally[what, found] += 1
        print(f"{number:3} {what}: {found}", flush=True)
        if found.startswith("BAD"):
            print(run.log.read_text(encoding="utf-8"), flush=True)
            for survivor in run.survivors():
                with suppress(psutil.NoSuchProcess):
                    print(survivor.as_dict(["cmdline", "status", "cpu_times"]), flush=True)
                    survivor.kill()
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--minutes", type=float, default=30, help="no run starts after this long")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        tally = soak(Path(folder), options.runs, options.minutes, options.seed)
    print(f"\n{sum(count for (what, _), count in tally.items() if what != UNDISTURBED)} of {options.runs} faults")
    for (what, found), count in sorted(tally.items()):
        print(f"{count:4}  {what}: {found}")
    sys.exit(any(found.startswith("BAD") for _, found in tally))


if __name__ == "__main__":
    main()
