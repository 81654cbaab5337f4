# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: lab
unit: chemistry
scenario: Patient transit
runs: 18
labfed: "1.0.0"
made_for: {lab: a66e26d54144a536, streams: "3fcab15a"}
checksum: "1c6c5cce3201a5b2"
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [0.20219, 0.20275], p90: [0.2, 0.202], rejected: [0.0, 0.0]}
    - {case: demand -15%, runs: 2, mean: [0.20424, 0.20443], p90: [0.2, 0.2225], rejected: [0.0, 0.0]}
    - {case: demand +15%, runs: 2, mean: [0.2031, 0.20344], p90: [0.2, 0.21441], rejected: [0.0, 0.0]}
    - {case: other rounds, runs: 2, mean: [0.28143, 0.29885], p90: [0.5, 0.40643], rejected: [0.0, 0.0]}
  demand: {all: [49.5, 87.0], routine: [46.5, 77.0], "test: electrolytes": [49.5, 87.0], urgent: [3.0, 10.5]}
  queues:
    queue_1: {capacity: 278/week, priorities: [urgent]}
    queue_2: {capacity: 2270/week}
  pathways:
    - tests: [electrolytes]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "00:00", to: "24:00"}
        - {days: sat, from: "07:30", to: "18:00"}
        - {days: sun, from: "07:30", to: "19:30"}
      backlog: {queue_1: 0.0856}
      min_turnaround: 12 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 8.1 min, 3%: 8.3 min, 6%: 9 min, 10%: 11.4 min, 98.5%: 11.4 min, 100%: 16.5 min}
    - tests: [electrolytes]
      priorities: [routine]
      backlog: {queue_2: 1.2}
      min_turnaround: 12 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 3 min, 5.5%: 3 min, 9.5%: 7.4 min, 10%: 8.4 min, 95.5%: 8.4 min, 100%: 13.9 min}
parameters:
  stations:
    analyser: {type: single, count: 2, run: 12 min}
  tests:
    electrolytes: {route: [analyser], target: 90 min}
