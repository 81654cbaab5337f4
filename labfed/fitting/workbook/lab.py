"""Which cell of the workbook gives each figure of the lab."""

from itertools import pairwise
from typing import Any

from labfed.fitting.workbook.book import Book
from labfed.fitting.workbook.values import Inputs, count, mix, percent
from labfed.fitting.workbook.weekly_grids import Rosters, days_text, rounded
from units.parameters.dates import time_of_day_text

Keys = dict[str, Any]
STAFF = {
    "booking_in_staff": "Booking-in staff",
    "bms": "BMS",
    "cutup_assistant": "Cut-up assistant",
    "processing_staff": "Processing room staff",
    "microtomy_staff": "Microtomy staff",
    "staining_staff": "Staining staff",
    "scanning_staff": "Scanning staff",
    "qc_staff": "QC staff",
    "histopathologist": "Histopathologist",
}
MACHINES = {
    "bone_station": "Bone station",
    "processor": "Processing machine",
    "stainer": "Staining machine",
    "coverslipper": "Coverslip machine",
    "scanner": "Scanning machine (regular)",
    "mega_scanner": "Scanning machine (megas)",
}
PROGRAMS = {"urgent": "urgent", "small": "small surgicals", "large": "large surgicals", "mega": "megas"}
ROOMS = ("reception", "cutup", "processing", "microtomy", "staining", "labelling", "scanning", "qc")


