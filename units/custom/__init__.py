"""What a user's own unit is built on: the kernel's objects, behind an interface that is hard to misuse.

`unit` is `labfed.Unit`. Its staff and machines are in `work`, and it uses a `specimen`, `records` and `rows` that check
each value as it is given. `static_checks` reads the user's class when the scenario is loaded, and `runtime_checks`
watches it run. `stepped` wraps a plain Mesa model as such a unit.
"""
