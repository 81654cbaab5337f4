"""From a laboratory export to a starting scenario.

`fit.py` is the way in. `periods.py` keeps the last days back. `demand.py` fits each site's rates and mixes to the rest,
and `turnaround.py` a coarse lab. `comparison.py` runs the result over the days kept back, and `files.py` writes it out.
`example.py` makes up an export to try this on.
"""