class Lab:
    """Reads the keys of a histopathology unit from the workbook, stage by stage."""

    def __init__(self, book: Book, policies: str) -> None:
        self._book = book
        self._policies = policies
        self._rosters = Rosters(book.table("rosters", "Resource", "MON", "SUN"))
        inputs = Inputs(book)
        self._time, self._size = inputs.time, inputs.size

    def keys(self) -> Keys:
        time = self._time
        cutup, processing = self._cutup(), self._processing()
        shares = {
            "mega_scanner": cutup["megas"],
            "bone_station": processing["decalcification"]["bone_station"]["share"],
        }
        return {
            "policies": self._policies,
            **self._release(processing["processor"]),
            "staff": {role: self._rosters.roster(name) for role, name in STAFF.items()},
            "machines": {
                key: self._rosters.roster(name, needed=shares.get(key) != "0%") for key, name in MACHINES.items()
            },
            "reception": self._reception(),
            "cutup": cutup,
            "processing": processing,
            "microtomy": self._microtomy(),
            "staining": {
                **self._slide_runs("Staining"),
                "coverslipper": self._run("coverslip machine (regular)", "Coverslipping (regular)"),
                "mega_coverslip": time("Coverslipping (megas)"),
            },
            "labelling": {"slide": time("Labelling")},
            "scanning": self._slide_runs("Scanning"),
            "qc": {"check": time("Block and quality check")},
            "reporting": {
                "assignment": time("Assign histopathologist"),
                "report": time("Write histopathological report"),
            },
            "deliveries": self._deliveries(),
        }

    def _handling(self, machine: str) -> Keys:
        return {"load": self._time(f"Load {machine}"), "unload": self._time(f"Unload {machine}")}

    def _run(self, machine: str, task: str) -> Keys:
        return self._handling(machine) | {"run": self._time(task)}

    def _slide_runs(self, stage: str) -> Keys:
        return {
            kind: {"slides": self._size(f"{stage} ({size} slides)", "slides")}
            | self._run(f"{stage.lower()} machine ({kind})", f"{stage} ({kind})")
            for kind, size in (("regular", "regular"), ("megas", "mega"))
        }

    def _reception(self) -> Keys:
        sources = self._book.table("specimen sources", "SPECIMEN SOURCE", "Probability")
        extras = self._book.table("optional tasks", "Optional task", "Probability")
        internal, _ = mix([sources.cell("Internal", "Probability")], sources.cell("External", "Probability"))
        investigations = {
            "before": ("Pre-booking-in investigation", "Pre-booking-in investigation"),
            "easy": ("Booking-in investigation (easy)", "Booking-in investigation (internal, easy)"),
            "hard": ("Booking-in investigation (hard)", "Booking-in investigation (internal, hard)"),
            "external": ("Booking-in investigation (external)", "Booking-in investigation (external)"),
        }
        cells = {kind: extras.cell(label, "Probability") for kind, (label, _) in investigations.items()}
        if cells["easy"].share() + cells["hard"].share() > 1 + 1e-9:
            raise cells["hard"].error(f"with {cells['easy'].address} this is over 1. Lower one of them.")
        return {
            "internal": percent(internal),
            "sorting": self._time("Receive and sort"),
            "booking_in_internal": self._time("Booking-in (internal)"),
            "booking_in_external": self._time("Booking-in (external)"),
            **{
                f"investigation_{kind}": {"share": percent(cells[kind].share()), "time": self._time(task)}
                for kind, (_, task) in investigations.items()
            },
        }

    def _cutup(self) -> Keys:
        benches = self._book.table("cut-up types", "Cut-up type", "Regular", "Urgent")
        blocks = self._book.table("numbers of blocks", "Cut-up type", "Probability", "Distribution")
        names = {"bms": "BMS", "pool": "Pool", "large": "Large specimens"}
        mixes = {}
        for key, column in (("mix", "Regular"), ("urgent_mix", "Urgent")):
            *cells, rest = (benches.cell(name, column) for name in names.values())
            mixes[key] = dict(zip(names, map(percent, mix(cells, rest)), strict=True))
        benches.pass_over("Total")
        mega, large = "Large specimens --> Mega", "Large specimens --> Large surgical"
        return {
            **mixes,
            **{bench: self._time(f"Cut-up ({name})") for bench, name in names.items()},
            "megas": percent(mix([blocks.cell(mega, "Probability")], blocks.cell(large, "Probability"))[0]),
            "large_blocks": count(blocks, large),
            "mega_blocks": count(blocks, mega),
        }

    def _processing(self) -> Keys:
        time, table = self._time, self._book.table("decalcification", "Decalc type", "Probability")
        *cells, rest = (table.cell(label, "Probability") for label in ("Bone machine", "Oven", "None"))
        bone, oven, _ = map(percent, mix(cells, rest))
        bone_load = self._size("Bone station (blocks)", "blocks")
        return {
            "decalcification": {
                "run": time("Decalc"),
                "bone_station": {"share": bone, "blocks": bone_load, **self._handling("bone station")},
                "oven": {
                    "share": oven,
                    "load": time("Load into decalc oven"),
                    "unload": time("Unload from decalc oven"),
                },
            },
            "processor": {
                "blocks": self._size("Processing machine (regular blocks)", "blocks"),
                "mega_blocks": self._size("Processing machine (mega blocks)", "blocks"),
                **self._handling("processing machine"),
                **{program: {"run": time(f"Processing machine ({name})")} for program, name in PROGRAMS.items()},
            },
            "embedding": time("Embedding"),
            "cooling": time("Embedding (cooldown)"),
            "trimming": time("Block trimming"),
        }

    def _release(self, processor: Keys) -> Keys:
        """Loads are released on the days of the processing staff. A program with its own time gets its own release."""
        if self._policies != "paper":
            return {}
        days = days_text(self._rosters.days(STAFF["processing_staff"]))
        table = self._book.table("processing start times", "Processing job type", "Start time")
        times = {}
        for program in ("small", "large", "mega"):
            cell = table.cell(PROGRAMS[program], "Start time")
            cell.words("a time such as 16:30")
            if (time := cell.time_of_day()) is None:
                raise cell.error(f'"{cell.text}" is not a time of day. Enter one such as 16:30.')
            times[program] = time_of_day_text(time)
        end_of_day = max(times.values())
        for program, text in times.items():
            if text != end_of_day:
                processor[program]["release"] = {"days": days, "at": text}
        return {"rules": {"release": {"days": days, "at": end_of_day}}}

    def _microtomy(self) -> Keys:
        small = self._book.table("small surgicals", "Small surgicals", "Probability")
        slides = self._book.table("numbers of slides", "Microtomy type", "Distribution")
        levels, _ = mix([small.cell("Levels", "Probability")], small.cell("Serials", "Probability"))
        return {"levels_share": percent(levels)} | {
            kind: {"time": self._time(f"Microtomy ({kind})"), "slides": count(slides, kind.capitalize())}
            for kind in ("levels", "serials", "larges", "megas")
        }

    def _deliveries(self) -> Keys:
        extras = self._book.table("loading times", "runner_task", "seconds")
        # Headed as metres, but the values are seconds, one way.
        walks = self._book.table("runner times", "runner_journey", "distance_m")
        keys: Keys = {
            key: f"{rounded(extras.cell(f'{row} time (per batch)', 'seconds').number())} s"
            for key, row in (("pick_up", "Loading"), ("drop_off", "Unloading"))
        }
        for sender, receiver in pairwise(ROOMS):
            keys[f"to_{receiver}"] = {
                "specimens": self._size(f"Delivery ({sender} to {receiver})", "specimens"),
                "walk": f"{rounded(walks.cell(f'({sender}, {receiver})', 'distance_m').number())} s",
            }
        return keys
