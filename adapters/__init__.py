"""Ways to write a federate: SimPy, Mesa and hierarchical control.

All three run on one `scheduler`, an event heap on whole milliseconds, with the light events and processes of `signals`.
`clock` is the SimPy environment that schedules into it. `simpy_federate` makes those a federate: it runs each granted
window, with its `hand_offs`. `mesa_agents` puts Mesa agents on the clock, `stepping` calls a step-based model at a
fixed interval, and `hccm` applies a tree of rules as each instant settles. Nothing here knows of specimens or labs.

This is the lowest package with `compiled` modules, so it decides for all of them whether they are used.
"""

from adapters import compiled

IS_COMPILED = compiled.choose()
