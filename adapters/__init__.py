"""Ways to write a federate: SimPy, Mesa and hierarchical control."""
