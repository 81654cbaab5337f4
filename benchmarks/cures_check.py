"""Tries the cure that each shipped lab's findings name, beside another kind of cure at the same place.

python benchmarks/cures_check.py
"""

import re
from typing import Any

import labfed
from labfed.presenting.findings import findings_of
from labfed.studies.scale import Scale

DAY = {"days": "mon-fri", "from": "09:00", "to": "17:00"}
SATURDAY = DAY | {"days": "sat"}
LATER_ROLES = ("processing_staff", "microtomy_staff", "staining_staff", "scanning_staff", "qc_staff")
LCMS = ("vitamin_d", "methylmalonate", "antifungals", "acylcarnitines", "steroids")
DAILY = {"federates.chemistry.test_changes": {test: {"days": "mon-fri"} for test in LCMS}}
LCMS_CURES = {
    "named: every LC/MS test each weekday": DAILY,
    "one more LC/MS technologist": {"add_shift": {"chemistry.lcms_technologist": DAY}},
}
# For each scenario: its lab, and the variants.
CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "histopathology": (
        "histology",
        {
            "named: one person on Saturdays in each role from processing to QC": {
                "add_shift": {f"histology.{role}": SATURDAY for role in LATER_ROLES}
            },
            "one more in processing, on five weekdays": {"add_shift": {"histology.processing_staff": DAY}},
        },
    ),
    "chemistry": ("chemistry", LCMS_CURES),
    "lcms-bench": ("chemistry", LCMS_CURES),
    "cytology": (
        "cytology",
        {
            "named: a further consultant from 17:00 to 19:00": {
                "federates.cytology.pathologists.further": {
                    "level": "consultant",
                    "roster": [DAY | {"from": "17:00", "to": "19:00"}],
                }
            },
            "the same from 10:00 to 12:00": {
                "federates.cytology.pathologists.further": {
                    "level": "consultant",
                    "roster": [DAY | {"from": "10:00", "to": "12:00"}],
                }
            },
        },
    ),
    "patient-transit": (
        "lab",
        {
            "named: one more orderly by day": {"add_shift": {"federates.hospital.orderlies": DAY}},
            "one more in the evening and night": {
                "add_shift": {"federates.hospital.orderlies": DAY | {"from": "18:30", "to": "02:30"}}
            },
        },
    ),
}


def main() -> None:
    print("| scenario | its largest wait | variant | change in turnaround |\n|" + " --- |" * 4)
    for name, (lab, variants) in CASES.items():
        results = labfed.run_study({"scenario": name, "variants": variants, "replications": 8})
        said = " ".join(sentence.text for sentence in findings_of(results.variant("baseline")).sentences)
        wait = re.search(r"Its largest wait is (.*?)\. The cure", said)
        rows = results.comparison.filter(federate=lab, subject="all", metric="turnaround")
        for variant in variants:
            row = rows.filter(variant=variant).row(0, named=True)
            doubt = f", {row['verdict']}" * bool(row["reason"])
            print(f"| `{name}` | {wait and wait[1]} | {variant} | {Scale('h', rows).brief(row)}{doubt} |", flush=True)


if __name__ == "__main__":
    main()
