"""Writes a results folder. Each replication is stored as it ends; the manifest comes last."""

import hashlib
import json
import platform
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from time import perf_counter
from typing import Any

import polars as pl

from labfed.errors import InputError, RunError
from labfed.results.replication import Replication
from labfed.results.results import FORMAT, Results, write_csv
from labfed.results.summary import summarise
from labfed.results.warnings import warnings_of
from labfed.scenario.scenario import Scenario

UNFINISHED = "unfinished"
# These change how a run is carried out, but no replication's records.
_NO_EFFECT = {"name", "notes", "replications", "deploy", "run_ahead", "stall_limit", "liveness_limit", "join_limit"}
_LIBRARIES = ("labfed", "simpy", "mesa", "numpy", "scipy", "polars", "networkx", "pyzmq", "msgpack")


def versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}


def fingerprint(scenario: Scenario) -> str:
    """Equal only where two scenarios give the same replications."""
    data = {key: value for key, value in scenario.document.data.items() if key not in _NO_EFFECT}
    code = {name: hashlib.sha256(file.read_bytes()).hexdigest() for name, file in scenario.own_files().items()}
    return hashlib.sha256(json.dumps([data, code, versions()], sort_keys=True, default=repr).encode()).hexdigest()


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, pl.exceptions.ComputeError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise RunError(
            f"{folder}: cannot write the results: {cause}. Finished replications are kept; mend that and repeat the command."
        ) from None


class ResultsFolder:
    """An earlier run in `path` is replaced only with `force`, and only once the new one is whole."""

    def __init__(self, path: Path, scenario: Scenario, *, force: bool = False) -> None:
        self.path = path
        self.scenario = scenario
        self._began = perf_counter()
        self._fingerprint = fingerprint(scenario)
        self._work = path / UNFINISHED
        self._parts = self._work / self._fingerprint[:16]
        try:
            self._check_free(force)
            self._parts.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot make this folder: {error.strerror}. Choose another with --out.") from None

    def has(self, number: int) -> bool:
        return (self._parts / str(number)).is_dir()

    def add(self, replication: Replication) -> None:
        draft = self._parts / "draft"
        with writing(self.path):
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            for name, table in replication.tables.items():
                table.write_parquet(draft / f"{name}.part", compression_level=1)
            facts = {key: value for key, value in vars(replication).items() if key != "tables"}
            (draft / "facts.json").write_text(json.dumps(facts), encoding="utf-8")
            draft.rename(self._parts / str(replication.number))

    def finish(self) -> Results:
        numbers = list(range(1, self.scenario.file.replications + 1))
        parts, draft = [self._parts / str(number) for number in numbers], self._work / "draft"
        with writing(self.path):
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            tables = sorted({file.stem for part in parts for file in part.glob("*.part")})
            for name in tables:
                _join([file for part in parts if (file := part / f"{name}.part").exists()], draft / f"{name}.parquet")
            figures = pl.read_parquet((draft / "figures.parquet").read_bytes())
            write_csv(summarise(figures, numbers), draft / "summary.csv")
            self._write_scenario(draft)
            facts = [json.loads((part / "facts.json").read_text(encoding="utf-8")) for part in parts]
            manifest = self._manifest(facts, tables, warnings_of(self.scenario, figures, len(numbers)))
            manifest["files"] = sorted(file.name for file in draft.iterdir())
            (draft / "manifest.json").write_text(json.dumps(manifest, indent=1, ensure_ascii=False), encoding="utf-8")
            self._remove_earlier_run()
            for name in [*manifest["files"], "manifest.json"]:
                (draft / name).replace(self.path / name)
            shutil.rmtree(self._work)
        return Results(self.path)

    def _check_free(self, force: bool) -> None:
        if force or not self.path.exists():
            return
        if {entry.name for entry in self.path.iterdir()} - {UNFINISHED}:
            what = "holds results" if (self.path / "manifest.json").exists() else "is not empty"
            raise InputError(
                f"{self.path}: this folder {what}. Choose another with --out, or write into it with --force."
            )
        if any(part.parent != self._parts for part in self._work.glob("*/[0-9]*")):
            raise InputError(
                f"{self.path}: this folder holds replications of another scenario, whose run was cut short. "
                "Choose another with --out, or discard them with --force."
            )

    def _write_scenario(self, draft: Path) -> None:
        """With the code of the user's own units beside it, so that it runs again from here."""
        from labfed.reading.document import dump

        document = self.scenario.document
        copies: dict[Path, str] = {}
        for name, file in self.scenario.own_files().items():
            clash = file.stem in copies.values()
            stem = copies.setdefault(file, f"{file.stem}_{len(copies)}" if clash else file.stem)
            shutil.copyfile(file, draft / f"{stem}.py")
            unit = f"{stem}:{self.scenario.members[name].unit.rpartition(':')[2]}"
            document = document.with_value(("federates", name, "unit"), unit)
        (draft / "scenario.yaml").write_text(dump({"format": 1} | document.data), encoding="utf-8")

    def _remove_earlier_run(self) -> None:
        manifest = self.path / "manifest.json"
        try:
            files = json.loads(manifest.read_text(encoding="utf-8"))["files"]
        except (OSError, ValueError, KeyError, TypeError):
            files = []
        for name in ("manifest.json", "report.html", *files):
            (self.path / Path(str(name)).name).unlink(missing_ok=True)

    def _manifest(self, facts: list[dict[str, Any]], tables: list[str], warnings: list[str]) -> dict[str, Any]:
        scenario, file = self.scenario, self.scenario.file
        return {
            "format": FORMAT,
            "kind": "run",
            "name": scenario.name,
            "seed": file.seed,
            "replications": file.replications,
            "deploy": file.deploy,
            "start": file.start.isoformat(),
            "periods_ms": {"warm_up": file.warm_up, "duration": file.duration, "follow_up": file.follow_up},
            "warnings": warnings,
            "notices": scenario.document.notices,
            "fingerprint": self._fingerprint,
            "digests": [fact["digest"] for fact in facts],
            "conservation": [fact["conservation"] for fact in facts],
            "federates": {
                name: {
                    "unit": member.unit,
                    "targets": [{"within_ms": within, "share": share} for within, share in member.parameters.targets()],
                    "effort": {
                        key: sum(fact["effort"][name][key] for fact in facts) for key in facts[0]["effort"][name]
                    },
                }
                for name, member in scenario.members.items()
            },
            "links": [
                {"from": link.sender, "to": link.receiver, "delay_ms": link.delay} for link in scenario.topology.links
            ],
            "tables": tables,
            "versions": versions(),
            "written": datetime.now().isoformat(timespec="seconds"),
            "run_seconds": round(perf_counter() - self._began, 3),
            "simulation_seconds": [round(fact["seconds"], 3) for fact in facts],
        }


def _join(parts: list[Path], whole: Path) -> None:
    if len(parts) == 1:
        shutil.copyfile(parts[0], whole)
    else:
        scans = [pl.scan_parquet(part, glob=False, hive_partitioning=False) for part in parts]
        pl.concat(scans, how="diagonal_relaxed").sink_parquet(whole, compression_level=1)
