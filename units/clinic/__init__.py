"""An occupational-health clinic: people queue for shots and blood draws, and may be recalled.

`arrivals` says who comes when, within the clinic's `hours`, and `visitor` takes each along one of the `routes` through
the `premises`. There they wait in `queues` for the people of `staffing`, who may stay after closing. `unit` joins these
and sends the tubes off, and `register` keeps the figures. A scenario's keys are in `description`; `parameters` checks
them, and `workloads` estimates loads from them.
"""
