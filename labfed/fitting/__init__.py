"""Models from data.

`lis/` fits a starting scenario to a laboratory export, and `workbook/` imports a histopathology lab from a parameter
workbook. `calibration/` fits a coarse lab to runs of a detailed one, and `replaying.py` takes an earlier run's
hand-offs. `preparing.py` uses those two to make a scenario complete before it runs.
"""
