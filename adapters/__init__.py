"""Ways to write a federate: SimPy, Mesa and hierarchical control.

All three run on one `clock`, a SimPy environment on whole milliseconds, with the light events and processes of
`signals`. `simpy_federate` makes that clock a federate: it runs each granted window and packs the hand-offs.
`mesa_agents` puts Mesa agents on the clock, `stepping` calls a step-based model at a fixed interval, and `hccm` applies
a tree of rules as each instant settles. Nothing here knows of specimens or labs.
"""
