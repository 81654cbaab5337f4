"""Exports of a laboratory information system (LIS), of up to millions of rows.

`specimens.py` is the way in. It has `columns.py` decide which column holds what, `text.py` load those columns and
`times.py` read the times, then gives each row its fate and merges the rows into specimens. `inlining.py` writes them
into a scenario. The work is done on whole columns, in Polars.
"""
