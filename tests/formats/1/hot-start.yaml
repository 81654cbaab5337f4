format: 1
extends: histopathology
start: 2026-03-04 08:00
warm_up: 0
duration: 1 day
follow_up: 0
replications: 1
federates:
  histology: {hot_start: hot-start.csv}
