"""Studies: variants of one scenario, compared on the same specimens.

`file` has a study's keys, and `study` makes each variant a valid scenario, through `changes`, `demand`, `shifts` and
`poisson`. `running` runs them in stages until the `precision` is reached, and `variant_runs` holds what each gave.
`comparison` takes the differences from the baseline. `flattery` says which of them unfinished or rejected work could
explain, `fairness` acts on that, and `coarse_error` widens those of a coarse lab. `headlines` and `spelling` find the
figures to lead with, and `sentences` says what they show, on one `scale`.
`folder` stores it all, and `results` reads it again.
"""
