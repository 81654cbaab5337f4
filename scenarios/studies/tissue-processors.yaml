format: 1
name: Tissue processors
question: How many tissue processors does the lab need, and should loads wait for 16:30?
notes:
  published: The release at 16:30 is from Chan et al., and their workbook lists five processors.
  assumed: >-
    That `daytime` starts a load as soon as it is full, at any hour that staff are on, and never starts a part-filled
    one. All other rules stay as in the paper.
scenario: histopathology
base: {duration: 4 weeks, follow_up: 10 days}
replications: 4

baseline: processors=7, runs=16:30
grid:
  processors: {key: federates.histology.machines.processor, values: [5, 6, 7, 8]}
  runs:
    levels:
      "16:30": {}
      daytime: {federates.histology.rules.release: never}

headline:
  - figure: histology/all/lab_turnaround
    label: Lab turnaround
    beside:
      - {figure: histology/urgent/lab_turnaround, label: urgent}
      - {figure: histology/all/within_7_days, label: reported in 7 days}
      - {figure: histology/processor/loads, label: loads}
      - {figure: histology/all/unfinished, label: unfinished}
