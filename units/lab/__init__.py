"""The lab objects that every unit shares.

Whatever queues is a `job`. A `pool` gives out its people or machines by rank, and a `crew` takes from several pools at
once. A `batcher` gathers jobs until a batch is due, `intake` makes that a load and claims a crew for it, and `machine`
sees it through an `instrument`. A `porter` carries batches between rooms. `calendar` lays rosters and hours out on the
clock, `opening` says when they are next open, `arrivals` draws Poisson times, and `randomness` has the named streams.
What happens goes into `records`, by way of a `meter` for each resource, a `ledger` for each table, and a `timesheet`.
"""
