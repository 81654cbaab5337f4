"""Vans that fetch specimens from sites and bring them to labs.

Specimens wait on the shelf of a `site`. Each round's `dispatcher` watches its sites and the calendar, and places an
order with a `garage` when the round's `policy` says so. The garage gives the order a `van` and a driver. The van
drives an `itinerary` over the `roads`, and writes its hours, distance and cost in the `logbook`. `unit` joins these.
A scenario's keys are in `description`; `parameters` checks them, and `workloads` estimates loads from them.
"""
