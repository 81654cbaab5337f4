# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: chemistry
unit: chemistry
scenario: LC/MS bench
runs: 18
labfed: "1.0.0"
made_for: {lab: "41eb950c02243ee2", streams: d7e9a767}
checksum: "80bcb2c3859b3885"
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [49.244, 49.383], p90: [95.739, 96.097], rejected: [0.0, 0.0]}
    - {case: demand -15%, runs: 2, mean: [48.55, 49.25], p90: [95.764, 96.495], rejected: [0.0, 0.0]}
    - {case: demand +15%, runs: 2, mean: [50.842, 50.31], p90: [96.324, 96.454], rejected: [0.0, 0.0]}
    - {case: other rounds, runs: 2, mean: [50.042, 50.335], p90: [94.564, 95.071], rejected: [0.0, 0.0]}
  demand:
    all: [408.0, 632.6]
    routine: [408.0, 632.6]
    "test: acylcarnitines": [55.6, 90.9]
    "test: antifungals": [28.6, 45.6]
    "test: methylmalonate": [31.2, 50.2]
    "test: steroids": [46.1, 78.2]
    "test: tacrolimus": [83.0, 138.2]
    "test: vitamin_d": [155.5, 240.9]
  queues:
    queue_1: {capacity: 97.1/week, tests: [acylcarnitines]}
    queue_2: {capacity: 45.6/week, tests: [antifungals]}
    queue_3: {capacity: 54.8/week, tests: [methylmalonate]}
    queue_4: {capacity: 89.5/week, tests: [steroids]}
    queue_5:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 216/week
      tests: [tacrolimus]
    queue_6: {capacity: 631/week}
    queue_7: {capacity: 277/week, tests: [vitamin_d]}
  pathways:
    - tests: [acylcarnitines]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "08:00", to: "17:30"}
      backlog: {queue_1: 0.0855}
      min_turnaround: 4.05 h
      slots:
        - until: "tue 08:00"
          counted_from: intake
          result: {0%: 3.14 h, 25%: 6.58 h, 37.5%: 8.01 h, 86.5%: 10.28 h, 98%: 12.7 h, 100%: 15.34 h}
        - until: "wed 02:30"
          counted_from: cut_off
          result: {0%: 10.68 h, 7%: 11.64 h, 24%: 12.11 h, 94%: 12.96 h, 99%: 13.09 h, 100%: 18.75 h}
        - until: "thu 08:00"
          counted_from: cut_off
          result: {0%: 2.05 h, 3.5%: 2.86 h, 11%: 3.09 h, 87%: 4.36 h, 97%: 4.93 h, 100%: 7.73 h}
        - until: "fri 06:15"
          counted_from: cut_off
          result: {0%: 9.45 h, 4%: 10.8 h, 20%: 12.15 h, 31%: 14.4 h, 85.5%: 16.22 h, 100%: 17.41 h}
        - until: "sat 11:15"
          counted_from: cut_off
          result: {0%: 101.7 min, 20%: 3.26 h, 24%: 4.93 h, 42.5%: 6.41 h, 91%: 7.98 h, 100%: 10.56 h}
    - tests: [antifungals]
      priorities: [routine]
      hours:
        - {days: mon, from: "09:30", to: "16:30"}
        - {days: thu, from: "09:30", to: "16:30"}
      backlog: {queue_2: 0.0198}
      min_turnaround: 2.73 h
      slots:
        - until: "mon 08:00"
          counted_from: intake
          result: {0%: 24.2 min, 4%: 50 min, 24%: 67.7 min, 90%: 111.6 min, 97%: 117.6 min, 100%: 3.98 h}
        - until: "tue 06:30"
          counted_from: cut_off
          result: {0%: 11.4 min, 1.5%: 28.2 min, 13%: 51.7 min, 83.5%: 85.7 min, 97%: 103.4 min, 100%: 5.58 h}
        - until: "tue 20:00"
          counted_from: intake
          result: {0%: 32.6 min, 4%: 48.8 min, 13%: 58.2 min, 87%: 110.2 min, 96.5%: 2.08 h, 100%: 6.83 h}
        - until: "thu 08:00"
          counted_from: intake
          result: {0%: 48.6 min, 4%: 78.4 min, 21%: 96.8 min, 91.5%: 2.4 h, 95.5%: 2.4 h, 100%: 6.7 h}
        - until: "fri 05:15"
          counted_from: cut_off
          result: {
            0%: "-46 min", 1.5%: 6.4 min, 28%: 30.5 min, 83%: 49.3 min, 96.5%: 62.5 min, 100%: 77.2 min,
            }
        - until: "fri 20:00"
          counted_from: intake
          result: {
            0%: "-31.8 min", 3%: 13.7 min, 12%: 24.3 min, 84.5%: 56.9 min, 97.5%: 66 min, 100%: 86.5 min,
            }
        - until: "sun 03:45"
          counted_from: intake
          result: {0%: 3 min, 3.5%: 36.3 min, 10.5%: 45.7 min, 85%: 81.4 min, 97.5%: 98 min, 100%: 2.44 h}
    - tests: [methylmalonate]
      priorities: [routine]
      hours:
        - {days: wed-thu, from: "08:00", to: "17:30"}
      backlog: {queue_3: 0.0551}
      min_turnaround: 6.52 h
      slots:
        - until: "wed 08:00"
          counted_from: intake
          result: {0%: 3.47 h, 2%: 4.06 h, 14%: 5.07 h, 79%: 6.24 h, 94.5%: 11.23 h, 100%: 15.62 h}
        - until: "thu 17:15"
          counted_from: cut_off
          result: {0%: 50.9 min, 6.5%: 118.9 min, 28.5%: 2.71 h, 81%: 3.4 h, 86%: 6.71 h, 100%: 10.44 h}
        - until: "sat 16:30"
          counted_from: intake
          result: {0%: 2.03 h, 8%: 2.93 h, 26.5%: 3.52 h, 76.5%: 4.45 h, 83%: 5.78 h, 100%: 11.84 h}
    - tests: [steroids]
      priorities: [routine]
      hours:
        - {days: mon-wed, from: "08:00", to: "17:00"}
        - {days: fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "12:00"}
      backlog: {queue_4: 0.0773}
      min_turnaround: 4.77 h
      slots:
        - until: "mon 11:30"
          counted_from: cut_off
          result: {0%: 8.75 h, 10.5%: 9.36 h, 54%: 10.41 h, 75.5%: 13.17 h, 95.5%: 14.79 h, 100%: 16.91 h}
        - until: "tue 08:00"
          counted_from: cut_off
          result: {0%: 3.79 h, 20.5%: 4.87 h, 25.5%: 5.69 h, 65.5%: 7.45 h, 93.5%: 10.01 h, 100%: 12.95 h}
        - until: "wed 04:15"
          counted_from: cut_off
          result: {0%: 10.27 h, 9%: 11.04 h, 22.5%: 11.19 h, 89.5%: 11.74 h, 96.5%: 11.74 h, 100%: 21.81 h}
        - until: "thu 01:15"
          counted_from: cut_off
          result: {0%: 2.33 h, 12.5%: 2.88 h, 67.5%: 3.79 h, 96%: 5.3 h, 98%: 5.58 h, 100%: 16.11 h}
        - until: "fri 08:00"
          counted_from: intake
          result: {0%: 2.9 h, 20%: 4.63 h, 41%: 5.67 h, 94%: 6.34 h, 98%: 7.2 h, 100%: 18.46 h}
        - until: "fri 18:30"
          counted_from: cut_off
          result: {0%: 10.48 h, 3.5%: 12.2 h, 24%: 13.37 h, 70.5%: 13.86 h, 73%: 16.26 h, 100%: 18.5 h}
        - until: "sun 04:00"
          counted_from: cut_off
          result: {0%: 9.97 h, 4.5%: 11.37 h, 15%: 11.77 h, 72.5%: 13.37 h, 98%: 17.74 h, 100%: 18.13 h}
    - tests: [tacrolimus]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "08:00", to: "16:00"}
        - {days: sat, from: "12:00", to: "14:30"}
      backlog: {queue_5: 0.228, queue_6: 0.0171}
      min_turnaround: 105 min
      slots:
        - until: "mon 11:00"
          counted_from: cut_off
          result: {0%: 109.3 min, 2%: 2.19 h, 13.5%: 2.39 h, 67%: 2.81 h, 95.5%: 3.36 h, 100%: 3.93 h}
        - until: "mon 14:15"
          counted_from: cut_off
          result: {0%: 5.09 h, 9%: 5.64 h, 17%: 5.83 h, 36.5%: 6.6 h, 95.5%: 7.23 h, 100%: 11.07 h}
        - until: "tue 11:00"
          counted_from: cut_off
          result: {0%: 59.2 min, 6.5%: 2.1 h, 18%: 2.3 h, 72%: 2.6 h, 96%: 2.78 h, 100%: 6.56 h}
        - until: "wed 11:00"
          counted_from: cut_off
          result: {0%: 79.3 min, 5.5%: 91.6 min, 8.5%: 2.31 h, 17.5%: 2.46 h, 76%: 2.68 h, 100%: 3.31 h}
        - until: "thu 11:00"
          counted_from: cut_off
          result: {0%: 82.3 min, 4.5%: 91 min, 6.5%: 2.32 h, 84.5%: 2.8 h, 95.5%: 3.13 h, 100%: 5.21 h}
        - until: "fri 04:45"
          counted_from: cut_off
          result: {0%: 4.23 h, 10.5%: 4.57 h, 13.5%: 5.27 h, 25.5%: 5.43 h, 88%: 5.75 h, 100%: 5.94 h}
        - until: "fri 11:00"
          counted_from: cut_off
          result: {0%: 82.8 min, 1%: 2.39 h, 6.5%: 2.51 h, 27.5%: 2.75 h, 75%: 3.03 h, 100%: 3.32 h}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {0%: 9.5 min, 4%: 24.1 min, 12%: 30.5 min, 85%: 56.9 min, 97%: 69.5 min, 100%: 100.4 min}
    - tests: [vitamin_d]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:00", to: "14:00"}
      backlog: {queue_7: 0.135}
      min_turnaround: 3.75 h
      slots:
        - until: "mon 08:00"
          counted_from: cut_off
          result: {0%: 3.63 h, 5%: 5.78 h, 15%: 6.26 h, 82%: 7.39 h, 95%: 8.3 h, 100%: 10.38 h}
        - until: "mon 21:45"
          counted_from: cut_off
          result: {0%: 13.18 h, 5%: 13.57 h, 13.5%: 16.51 h, 75%: 17.74 h, 92.5%: 18.01 h, 100%: 21.36 h}
        - until: "wed 08:00"
          counted_from: cut_off
          result: {0%: 5.85 h, 0.5%: 6 h, 14%: 8.73 h, 27.5%: 9.47 h, 94.5%: 10.39 h, 100%: 15.19 h}
        - until: "wed 12:30"
          counted_from: cut_off
          result: {0%: 16.35 h, 4%: 17.32 h, 22%: 17.72 h, 89.5%: 18.37 h, 93.5%: 18.51 h, 100%: 19.72 h}
        - until: "thu 01:15"
          counted_from: cut_off
          result: {0%: 11.74 h, 4%: 12.78 h, 44.5%: 14.1 h, 92.5%: 14.62 h, 100%: 14.97 h}
        - until: "thu 14:15"
          counted_from: cut_off
          result: {0%: 7.42 h, 1.5%: 9.01 h, 13%: 9.52 h, 68.5%: 10.17 h, 90.5%: 10.52 h, 100%: 11.14 h}
        - until: "fri 08:00"
          counted_from: cut_off
          result: {0%: 4.98 h, 2%: 6 h, 14.5%: 6.65 h, 70.5%: 7.81 h, 93.5%: 8.94 h, 100%: 10.74 h}
        - until: "sat 02:30"
          counted_from: cut_off
          result: {0%: 5.13 h, 3.5%: 6.47 h, 15%: 6.93 h, 58.5%: 7.68 h, 95.5%: 8.83 h, 100%: 9.06 h}
