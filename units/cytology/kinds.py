"""The kinds of activity in a pathologist's day, as the results spell them."""

DESK_WORK = ("report", "second opinion", "preparation", "training", "office work")
REPORT, SECOND_OPINION, PREPARATION, TRAINING, OFFICE_WORK = DESK_WORK
CALL_OUT, MEETING, CLINIC, TRAVEL = "call-out", "meeting", "clinic", "travel"
STAFF_MEETING, JOIN = "staff meeting", "join"
