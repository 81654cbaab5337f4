# Figure 5 of Chan et al.: one more person in each role, in turn.
format: 1
name: Extra staff
question: Where in the histopathology lab does one more person help most?
notes:
  published: >-
    The experiment and the extra person's hours are those of Figure 5 in Chan et al.,
    "A Process Simulation Model for a Histopathology Laboratory".
scenario: histopathology
replications: 5

variants:
  booking_in:
    add_shift:
      histology.booking_in_staff: &day {days: mon-fri, from: "09:00", to: "17:00", breaks: ["12:30-13:30"]}
  bms:
    add_shift:
      histology.bms: *day
  cutup:
    add_shift:
      histology.cutup_assistant: *day
  processing:
    add_shift:
      histology.processing_staff: *day
  microtomy:
    add_shift:
      histology.microtomy_staff: *day
  staining:
    add_shift:
      histology.staining_staff: *day
  scanning:
    add_shift:
      histology.scanning_staff: *day
  qc:
    add_shift:
      histology.qc_staff: *day
  histopathologist:
    add_shift:
      histology.histopathologist: *day

headline:
  - figure: histology/all/lab_turnaround
    label: Lab turnaround
    beside:
      - {figure: histology/all/turnaround, label: to the report}
      - {figure: histology/all/within_7_days, label: reported in 7 days}
