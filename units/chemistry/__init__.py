"""The chemistry lab: stations, and a catalogue of the tests that pass through them.

A scenario gives the stations (`layout`) and the tests (`catalogue`, with the user's own `columns`). `parameters` checks
them together, and `workloads` estimates loads from them. In a run, `unit` leads each tube along the `routes` of its
tests, as one `visit` to each station. A station at work is a `workplace`, of a type from `instruments`, `hybrid` or
`by_hand`.
"""
