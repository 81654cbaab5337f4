"""The two ways a command fails."""


class InputError(Exception):
    """Bad input (exit status 2). Each line says where, what and how to mend it."""


class RunError(Exception):
    """A run that failed (exit status 1). The message names the federate and the cause."""
