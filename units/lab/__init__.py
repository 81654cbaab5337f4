"""The lab objects that every unit shares: pools, batchers, machines, runners and records."""
