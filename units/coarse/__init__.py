"""A lab with no stages: written from a few figures, or fitted to a detailed lab.

`unit` gathers arrivals into the arrays of `flow`, and has their results worked out by `by_hand` or by `calibrated`.
`parameters` has the keys that people write, and `fit_parameters` those that a calibration writes. Both may give a time
by its `quantiles`. `demand_range` warns when a run asks for more or less than the calibration met.
"""
