"""Pathologists who report samples between call-outs, meetings, clinics and teaching.

It is a model of hierarchical control. `people` has the pathologists and what is asked of them, of the `kinds` listed.
`bookings` fills their diaries before the run, `unit` files each request when its time comes, and `rules` says who does
what next. `figures` keeps the results. A scenario's keys are in `description`; `parameters` checks them, and
`workloads` estimates loads from them.
"""
