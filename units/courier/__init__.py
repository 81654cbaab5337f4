"""Vans that fetch specimens from sites and bring them to labs.

Specimens wait on the shelf of a `site`. Each round's `dispatcher` watches its sites and the calendar, and places an
order with a `garage` when the round's `policy` says so. The garage gives the order a `van` and a driver. The van
drives a `trip` over the `roads`, and writes its hours, distance and cost in the `logbook`.
"""
