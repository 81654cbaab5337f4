"""One module for each command, whose function `command` gives its arguments and its help.

Each imports its heavy libraries only when it runs, so that `labfed --help` stays quick.
"""
