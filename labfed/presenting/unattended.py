"""How much of a machine's queue stands behind machines that nobody is there to unload."""

import polars as pl
from polars import col

from labfed.presenting.stored_run import StoredRun

_FULL = 0.99


def unattended_share(run: StoredRun, lab: str, machine: str) -> float:
    """The share of its queue-hours in hours when every one is occupied and its operators are off."""
    rows = run.scan("resources").filter(run.measured("hour"), federate=lab).collect()
    own, staff = rows.filter(resource=machine, kind="machine"), rows.filter(kind="staff")
    needs = _operators(run, lab, machine, staff)
    if own.is_empty() or not needs:
        return 0
    on = (col("rostered").filter(col("resource").is_in(roles)).sum() > 0 for roles in needs)
    hours = own.join(staff.group_by("replication", "hour").agg(on=pl.all_horizontal(on)), on=["replication", "hour"])
    queued = col("queue") * col("length")
    stuck = ~col("on") & (col("rostered") > 0) & (col("busy") >= _FULL * col("rostered"))
    return hours.select((queued.filter(stuck).sum() / queued.sum()).fill_nan(0)).item()


def _operators(run: StoredRun, lab: str, machine: str, staff: pl.DataFrame) -> list[list[str]]:
    """For each person that it needs, the roles that would do. If the unit does not say, any of its staff."""
    if (operators := run.declared[lab].operators) is not None:
        return operators.get(machine, [])
    waits_for_staff = run.mean(lab, machine, "wait_staff")
    return [staff["resource"].unique().to_list()] if waits_for_staff and len(staff) else []
