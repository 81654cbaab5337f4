# Figure 5 of Chan et al.: one more person in each role, in turn.
format: 1
name: Extra staff
question: Where in the histopathology lab does one more person help most?
notes:
  published: >-
    The experiment and the extra person's hours are those of Figure 5 in Chan et al.,
    "A Process Simulation Model for a Histopathology Laboratory".
  assumed: The costs, which are round figures for employing one person for a year. Put in your own.
scenario: histopathology
replications: 5
cost_unit: £ a year

variants:
  booking_in:
    cost: 30000
    add_shift:
      histology.booking_in_staff: &day {days: mon-fri, from: "09:00", to: "17:00", breaks: ["12:30-13:30"]}
  bms:
    cost: 55000
    add_shift:
      histology.bms: *day
  cutup:
    cost: 34000
    add_shift:
      histology.cutup_assistant: *day
  processing:
    cost: 36000
    add_shift:
      histology.processing_staff: *day
  microtomy:
    cost: 45000
    add_shift:
      histology.microtomy_staff: *day
  staining:
    cost: 36000
    add_shift:
      histology.staining_staff: *day
  scanning:
    cost: 32000
    add_shift:
      histology.scanning_staff: *day
  qc:
    cost: 48000
    add_shift:
      histology.qc_staff: *day
  histopathologist:
    cost: 150000
    add_shift:
      histology.histopathologist: *day

headline:
  - figure: histology/all/lab_turnaround
    label: Lab turnaround
    beside:
      - {figure: histology/all/turnaround, label: to the report}
      - {figure: histology/all/within_7_days, label: reported in 7 days}
