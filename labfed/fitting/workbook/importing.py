"""A workbook laid out like Chan and Moretti's config_base.xlsx, as a scenario."""

from pathlib import Path
from typing import NamedTuple

from labfed.errors import InputError
from labfed.fitting.workbook.book import Book
from labfed.fitting.workbook.lab import Keys, Lab
from labfed.fitting.workbook.values import mix, percent
from labfed.fitting.workbook.weekly_grids import hourly_rates
from labfed.new_files import check_free_for_scenario, write_files
from labfed.reading.document import Document, dump
from labfed.scenario.file import FORMAT
from labfed.scenario.scenario import Scenario
from units.histopathology.rules import PRESETS
from units.parameters.base import unknown
from units.parameters.dates import DAY_NAMES

# Each stream's pathway in the workbook, and what its routine specimens are called.
PATHWAYS = {"cancer": ("Cancer pathway", "cancer"), "non_cancer": ("Non-cancer pathway", "routine")}
ASSUMED = {
    "paper": "Part-filled deliveries, stainer loads and scanner loads go after 1 h. Queues go by priority. Loads that "
    "are released together take the processors shortest program first.",
    "full-loads": "Only full deliveries and loads go, as in the model of the workbook's authors.",
}
_WALKS = "Walks come from the table runner_journey, so the doors, speed and stairs behind it change nothing here."


class Imported(NamedTuple):
    """`unused` says where the workbook has figures that the scenario does not use."""

    scenario: Scenario
    unused: list[str]
    notices: list[str]


def read_workbook(path: Path, policies: str = "paper") -> Imported:
    """`policies` names the preset for the rules that the workbook does not hold."""
    if policies not in PRESETS:
        raise InputError(f"--policies: {unknown('preset', policies, PRESETS)}")
    book, notices = Book(path), list[str]()
    streams, everyone = _streams(book, notices)
    lab = Lab(book, policies).keys()
    unused = book.unused()
    for table in book.tables("stage", "doors"):
        unused.append(f"sheet {table.corner.sheet}, the table at {table.corner.address} (doors)")
        notices.append(_WALKS)
    notes = {"imported": f"Every figure is from the workbook {path.name}.", "assumed": ASSUMED[policies]}
    data = {
        "format": FORMAT,
        "name": f"Histopathology from {path.stem}",
        "start": "2026-01-05",
        "warm_up": "2 weeks",
        "duration": "6 weeks",
        "follow_up": "2 weeks",
        "seed": 1,
        "replications": 5,
        "federates": {
            "source": {"unit": "source", "streams": streams},
            "histology": {"unit": "histopathology", "notes": notes, **lab, "hot_start_priorities": everyone},
        },
        "links": [{"from": "source", "to": "histology", "delay": "0 min"}],
    }
    return Imported(Scenario(Document.from_data(data, path.name)), unused, notices)


def import_workbook(path: Path, out: Path, policies: str = "paper", *, force: bool = False) -> Imported:
    """Write the scenario to `out`, headed by comments that list the unused figures."""
    check_free_for_scenario(out, force)
    imported = read_workbook(path, policies)
    remarks = ["Written by labfed import. The run starts on a Monday at 00:00."]
    remarks += [f"Not used: {line}" for line in imported.unused]
    heading = "".join(f"# {''.join(filter(str.isprintable, remark))}\n" for remark in remarks)
    write_files({out: heading + dump(imported.scenario.document.data)}, force)
    return imported


def _streams(book: Book, notices: list[str]) -> tuple[Keys, Keys]:
    """The source's streams, and the priorities of them all together."""
    table = book.table("priorities", "RECEPTION ARRIVALS", "Urgent", "Priority", "Routine")
    streams: Keys = {}
    weekly: dict[str, float] = {}
    for name, (pathway, routine) in PATHWAYS.items():
        rates = hourly_rates(book.table("hourly arrivals", "Hour", "MON", "SUN", titled=pathway), notices)
        *cells, rest = (table.cell(pathway, heading) for heading in ("Urgent", "Priority", "Routine"))
        shares = dict(zip(("urgent", "priority", routine), mix(cells, rest), strict=True))
        streams[name] = {"rate": rates or "0/h", "priority": {key: percent(share) for key, share in shares.items()}}
        total = sum(row.get(day, 0) for row in rates for day in DAY_NAMES)
        weekly |= {priority: weekly.get(priority, 0) + total * share for priority, share in shares.items()}
    table.pass_over("Total")
    total = sum(weekly.values())
    return streams, {name: percent(number / total) for name, number in weekly.items()} if total else {"routine": 1}


def overloads(scenario: Scenario) -> list[str]:
    """A warning for each role or machine that the imported demand would overload."""
    workloads = scenario.members["histology"].parameters.workloads(scenario.demand("histology"))
    return [
        f"{name} is overloaded: the work needs about {needed / available:.0%} of its time, so its queue will grow "
        "without end. Raise its number in the scenario."
        for name, (needed, available) in workloads.items()
        if available and needed >= available
    ]