parameters:
  staff:
    lcms_technologist:
      - {days: mon-fri, from: "08:00", to: "17:00", count: 2, breaks: ["12:30-13:30"]}
      - {days: sat, from: "10:30", to: "15:30", count: 1}
  benches: {fume_hood: 2}
  stations:
    fridge:
      type: storage
      orders:
        - {days: mon-sat, at: "08:00", tests: [acylcarnitines, antifungals, methylmalonate, steroids, vitamin_d]}
        - {days: mon-sat, at: "11:00", tests: [tacrolimus]}
    extraction:
      type: manual
      staff: lcms_technologist
      bench: fume_hood
      batching: {max: 80}
      mix_tests: false
      hands_on: "triangular(25, 35, 50) min"
      per_specimen: 1 min
      hands_off: 30 min
    lcms_1:
      type: rack
      staff: lcms_technologist
      batching: {max: 80}
      mix_tests: false
      load: "triangular(15, 20, 30) min"
      unload: 5 min
      verify: "triangular(0.5, 1.5, 3) min"
      report: 30 s
      maintenance: {days: mon-fri, at: "08:00", time: 10 min, controls: 30 min}
      breakdowns: {between: exponential(60) days, repair: "lognormal(8, 6) h"}
    lcms_2:
      batching: {max: 48}
      type: rack
      staff: lcms_technologist
      mix_tests: false
      load: "triangular(15, 20, 30) min"
      unload: 5 min
      verify: "triangular(0.5, 1.5, 3) min"
      report: 30 s
      maintenance: {days: mon-fri, at: "08:00", time: 10 min, controls: 30 min}
      breakdowns: {between: exponential(60) days, repair: "lognormal(8, 6) h"}
    lcms_3:
      batching: {max: 24}
      type: rack
      staff: lcms_technologist
      mix_tests: false
      load: "triangular(15, 20, 30) min"
      unload: 5 min
      verify: "triangular(0.5, 1.5, 3) min"
      report: 30 s
      maintenance: {days: mon-fri, at: "08:00", time: 10 min, controls: 30 min}
      breakdowns: {between: exponential(60) days, repair: "lognormal(8, 6) h"}
  tests:
    - {test: vitamin_d, route: "fridge > extraction > lcms_1", days: mon wed fri, target: 4 days, lcms_1_run: 5 min, purpose: nutrition}
    - {test: methylmalonate, route: "fridge > extraction > lcms_1", days: wed, target: 8 days, lcms_1_run: 4 min, extraction_hands_off: 60 min, purpose: metabolic}
    - {test: tacrolimus, route: "fridge > extraction > lcms_2", days: mon-sat, target: 2 days, lcms_2_run: 2.5 min, extraction_hands_off: 15 min, purpose: drug monitoring}
    - {test: antifungals, route: "fridge > extraction > lcms_2", days: mon thu, target: 4 days, lcms_2_run: 4 min, extraction_hands_off: 15 min, purpose: drug monitoring}
    - {test: acylcarnitines, route: "fridge > extraction > lcms_3", days: tue thu, target: 6 days, lcms_3_run: 3 min, purpose: metabolic}
    - {test: steroids, route: "fridge > extraction > lcms_3", days: tue fri, target: 5 days, lcms_3_run: 6 min, purpose: endocrine}
