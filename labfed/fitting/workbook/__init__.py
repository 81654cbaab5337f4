"""The parameter workbook of Chan and Moretti, turned into a scenario.

`importing.py` builds the scenario, and `lab.py` says which cell gives each figure of its lab. They find tables through
`book.py`, and read them with `values.py` and `weekly_grids.py`. Reading a cell (`cells.py`) marks it as used, so the
figures that the scenario lacks can be listed.
"""
