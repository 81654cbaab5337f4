"""Fits a coarse lab to runs of a detailed one, and puts it in that lab's place. docs/coarse.md gives the method.

`calibrating.py` runs the detailed lab in the trials of `trials.py`, and `evidence.py` gathers their tables.
`grouping.py` finds the orders that fare alike, and `pathways.py` fits each group with `queues.py`, `slots.py`,
`quantiles.py` and `rejections.py`. `as_written.py` words the figures for `file.py`. Before a run, `lookup.py` finds a
lab's calibration, `substitution.py` swaps it in, with `holidays.py`, and `warnings.py` says where it may not hold.
"""
