"""The file that each format writes, and those that a later run has left behind."""

from collections.abc import Iterator
from pathlib import Path

FOLDER = "export"
FILES = {"xlsx": "summary.xlsx", "csv": "", "pm4py": "pm4py.csv", "xes": "events.xes", "vidigi": "vidigi.csv"}


def outdated_exports(folder: Path) -> Iterator[str]:
    """A warning for each export that is older than its results. None is removed: it may hold the user's work."""
    for manifest in (folder / "manifest.json", *sorted(folder.glob("variants/*/manifest.json"))):
        results = manifest.parent
        argument = f'"{results}"' if " " in str(results) else results
        for to, name in FILES.items():
            file = results / FOLDER / (name or "summary.csv")
            if file.is_file() and file.stat().st_mtime < manifest.stat().st_mtime:
                yield (
                    f"{file if name else file.with_name('*.csv')} is out of date: it comes from the earlier results. "
                    f"To renew it, and lose any changes that you made in it: labfed export {argument} --to {to} --force"
                )
