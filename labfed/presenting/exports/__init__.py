"""Results in the forms that other tools read.

`export` chooses the `files` for a format, and `spreadsheets` and `event_logs` write them. Users' text stays text: a
cell that a spreadsheet would take for a formula is marked as text.
"""
