# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: lab
unit: chemistry
scenario: One bench and a van
runs: 6
labfed: "1.0.0"
made_for: {lab: a529548f9e255f94, streams: dd46dcc1}
checksum: "1cb8fa941bb97744"
fit:
  checks:
    - {case: as the scenario, runs: 2, mean: [0.60127, 0.56763], p90: [1.0438, 1.0002], rejected: [0.0, 0.0]}
    - {case: demand -15%, runs: 1, mean: [0.60461, 0.64408], p90: [1.1253, 1.0331], rejected: [0.0, 0.0]}
    - {case: demand +15%, runs: 1, mean: [0.6072, 0.58908], p90: [1.1452, 1.1193], rejected: [0.0, 0.0]}
    - {case: other rounds, runs: 1, mean: [0.60122, 0.58526], p90: [1.0269, 1.0318], rejected: [0.0, 0.0]}
  demand: {all: [105.5, 160.0], routine: [97.5, 143.5], "test: tsh": [105.5, 160.0], urgent: [8.0, 19.5]}
  queues: {}
  pathways:
    - tests: [tsh]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      min_turnaround: 14 min
      slots:
        - until: "mon 16:15"
          counted_from: intake
          result: {
            0%: "-3.8 min", 19.5%: 0.5 min, 42.5%: 10.6 min, 73%: 18 min, 77.5%: 26.5 min, 100%: 75 min,
            }
        - until: "wed 12:15"
          counted_from: intake
          result: {0%: 16.5 min, 4.5%: 17 min, 9.5%: 21 min, 64%: 27.7 min, 89%: 37.3 min, 100%: 76.2 min}
        - until: "thu 13:00"
          counted_from: intake
          result: {
            0%: 21.4 min, 28%: 25.4 min, 37.5%: 33.7 min, 61.5%: 35.9 min, 78%: 57.5 min, 100%: 93.3 min,
            }
    - tests: [tsh]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      min_turnaround: 12 min
      slots:
        - until: "mon 10:30"
          counted_from: intake
          result: {0%: 11 min, 15%: 18.8 min, 72%: 28.2 min, 86%: 34.3 min, 97%: 46.9 min, 100%: 66.6 min}
        - until: "mon 12:15"
          counted_from: intake
          result: {0%: 15.5 min, 12%: 17.8 min, 61.5%: 29.7 min, 63.5%: 33 min, 93.5%: 47 min, 100%: 82.3 min}
        - until: "mon 13:30"
          counted_from: cut_off
          result: {
            0%: "-30.7 min", 0.5%: "-3.3 min", 17%: 14.4 min, 57%: 19.9 min, 98.5%: 32.3 min, 100%: 46.5 min,
            }
        - until: "mon 15:45"
          counted_from: intake
          result: {0%: 12.9 min, 7.5%: 20.4 min, 18%: 25.9 min, 49%: 30.1 min, 85%: 38.8 min, 100%: 76.7 min}
        - until: "tue 09:30"
          counted_from: intake
          result: {
            0%: 12.4 min, 10.5%: 12.9 min, 11.5%: 16.3 min, 72%: 26.6 min, 98.5%: 36.8 min, 100%: 52.2 min,
            }
        - until: "tue 12:15"
          counted_from: intake
          result: {
            0%: 14.5 min, 3%: 19.1 min, 15%: 21.9 min, 68.5%: 33.8 min, 91.5%: 46.5 min, 100%: 72.8 min,
            }
        - until: "tue 13:45"
          counted_from: cut_off
          result: {
            0%: "-17.1 min", 0.5%: "-2.7 min", 26.5%: 1.5 min, 53%: 6.5 min, 99%: 35.6 min, 100%: 38.8 min,
            }
        - until: "tue 16:00"
          counted_from: intake
          result: {
            0%: 13.6 min, 1.5%: 19.1 min, 35.5%: 22.2 min, 67.5%: 30.7 min, 91%: 44.9 min, 100%: 61.1 min,
            }
        - until: "wed 08:15"
          counted_from: intake
          result: {0%: 12.1 min, 56%: 17.6 min, 72%: 19.7 min, 74.5%: 26.4 min, 97%: 27.4 min, 100%: 46.2 min}
        - until: "wed 12:00"
          counted_from: intake
          result: {0%: 12 min, 7.5%: 18.7 min, 69%: 27.4 min, 76%: 36.5 min, 94.5%: 48.1 min, 100%: 59.6 min}
        - until: "wed 13:00"
          counted_from: intake
          result: {
            0%: 13.9 min, 3%: 49.2 min, 15%: 56.8 min, 34.5%: 61.1 min, 87.5%: 78.9 min, 100%: 85.2 min,
            }
        - until: "wed 15:45"
          counted_from: intake
          result: {0%: 19.3 min, 17.5%: 23.5 min, 19%: 25.5 min, 81%: 36.5 min, 92%: 46 min, 100%: 71 min}
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: 12.7 min, 10%: 18 min, 69%: 28 min, 76%: 32 min, 96.5%: 36.4 min, 100%: 47.3 min}
        - until: "thu 12:15"
          counted_from: intake
          result: {0%: 12.7 min, 1%: 18.5 min, 20%: 21 min, 74.5%: 34.3 min, 87%: 66 min, 100%: 115.3 min}
        - until: "thu 13:30"
          counted_from: cut_off
          result: {0%: 4.1 min, 1%: 11.1 min, 37.5%: 14 min, 68%: 21.4 min, 88%: 31 min, 100%: 51.3 min}
        - until: "fri 12:15"
          counted_from: intake
          result: {
            0%: 11.9 min, 14%: 18.9 min, 49.5%: 26.3 min, 77.5%: 33.8 min, 98%: 50.5 min, 100%: 62.8 min,
            }
        - until: "fri 13:30"
          counted_from: cut_off
          result: {0%: 0 min, 13%: 0 min, 14%: 9 min, 50.5%: 18.1 min, 77%: 22.1 min, 100%: 43.6 min}
parameters:
  staff:
    - {role: technologist, days: mon-fri, from: "08:00", to: "17:00", count: 2, breaks: "12:30-13:30"}
  stations:
    spin:
      type: batch
      batching: {min: 5, max: 15, max_wait: 8 min, wait_for_next: 5 min}
      staff: technologist
      load: "triangular(1, 2, 4) min"
      run: 10 min
    analyser: {type: single, count: 3, run: exponential(10) min}
  tests:
    tsh: {route: [spin, analyser], target: 4 h}
