"""From the federates' records to a results folder.

`tables` turns one replication's records into tables, `figures` works out its figures from them, and `trends` how its
queues moved. `replication` adds the proof that nothing was lost, and `parts` packs all that for the way from a worker
to the disk. When every part is there, `folder` joins them, with the `summary` across replications, the `warnings` and
any `forecast`, and `destination` moves the whole into place. `results` reads a finished folder. Nothing here runs or
prints.
"""
