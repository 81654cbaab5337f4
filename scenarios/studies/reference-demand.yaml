format: 1
name: Reference demand
question: How much more work from reference clients can the chemistry lab take before it misses its targets?
notes:
  published: The question is Case 2 of Hu and Heim, which gives no figures.
  assumed: >-
    Every figure but the Immulite's, as in the scenario chemistry. A section meets its targets if 95% of its tests do.
scenario: chemistry
replications: 5
seed: 1
base: {duration: 4 weeks}

baseline: demand=1, technologists=2
grid:
  demand: {key: scale_demand.requests.reference_clients, values: [1, 1.5, 2, 2.5, 3]}      # 1 is 350 tubes a week
  technologists: {key: federates.chemistry.staff.lcms_technologist.0.count, values: [2, 3]}   # LC/MS, on weekdays

headline:
  - figure: "chemistry/section: mass spectrometry/within_target"
    label: LC/MS tests within their targets
    better: higher
    target: 95%
    beside:
      - chemistry/vitamin_d/within_target
      - chemistry/lcms_1/utilisation
      - chemistry/lcms_technologist/utilisation
  - figure: "chemistry/section: elisa/within_target"
    label: ELISA tests within their targets
    better: higher
    target: 95%
  - figure: "chemistry/section: routine chemistry/within_target"
    label: Routine chemistry within its targets
    better: higher
    target: 95%
    beside: ["chemistry/section: immunoassay/within_target"]
