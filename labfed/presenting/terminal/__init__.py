"""What the commands show in a terminal.

`console` prints text and tables, and `progress` shows long waits. The others each draw one command's outcome: `summary`
a run's findings, `comparison` a study's, and `check` and `fit` those of their commands.
"""
