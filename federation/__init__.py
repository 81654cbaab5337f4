"""Time and hand-offs. Nothing here knows of hospitals.

`contract` says what a federate owes, and `topology` who may hand off to whom. `coordinator` decides how far each
federate may advance. It does no input or output, so two drivers can feed it: `inline` calls the federates in this
process, under a `watchdog`, and `networked` reaches them through a `hub`, with a `member` at each federate's end.
`processes` starts such members on this machine. `wire`, `sockets`, `keys` and `admission` are the messages, their
transport and who may join. A run keeps to its `limits`, and gives an `outcome` or one of the `errors`, whose
`tracebacks` show the model's own lines.
"""
