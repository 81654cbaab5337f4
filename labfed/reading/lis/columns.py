"""Which column of a laboratory export holds what."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from labfed.errors import InputError
from labfed.reading.layout import Layout, heading_key

# The usual headings, best first, without their underscores.
USUAL = {
    "specimen": "specimenid specimen specimenno specimennumber accession accessionno accessionnumber "
    "accessionid sampleid sample sampleno samplenumber labno labnumber barcode",
    "patient": "patientid patient mrn nhsnumber nhsno hospitalnumber hospitalno patientno patientnumber "
    "patid chi nhi patientname",
    "test": "testcode test tests proccode procedurecode ordercode testid testname analyte panel procedure",
    "site": "site origin collectionsite location ward clinic department dept practice source",
    "priority": "priority urgency orderpriority prioritycode stat urgent",
}
# A time is headed by one of these, alone or with a word such as "time" or "date".
EVENTS = {
    "collected": "collected collection collect drawn draw taken sampled sample specimen",
    "received": "received receipt receive arrived arrival booked",
    "ordered": "ordered order requested request",
    "resulted": "resulted result reported report verified verify authorised authorized validated finished completed",
}
ROLES = ("specimen", "patient", "collected", "resulted", "test", "site", "priority")
TIMES = ("collected", "resulted")
WHOLE = ("{}datetime", "{}dateandtime", "{}dt", "{}dttm", "{}dttime", "{}timestamp", "{}at", "datetime{}")
DAY, CLOCK = ("{}date", "date{}", "dateof{}", "{}on"), ("{}time", "time{}", "timeof{}", "{}tm")
IDENTIFIER = re.compile(
    r"(pat|patient|pt)_?(id|no|num|number|name)?|mrn|nhs.*|chi|nhi|ssn|dob|.*birth.*|(sur|fore|first_?|last_?)name"
    r"|name|hospital_?(no|number)|address|post_?code|accession.*|(specimen|sample)_?(id|no|number)"
)
EXPECTED = [
    *(heading for headings in USUAL.values() for heading in headings.split()),
    *(form.format(w) for words in EVENTS.values() for w in words.split() for form in ("{}", *WHOLE, *DAY, *CLOCK)),
]

Given = Mapping[str, str | list[str] | None]


def choose_columns(layout: Layout, given: Given) -> dict[str, list[str]]:
    """Each role's column, or its two for a date and a time. A role given as None is left unused."""
    for role in sorted(given.keys() - set(ROLES)):
        raise InputError(f'no column can be used as "{role}". The uses are {", ".join(ROLES)}.')
    chosen = {role: _named(layout, role, names) for role, names in given.items() if names}
    taken = {key for keys in chosen.values() for key in keys}
    free = {key.replace("_", ""): key for key in layout.columns if key not in taken}
    for word in free.keys() & {"specimen", "sample"}:
        if not re.search(r"\d", "".join(layout.sample(free[word]))):
            del free[word]  # serum or urine, not a number
    for role in [role for role in ROLES if role not in given]:
        if found := _usual(role, free):
            chosen[role] = found
    if "collected" not in chosen:
        cure = "--column collected=NAME" if layout.options.flags else "columns: {collected: NAME}"
        raise InputError(
            f"{layout.name}: no heading shows when specimens were collected. Name the column with {cure}. "
            f"The headings in row {layout.header_row} are: {', '.join(list(layout.columns)[:40])}."
        )
    if "specimen" in chosen and "patient" not in given:
        chosen.pop("patient", None)
    _check(layout, chosen)
    return {role: chosen[role] for role in ROLES if role in chosen}


def event_of(key: str) -> str:
    """What a time column's heading says that it records: collection, unless it names something else."""
    words = key.replace("_", "")
    named = [event for event, stems in EVENTS.items() if any(stem in words for stem in stems.split())]
    return named[-1] if named else "collected"


def find_column(layout: Layout, name: str) -> str:
    """The key of the one column that a user means by this name."""
    wanted = heading_key(str(name)).replace("_", "")
    for key in layout.columns:
        if key.replace("_", "") == wanted:
            if key in layout.repeated:
                raise InputError(f'{layout.name}: two columns are headed "{name}". Rename one.')
            return key
    close = get_close_matches(heading_key(str(name)), layout.columns, n=1)
    hint = f'Did you mean "{close[0]}"?' if close else f"It has: {', '.join(list(layout.columns)[:40])}."
    raise InputError(f'{layout.name}: no column "{name}". {hint}')


def _named(layout: Layout, role: str, names: str | list[str]) -> list[str]:
    listed = names if isinstance(names, list) else [names]
    if len(listed) > 1 + (role in TIMES):
        raise InputError(f"{role} takes one column" + ", or a date and a time." * (role in TIMES))
    return [find_column(layout, name) for name in listed]


def _usual(role: str, free: dict[str, str]) -> list[str]:
    def first(forms: tuple[str, ...], word: str) -> list[str]:
        return [free[form.format(word)] for form in forms if form.format(word) in free][:1]

    if role not in TIMES:
        return [free[heading] for heading in USUAL[role].split() if heading in free][:1]
    for event in ("collected", "received", "ordered") if role == "collected" else ("resulted",):
        for word in EVENTS[event].split():
            bare = ("{}",) if word.endswith(("ed", "drawn", "taken", "ion", "arrival")) else ()
            if found := first(WHOLE, word) or (first((*DAY, *bare), word) + first(CLOCK, word)):
                return found
    if role == "collected":
        return first(("datetime", "timestamp"), "") or first(("date",), "") + first(("time",), "")
    return []


def _check(layout: Layout, chosen: dict[str, list[str]]) -> None:
    identifiers = chosen.get("patient", []) + chosen.get("specimen", [])
    for role, keys in chosen.items():
        for key in keys:
            find_column(layout, key)
            if role in ("test", "site", "priority") and (key in identifiers or IDENTIFIER.fullmatch(key)):
                raise InputError(
                    f'{layout.name}: the column "{key}" looks like an identifier, which as the {role} would '
                    "reach the scenario and its results. Choose another, or rename it if it is none."
                )
