"""docs/protocol.md must keep up with what really goes over the wire."""

from dataclasses import fields
from pathlib import Path

from federation import wire
from units.setting import Setting
from units.specimen import Specimen
from units.tables import TABLES

PAGE = (Path(__file__).resolve().parents[4] / "docs" / "protocol.md").read_text(encoding="utf-8")


def row(beginning, section):
    return next(line for line in PAGE[PAGE.index(section) :].splitlines() if line.startswith(f"| `{beginning}"))


def test_every_message_is_there_with_its_values():
    for name, shape in (wire.FROM_FEDERATE | wire.FROM_COORDINATOR).items():
        assert row(f'["{name}"', "## Conversation").partition("]")[0].count(",") == len(shape), name


def test_every_key_column_and_limit_is_there():
    for key in [*Specimen("wards", "routine", 1, 0).payload(), *(field.name for field in fields(Setting))]:
        assert f"`{key}`" in PAGE
    for table, columns in TABLES.items():
        assert [column for column in columns if f"`{column}`" not in row(f"{table}`", "## Records")] == []
    for limit in (wire.LARGEST_PART, wire.LARGEST_MESSAGE, wire.LARGEST_JOIN):
        assert f"| {limit:,} |" in PAGE
