"""A histopathology laboratory: nine stages from reception to the report.

`steps` names the stages and their steps, and `unit` does each. `cases` draws all that belongs to a specimen, and
`floor` sets up the people, the runners and a `machine_queue` for each program. A scenario gives the `figures`, the
`rules` and any `starts`; `parameters` checks them, and `workloads` estimates loads from them. A run may begin with a
`hot_start`, whose gaps `missing` and `history` fill in, or with steps in `isolation`. `end_state` lists those still in
the lab at the end, as the hot start of another run.
"""
