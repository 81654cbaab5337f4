# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: chemistry
unit: chemistry
scenario: Flu and TB campaign
runs: 18
labfed: "1.0.0"
made_for: {lab: "32dd45f27c89625c", streams: "2763a606"}
checksum: "818df7bca9918f71"
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [34.08, 33.748], p90: [95.738, 95.361], rejected: [0.0, 3.5]}
    - {case: demand -15%, runs: 2, mean: [31.582, 32.575], p90: [93.343, 93.55], rejected: [0.0, 6.0]}
    - {case: demand +15%, runs: 2, mean: [37.418, 37.414], p90: [106.48, 107.39], rejected: [0.0, 4.5]}
    - {case: other rounds, runs: 2, mean: [37.688, 37.045], p90: [97.166, 96.702], rejected: [407.0, 434.0]}
  demand:
    all: [1385.0, 2112.5]
    routine: [1344.0, 2054.2]
    "test: acylcarnitines": [55.0, 88.2]
    "test: antifungals": [26.5, 45.5]
    "test: calprotectin": [26.0, 48.2]
    "test: coeliac": [46.0, 73.5]
    "test: cortisol": [17.8, 32.2]
    "test: crp": [70.5, 115.5]
    "test: electrolytes": [376.0, 577.5]
    "test: ferritin": [52.2, 84.2]
    "test: igf_1": [36.2, 56.0]
    "test: liver": [104.8, 169.0]
    "test: methylmalonate": [31.2, 57.2]
    "test: osmolality": [14.0, 26.2]
    "test: steroids": [47.5, 82.5]
    "test: sweat_chloride": [6.2, 13.5]
    "test: tacrolimus": [87.8, 141.2]
    "test: tb": [301.8, 459.5]
    "test: thyroid": [111.8, 178.0]
    "test: vitamin_d": [160.2, 239.5]
    urgent: [41.0, 61.5]
  queues:
    queue_1: {capacity: 90.9/week, tests: [acylcarnitines]}
    queue_2: {capacity: 86.6/week, tests: [acylcarnitines]}
    queue_3:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 106/week
      tests: [acylcarnitines]
    queue_4: {capacity: 8700/week}
    queue_5:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 57.3/week
      tests: [antifungals]
    queue_6: {capacity: 85.9/week, tests: [antifungals]}
    queue_7: {capacity: 4350/week}
    queue_8: {capacity: 41.9/week, tests: [antifungals]}
    queue_9: {capacity: 60.7/week, tests: [calprotectin]}
    queue_10:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 38.7/week
      tests: [calprotectin]
    queue_11: {capacity: 65.1/week, tests: [coeliac]}
    queue_12: {capacity: 153/week, tests: [coeliac]}
    queue_13:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 2290/week
    queue_14: {capacity: 174000/week}
    queue_15: {capacity: 14500/week}
    queue_16: {capacity: 58000/week}
    queue_17: {capacity: 3190/week, tests: [crp]}
    queue_18: {capacity: 1670/week, priorities: [urgent]}
    queue_19: {capacity: 2350/week, tests: [electrolytes]}
    queue_20: {capacity: 29000/week}
    queue_21: {capacity: 1850/week}
    queue_22: {capacity: 4550/week, tests: [liver]}
    queue_23: {capacity: 45/week, tests: [methylmalonate]}
    queue_24: {capacity: 2900/week}
    queue_25: {capacity: 58.2/week, priorities: [urgent]}
    queue_26: {capacity: 105/week, tests: [steroids]}
    queue_27:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 76.9/week
      tests: [steroids]
    queue_28:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 4350/week
    queue_29:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 31/week
      tests: [sweat_chloride]
    queue_30:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 8700/week
    queue_31:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 539/week
      tests: [tacrolimus]
    queue_32: {capacity: 154/week, tests: [tacrolimus]}
    queue_33:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 29000/week
    queue_34: {capacity: 430/week, tests: [tb]}
    queue_35:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 2120/week
    queue_36: {capacity: 3480/week}
    queue_37: {capacity: 323/week, tests: [vitamin_d]}
  pathways:
    - tests: [acylcarnitines]
      priorities: [urgent]
      hours:
        - {days: tue, from: "09:30", to: "15:00"}
        - {days: thu, from: "09:30", to: "15:00"}
      intake: queue_1
      min_turnaround: 3.07 h
      slots:
        - until: "mon 09:30"
          counted_from: intake
          result: {0%: 50.7 min, 6%: 50.7 min, 8.5%: 3.5 h, 11%: 4.35 h, 90%: 4.6 h, 100%: 4.74 h}
        - until: "tue 17:30"
          counted_from: cut_off
          result: {
            0%: "-5.12 h", 9%: "-4.68 h", 23%: "-4.65 h", 25.5%: "-112.3 min", 36%: "-76.6 min", 100%: "-47.9 min",
            }
        - until: "thu 10:00"
          counted_from: intake
          result: {
            0%: 25.6 min, 2%: 26.1 min, 12.5%: 35.7 min, 52.5%: 41.6 min, 87.5%: 53.4 min, 100%: 61.9 min,
            }
        - until: "fri 09:15"
          counted_from: cut_off
          result: {
            0%: "-9.3 h", 30.5%: "-9.04 h", 31.5%: "-3.7 h", 49%: "-3.5 h", 53%: 2.8 min, 100%: 18.2 min,
            }
        - until: "sat 19:00"
          counted_from: intake
          result: {0%: 59.7 min, 21.5%: 83.2 min, 27%: 4.02 h, 35.5%: 4.66 h, 100%: 4.93 h}
    - tests: [acylcarnitines]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "08:00", to: "17:30"}
      backlog: {queue_2: 0.0442, queue_3: 0.358}
      min_turnaround: 4 h
      slots:
        - until: "mon 08:30"
          counted_from: intake
          result: {0%: 2.03 h, 1%: 2.59 h, 12.5%: 5.62 h, 37.5%: 7.22 h, 84%: 8.77 h, 100%: 11.08 h}
        - until: "mon 13:45"
          counted_from: intake
          result: {0%: 2.76 h, 4%: 5.93 h, 28%: 7.75 h, 80%: 9.44 h, 89.5%: 10.37 h, 100%: 13.18 h}
        - until: "tue 07:30"
          counted_from: intake
          result: {0%: 3.13 h, 3%: 5.93 h, 21.5%: 7.8 h, 79.5%: 10.01 h, 96.5%: 12.57 h, 100%: 14.6 h}
        - until: "wed 09:00"
          counted_from: cut_off
          result: {0%: "-7.8 h", 0.5%: 9.43 h, 12%: 10.59 h, 89%: 11.77 h, 96%: 12.75 h, 100%: 16.45 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 45.9 min, 2%: 2.5 h, 10.5%: 2.79 h, 78.5%: 3.95 h, 98%: 5.42 h, 100%: 15.41 h}
        - until: "fri 10:00"
          counted_from: cut_off
          result: {0%: 7.22 h, 2%: 9.33 h, 19%: 10.45 h, 32%: 12.68 h, 93%: 13.8 h, 100%: 14.67 h}
        - until: "fri 23:15"
          counted_from: cut_off
          result: {0%: 80.5 min, 3.5%: 2.67 h, 17%: 3.57 h, 22%: 5.8 h, 72%: 6.9 h, 100%: 10.53 h}
    - tests: [antifungals]
      priorities: [urgent]
      hours:
        - {days: mon, from: "09:00", to: "10:30"}
        - {days: thu, from: "09:00", to: "10:30"}
      intake: queue_4
      backlog: {queue_5: 0.0683, queue_6: 0.0264}
      min_turnaround: 2.27 h
      slots:
        - until: "mon 07:30"
          counted_from: intake
          result: {
            0%: 21.3 min, 8.5%: 28.5 min, 15.5%: 31.2 min, 42.5%: 39.3 min, 91.5%: 47.7 min, 100%: 56.2 min,
            }
        - until: "tue 20:30"
          counted_from: cut_off
          result: {0%: 20.3 min, 5%: 21.7 min, 17%: 33 min, 62%: 44.7 min, 90.5%: 56.5 min, 100%: 72.2 min}
        - until: "thu 07:45"
          counted_from: intake
          result: {0%: 4.9 min, 9.5%: 16.1 min, 27%: 21.7 min, 58.5%: 33.8 min, 90.5%: 40 min, 100%: 54.3 min}
        - until: "sat 13:00"
          counted_from: cut_off
          result: {
            0%: "-0.3 min", 1.5%: 30.4 min, 31.5%: 33.6 min, 44.5%: 39.6 min, 98%: 56.4 min, 100%: 61 min,
            }
    - tests: [antifungals]
      priorities: [routine]
      hours:
        - {days: mon, from: "09:30", to: "14:00"}
        - {days: thu, from: "09:30", to: "14:00"}
      intake: queue_7
      backlog: {queue_8: 0.00877}
      min_turnaround: 4.1 h
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {
            0%: 41.9 min, 10.5%: 57.3 min, 23.5%: 67.2 min, 84%: 99.8 min, 98.5%: 111.5 min, 100%: 2.08 h,
            }
        - until: "mon 08:30"
          counted_from: intake
          result: {0%: 17 min, 16%: 24.4 min, 22%: 41.7 min, 82.5%: 74.4 min, 83.5%: 4.39 h, 100%: 5.49 h}
        - until: "mon 16:15"
          counted_from: cut_off
          result: {0%: 0.9 min, 42%: 39.6 min, 48.5%: 50.9 min, 81%: 75.2 min, 94%: 89.8 min, 100%: 2.43 h}
        - until: "tue 14:45"
          counted_from: intake
          result: {0%: 7.6 min, 8.5%: 23.5 min, 34%: 51.7 min, 49.5%: 62.3 min, 76%: 83.2 min, 100%: 2.41 h}
        - until: "wed 12:15"
          counted_from: intake
          result: {0%: 20.6 min, 6.5%: 34.3 min, 56%: 92.3 min, 71%: 111.4 min, 98.5%: 2.48 h, 100%: 3.37 h}
        - until: "wed 21:45"
          counted_from: intake
          result: {0%: 28.8 min, 5.5%: 56.6 min, 27%: 66.6 min, 55%: 120 min, 96.5%: 2.5 h, 100%: 3.53 h}
        - until: "thu 07:45"
          counted_from: intake
          result: {0%: 36.7 min, 8%: 69.7 min, 21.5%: 90.8 min, 41%: 2.28 h, 92.5%: 2.65 h, 100%: 3.97 h}
        - until: "fri 01:00"
          counted_from: cut_off
          result: {0%: "-24.9 min", 2.5%: 3 min, 22%: 14 min, 78%: 30.5 min, 94%: 39.5 min, 100%: 49.5 min}
        - until: "fri 21:30"
          counted_from: intake
          result: {0%: "-9.4 min", 2%: 22.2 min, 17.5%: 32.9 min, 76.5%: 53.6 min, 100%: 70 min}
        - until: "sat 23:00"
          counted_from: intake
          result: {0%: 11.7 min, 2%: 33.1 min, 11%: 44.7 min, 69%: 69.9 min, 96.5%: 85.8 min, 100%: 92.8 min}
    - tests: [calprotectin]
      priorities: [routine]
      hours:
        - {days: mon-tue, from: "07:30", to: "17:30"}
        - {days: thu-fri, from: "07:30", to: "17:30"}
      backlog: {queue_9: 0.0342, queue_10: 0.0211}
      min_turnaround: 10.67 h
      slots:
        - until: "mon 09:00"
          counted_from: intake
          result: {0%: 7.72 h, 5.5%: 9.48 h, 6.5%: 24.82 h, 16.5%: 28 h, 100%: 29.29 h}
        - until: "tue 16:45"
          counted_from: cut_off
          result: {0%: 8.14 h, 1.5%: 10.32 h, 13.5%: 10.93 h, 92.5%: 12.25 h, 97%: 12.3 h, 100%: 15.61 h}
        - until: "wed 16:30"
          counted_from: intake
          result: {0%: 7.79 h, 2.5%: 9.84 h, 11.5%: 10.55 h, 69.5%: 11.72 h, 86.5%: 13.4 h, 100%: 15.44 h}
        - until: "thu 06:30"
          counted_from: intake
          result: {0%: 9.92 h, 3.5%: 10.6 h, 15%: 10.87 h, 25%: 12.61 h, 91.5%: 15.87 h, 100%: 16.42 h}
        - until: "sun 22:45"
          counted_from: cut_off
          result: {0%: 6.61 h, 4%: 6.88 h, 21%: 7.64 h, 53.5%: 8.35 h, 63%: 9.94 h, 100%: 11.54 h}
    - tests: [coeliac]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "07:30", to: "17:30"}
      backlog: {queue_11: 0.0152, queue_12: 0.107, queue_13: 0.331}
      min_turnaround: 6.12 h
      slots:
        - until: "mon 08:45"
          counted_from: cut_off
          result: {0%: 3.37 h, 8%: 5.12 h, 21%: 5.56 h, 65%: 6.28 h, 96.5%: 7.92 h, 100%: 9.19 h}
        - until: "mon 14:00"
          counted_from: intake
          result: {0%: 3.5 h, 2%: 3.85 h, 3.5%: 5.52 h, 30.5%: 7.4 h, 84%: 8.35 h, 100%: 10.15 h}
        - until: "tue 07:00"
          counted_from: intake
          result: {0%: 5.96 h, 11.5%: 7.22 h, 29%: 7.93 h, 72%: 8.58 h, 88.5%: 9.62 h, 100%: 11.14 h}
        - until: "wed 08:15"
          counted_from: cut_off
          result: {0%: 12.12 h, 2%: 13.21 h, 16%: 13.61 h, 76.5%: 14.33 h, 91%: 14.95 h, 100%: 15.84 h}
        - until: "wed 15:30"
          counted_from: cut_off
          result: {0%: 6.29 h, 4%: 6.74 h, 36.5%: 7.6 h, 79.5%: 8.55 h, 97.5%: 9.78 h, 100%: 11.71 h}
        - until: "thu 07:00"
          counted_from: intake
          result: {0%: 4.45 h, 5.5%: 5.7 h, 39.5%: 7.65 h, 81.5%: 9.1 h, 93.5%: 10.38 h, 100%: 13.3 h}
        - until: "fri 08:30"
          counted_from: cut_off
          result: {0%: 10.79 h, 0.5%: 11.7 h, 6.5%: 13.04 h, 15%: 13.64 h, 91.5%: 14.9 h, 100%: 16.12 h}
    - tests: [cortisol]
      priorities: [urgent]
      min_turnaround: 51 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 52.5 min, 7%: 55.8 min, 88%: 60.4 min, 95%: 63.6 min, 98%: 65.4 min, 100%: 2.07 h}
    - tests: [cortisol]
      priorities: [routine]
      backlog: {queue_15: 1.27, queue_16: 4.14}
      min_turnaround: 53 min
      slots:
        - until: "mon 11:00"
          counted_from: intake
          result: {0%: 52.6 min, 4.5%: 56.8 min, 49.5%: 71 min, 89.5%: 76.7 min, 96%: 80.3 min, 100%: 2.15 h}
        - until: "mon 12:30"
          counted_from: intake
          result: {0%: 56.1 min, 14%: 73.4 min, 43%: 85.3 min, 78.5%: 119.3 min, 91.5%: 2.4 h, 100%: 3.6 h}
        - until: "tue 11:30"
          counted_from: intake
          result: {0%: 52.5 min, 13.5%: 61.2 min, 35%: 69.3 min, 78%: 76 min, 90%: 82.5 min, 100%: 2.35 h}
        - until: "tue 12:30"
          counted_from: cut_off
          result: {0%: 27.1 min, 4.5%: 71 min, 35%: 90.9 min, 77.5%: 99.5 min, 86%: 109.9 min, 100%: 3.16 h}
        - until: "wed 11:30"
          counted_from: intake
          result: {
            0%: 52.9 min, 4.5%: 57 min, 20.5%: 65.9 min, 78.5%: 78.2 min, 95.5%: 92.1 min, 100%: 2.16 h,
            }
        - until: "wed 12:30"
          counted_from: intake
          result: {0%: 27.8 min, 1%: 76.9 min, 8.5%: 92 min, 26%: 92 min, 69.5%: 2.02 h, 100%: 3.22 h}
        - until: "thu 11:30"
          counted_from: intake
          result: {0%: "-73.9 min", 0.5%: 54 min, 20%: 64.1 min, 86%: 78.7 min, 97%: 93.2 min, 100%: 2.57 h}
        - until: "thu 12:45"
          counted_from: intake
          result: {
            0%: 68.9 min, 2.5%: 79.3 min, 20.5%: 102.1 min, 64.5%: 112.6 min, 85.5%: 2.06 h, 100%: 3.22 h,
            }
        - until: "fri 11:30"
          counted_from: intake
          result: {0%: 44 min, 3.5%: 57.2 min, 22%: 64.7 min, 84.5%: 78.3 min, 95%: 92.8 min, 100%: 2.23 h}
        - until: "fri 13:00"
          counted_from: cut_off
          result: {0%: "-22.9 min", 3%: 45.4 min, 20%: 55.7 min, 89.5%: 82.5 min, 96%: 99.5 min, 100%: 2.96 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 28.11 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [crp]
      priorities: [urgent]
      min_turnaround: 14 min
      slots:
        - until: "thu 08:45"
          counted_from: intake
          result: {
            0%: 15.9 min, 6.5%: 16.4 min, 72.5%: 18 min, 93.5%: 20.3 min, 98%: 25.4 min, 100%: 47.8 min,
            }
        - until: "thu 14:15"
          counted_from: intake
          result: {0%: 19.9 min, 16.5%: 20.6 min, 73.5%: 23.6 min, 88%: 27.1 min, 95%: 27.1 min, 100%: 2.18 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 27.69 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [crp]
      priorities: [routine]
      intake: queue_4
      backlog: {queue_17: 2.76}
      min_turnaround: 15 min
      slots:
        - until: "mon 11:45"
          counted_from: intake
          result: {
            0%: "-4.7 min", 1%: 16.9 min, 51%: 34.3 min, 92.5%: 37.5 min, 98.5%: 50.6 min, 100%: 89.3 min,
            }
        - until: "mon 12:00"
          counted_from: intake
          result: {
            0%: 29.6 min, 30%: 36.2 min, 31.5%: 60.4 min, 65.5%: 76.1 min, 95%: 112.5 min, 100%: 2.31 h,
            }
        - until: "mon 13:00"
          counted_from: cut_off
          result: {
            0%: "-22.7 min", 2%: 10.1 min, 21%: 22.5 min, 68.5%: 34.9 min, 94.5%: 52 min, 100%: 89.5 min,
            }
        - until: "tue 11:45"
          counted_from: intake
          result: {0%: 8.3 min, 4%: 15.8 min, 14%: 20.5 min, 86.5%: 38.8 min, 96%: 50.4 min, 100%: 84.1 min}
        - until: "tue 12:15"
          counted_from: intake
          result: {0%: 30.1 min, 4%: 53.6 min, 49%: 70.5 min, 59.5%: 80.2 min, 93.5%: 80.5 min, 100%: 2.75 h}
        - until: "tue 13:00"
          counted_from: cut_off
          result: {
            0%: "-4.9 min", 11.5%: 16.3 min, 26%: 23.3 min, 94.5%: 40.7 min, 98%: 53.2 min, 100%: 97.7 min,
            }
        - until: "wed 11:45"
          counted_from: intake
          result: {
            0%: "-6 min", 1.5%: 15.3 min, 58.5%: 33.2 min, 88.5%: 37.8 min, 96.5%: 51.7 min, 100%: 2.07 h,
            }
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 17.6 min, 9%: 44 min, 59%: 59.7 min, 91%: 79 min, 96%: 89.6 min, 100%: 2.55 h}
        - until: "wed 14:45"
          counted_from: intake
          result: {0%: "-13.6 min", 1%: 19 min, 11%: 25.6 min, 69%: 43.3 min, 92%: 61.7 min, 100%: 85.6 min}
        - until: "thu 11:45"
          counted_from: intake
          result: {0%: "-6.1 min", 2%: 14.8 min, 17%: 21.8 min, 92%: 39.3 min, 97%: 41.5 min, 100%: 100 min}
        - until: "thu 13:00"
          counted_from: intake
          result: {
            0%: 19.6 min, 10.5%: 29.7 min, 15.5%: 44.4 min, 79.5%: 71.1 min, 96%: 87.8 min, 100%: 2.46 h,
            }
        - until: "thu 15:00"
          counted_from: intake
          result: {0%: 4 min, 2.5%: 17.4 min, 8%: 20.8 min, 58.5%: 36.6 min, 93.5%: 60.2 min, 100%: 80.1 min}
        - until: "thu 16:45"
          counted_from: intake
          result: {
            0%: "-31.5 min", 1%: 8.3 min, 13%: 17.9 min, 77.5%: 30 min, 93.5%: 33.3 min, 100%: 49.1 min,
            }
        - until: "fri 11:45"
          counted_from: intake
          result: {0%: 4.4 min, 2.5%: 17.3 min, 12.5%: 21.5 min, 91%: 40 min, 97%: 49.6 min, 100%: 108 min}
        - until: "fri 12:15"
          counted_from: intake
          result: {0%: 31.6 min, 7%: 54.3 min, 12.5%: 61.6 min, 25%: 65.4 min, 95%: 85 min, 100%: 2.53 h}
        - until: "fri 13:00"
          counted_from: intake
          result: {0%: 14 min, 4.5%: 32.7 min, 29%: 47 min, 95%: 61.6 min, 98%: 70 min, 100%: 2.53 h}
        - until: "fri 14:45"
          counted_from: intake
          result: {
            0%: "-41.1 min", 2%: 14.3 min, 9.5%: 20.9 min, 72%: 36.9 min, 97%: 52.9 min, 100%: 82.1 min,
            }
        - until: "fri 16:30"
          counted_from: intake
          result: {
            0%: "-64.3 min", 1%: 7.8 min, 16%: 15.6 min, 89.5%: 27.7 min, 99%: 35.3 min, 100%: 85.2 min,
            }
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0.02%}
          - {age: 22.5 h, share: 98%}
        counted_from: intake
        after: {0%: 65.9 min, 17.5%: 70.2 min, 18.5%: 88.4 min, 44.5%: 92 min, 81%: 99.2 min, 100%: 2.15 h}
    - tests: [electrolytes]
      priorities: [urgent]
      backlog: {queue_18: 0.391}
      min_turnaround: 14 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 9.2 min, 1.5%: 14.5 min, 15.5%: 15.4 min, 85%: 18.1 min, 95.5%: 19 min, 100%: 41 min}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0.15%}
          - {age: 6.18 h, share: 100%}
        counted_from: intake
        after: {0%: 92.2 min, 49.5%: 92.2 min, 50%: 112.4 min, 100%: 112.7 min}
    - tests: [electrolytes]
      priorities: [routine]
      intake: queue_15
      backlog: {queue_19: 0.562}
      min_turnaround: 14 min
      slots:
        - until: "mon 11:45"
          counted_from: intake
          result: {
            0%: 0.4 min, 1%: 17.8 min, 54.5%: 34.1 min, 91.5%: 38.6 min, 97.5%: 43.8 min, 100%: 78.6 min,
            }
        - until: "mon 12:45"
          counted_from: intake
          result: {
            0%: 16.4 min, 7.5%: 41.3 min, 18%: 50.8 min, 87%: 78.9 min, 96.5%: 96.7 min, 100%: 119.9 min,
            }
        - until: "mon 14:15"
          counted_from: intake
          result: {0%: 16.6 min, 6%: 20.5 min, 69.5%: 37 min, 88%: 50.1 min, 97.5%: 64.2 min, 100%: 94.4 min}
        - until: "mon 14:45"
          counted_from: intake
          result: {0%: 11 min, 10.5%: 34.7 min, 28.5%: 42.8 min, 87%: 57.7 min, 99%: 64.8 min, 100%: 86.9 min}
        - until: "tue 11:45"
          counted_from: intake
          result: {0%: 9.3 min, 2%: 18.2 min, 13%: 21.9 min, 89%: 39.1 min, 97%: 43.2 min, 100%: 93.3 min}
        - until: "tue 12:45"
          counted_from: intake
          result: {
            0%: 19.3 min, 4.5%: 40.4 min, 19.5%: 53.6 min, 84%: 75.9 min, 97.5%: 87.6 min, 100%: 116.7 min,
            }
        - until: "wed 11:45"
          counted_from: intake
          result: {0%: "-21 min", 1%: 16.8 min, 10%: 20.1 min, 84.5%: 38.5 min, 96.5%: 51.1 min, 100%: 2.1 h}
        - until: "wed 12:30"
          counted_from: intake
          result: {
            0%: 18.7 min, 9.5%: 46.2 min, 16.5%: 53 min, 74.5%: 73.9 min, 93.5%: 82.9 min, 100%: 107.1 min,
            }
        - until: "wed 13:00"
          counted_from: cut_off
          result: {0%: 4.7 min, 2.5%: 19.9 min, 13%: 27.5 min, 80%: 41 min, 96%: 54.4 min, 100%: 77.5 min}
        - until: "wed 14:15"
          counted_from: intake
          result: {
            0%: "-37.5 min", 1%: 16.6 min, 13%: 22.5 min, 87.5%: 38.5 min, 96%: 53.3 min, 100%: 94.6 min,
            }
        - until: "wed 14:45"
          counted_from: intake
          result: {0%: "-10.2 min", 2%: 13.3 min, 26%: 39.9 min, 93%: 63 min, 100%: 78.8 min}
        - until: "thu 11:45"
          counted_from: intake
          result: {
            0%: "-7.6 min", 1%: 17.1 min, 10.5%: 20.8 min, 92%: 38.5 min, 97.5%: 44.4 min, 100%: 88.4 min,
            }
        - until: "thu 12:45"
          counted_from: intake
          result: {
            0%: 17.3 min, 6.5%: 27.1 min, 10%: 44.2 min, 89%: 77.6 min, 97.5%: 89.7 min, 100%: 118.4 min,
            }
        - until: "thu 13:15"
          counted_from: intake
          result: {0%: 18.8 min, 5.5%: 26.4 min, 16%: 31.7 min, 80%: 48 min, 94.5%: 63.2 min, 100%: 81.1 min}
        - until: "thu 14:15"
          counted_from: intake
          result: {
            0%: "-8.8 min", 1.5%: 18.4 min, 13%: 21.7 min, 88%: 37 min, 96.5%: 49.7 min, 100%: 84.8 min,
            }
        - until: "thu 14:45"
          counted_from: intake
          result: {
            0%: "-8.8 min", 1%: 9.1 min, 8.5%: 30.8 min, 19%: 41.1 min, 81.5%: 55.9 min, 100%: 71.1 min,
            }
        - until: "fri 11:45"
          counted_from: intake
          result: {0%: 4.5 min, 2%: 17.9 min, 13%: 21.8 min, 90%: 38.7 min, 97.5%: 45.1 min, 100%: 86.9 min}
        - until: "fri 12:30"
          counted_from: intake
          result: {0%: 22.8 min, 9.5%: 50.9 min, 20%: 54.6 min, 91%: 78.5 min, 97.5%: 87.4 min, 100%: 2.08 h}
        - until: "fri 13:00"
          counted_from: intake
          result: {0%: 24.8 min, 2.5%: 32.6 min, 11%: 38 min, 86%: 58 min, 95.5%: 63.9 min, 100%: 91.1 min}
        - until: "fri 14:15"
          counted_from: intake
          result: {
            0%: "-18.8 min", 2%: 17.8 min, 13.5%: 20.7 min, 85.5%: 35.2 min, 97%: 44 min, 100%: 89.8 min,
            }
        - until: "fri 14:45"
          counted_from: intake
          result: {
            0%: "-28 min", 1%: 11.9 min, 22.5%: 38.9 min, 72%: 55.1 min, 93.5%: 63.9 min, 100%: 75.2 min,
            }
      rejection:
        intake: queue_4
        by_age:
          - {age: 0 min, share: 0.01%}
          - {age: 4.21 h, share: 18.95%}
          - {age: 4.85 h, share: 57.89%}
          - {age: 5.79 h, share: 95.72%}
          - {age: 6.3 h, share: 99.97%}
        counted_from: collection
        after: {0%: 5.99 h, 23%: 6.16 h, 43.5%: 6.39 h, 66%: 6.9 h, 85%: 7.66 h, 100%: 8.9 h}
    - tests: [ferritin, thyroid]
      priorities: [urgent]
      backlog: {queue_18: 0.145}
      min_turnaround: 51 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 52 min, 9.5%: 55.2 min, 82%: 58.8 min, 93%: 61 min, 97.5%: 63 min, 100%: 77.1 min}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 30.97 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [ferritin, thyroid]
      priorities: [routine]
      intake: queue_20
      backlog: {queue_4: 0.927, queue_21: 0.00181}
      min_turnaround: 54 min
      slots:
        - until: "mon 11:15"
          counted_from: intake
          result: {0%: 17.4 min, 1.5%: 47.5 min, 12%: 56 min, 86%: 78.6 min, 96.5%: 93 min, 100%: 2.41 h}
        - until: "mon 12:45"
          counted_from: intake
          result: {0%: 58.3 min, 10%: 78.3 min, 77.5%: 105.5 min, 93%: 2.1 h, 97.5%: 2.43 h, 100%: 3.4 h}
        - until: "mon 14:45"
          counted_from: intake
          result: {
            0%: 45.7 min, 2.5%: 57.2 min, 7.5%: 59.9 min, 92.5%: 96 min, 98.5%: 100.8 min, 100%: 2.63 h,
            }
        - until: "mon 17:00"
          counted_from: intake
          result: {0%: 40.5 min, 3.5%: 50.6 min, 18%: 56.5 min, 79%: 67.5 min, 96.5%: 77.4 min, 100%: 2.09 h}
        - until: "tue 04:15"
          counted_from: intake
          result: {0%: 46.2 min, 3%: 59 min, 39%: 77 min, 68.5%: 81.4 min, 85.5%: 95.6 min, 100%: 2.94 h}
        - until: "tue 11:00"
          counted_from: intake
          result: {
            0%: 44.5 min, 6.5%: 53.1 min, 42%: 61.2 min, 88.5%: 75.8 min, 97.5%: 83.5 min, 100%: 102.7 min,
            }
        - until: "tue 11:45"
          counted_from: intake
          result: {0%: 59.2 min, 9.5%: 75 min, 22%: 85.5 min, 71.5%: 98.2 min, 96.5%: 2.15 h, 100%: 3.73 h}
        - until: "tue 13:00"
          counted_from: cut_off
          result: {0%: 6 min, 5%: 32.5 min, 27.5%: 55.7 min, 87%: 76.7 min, 97%: 92.7 min, 100%: 2.61 h}
        - until: "wed 11:00"
          counted_from: intake
          result: {
            0%: "-8.9 min", 1%: 48.4 min, 10.5%: 53.8 min, 84.5%: 75.7 min, 97.5%: 92 min, 100%: 2.38 h,
            }
        - until: "wed 12:45"
          counted_from: intake
          result: {
            0%: 56.6 min, 11.5%: 77.7 min, 25.5%: 85.6 min, 74.5%: 103.7 min, 96%: 2.15 h, 100%: 3.38 h,
            }
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: "-3 min", 1.5%: 47 min, 11%: 52.8 min, 83%: 75 min, 96.5%: 90.7 min, 100%: 2.28 h}
        - until: "thu 12:45"
          counted_from: intake
          result: {0%: 57.5 min, 11%: 73.8 min, 18%: 81.3 min, 79%: 107 min, 94%: 2.02 h, 100%: 3.27 h}
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: "-5.7 min", 2%: 50.7 min, 11%: 57.9 min, 79.5%: 84.6 min, 95%: 98.2 min, 100%: 113 min}
        - until: "thu 18:00"
          counted_from: intake
          result: {0%: 28.9 min, 2%: 43.8 min, 10%: 51.3 min, 91%: 72.4 min, 96.5%: 77.2 min, 100%: 2.15 h}
        - until: "thu 19:15"
          counted_from: intake
          result: {0%: 65.6 min, 18.5%: 66.8 min, 34%: 78.9 min, 52%: 85.5 min, 84.5%: 2.27 h, 100%: 3.74 h}
        - until: "fri 11:00"
          counted_from: intake
          result: {
            0%: 42.7 min, 4%: 51.8 min, 15.5%: 54.2 min, 88.5%: 74.2 min, 97.5%: 83.2 min, 100%: 2.27 h,
            }
        - until: "fri 11:45"
          counted_from: intake
          result: {
            0%: 56.4 min, 12.5%: 74.3 min, 73.5%: 96.2 min, 91.5%: 112.3 min, 97%: 2.21 h, 100%: 4.15 h,
            }
        - until: "fri 12:45"
          counted_from: cut_off
          result: {0%: 18.1 min, 7.5%: 43.7 min, 31.5%: 66.7 min, 89%: 83.7 min, 96%: 88.9 min, 100%: 2.76 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 21.4 h, share: 3.88%}
          - {age: 22.37 h, share: 62.34%}
          - {age: 23.61 h, share: 100%}
        counted_from: collection
        after: {0%: 24 h, 12.5%: 24.06 h, 67%: 24.89 h, 100%: 25.44 h}
    - tests: [igf_1]
      priorities: [routine]
      hours:
        - {days: mon-sat, from: "00:00", to: "24:00"}
        - {days: sun, from: "04:30", to: "20:30"}
      intake: queue_20
      backlog: {queue_4: 0.74}
      min_turnaround: 83 min
      slots:
        - until: "mon 11:45"
          counted_from: intake
          result: {0%: 11.6 min, 0.5%: 81.5 min, 27%: 96 min, 81.5%: 116.2 min, 95.5%: 2.24 h, 100%: 2.92 h}
        - until: "mon 13:00"
          counted_from: intake
          result: {0%: 86.6 min, 12.5%: 111.6 min, 37.5%: 2.16 h, 91%: 2.49 h, 94.5%: 2.53 h, 100%: 4.02 h}
        - until: "mon 18:00"
          counted_from: intake
          result: {0%: 80.9 min, 8%: 86.4 min, 35%: 92.3 min, 65.5%: 103.2 min, 93%: 2.02 h, 100%: 2.69 h}
        - until: "mon 19:30"
          counted_from: cut_off
          result: {0%: 28.8 min, 2%: 42 min, 5%: 101 min, 7.5%: 103.5 min, 66.5%: 2.32 h, 100%: 3.11 h}
        - until: "tue 10:30"
          counted_from: intake
          result: {
            0%: 79.2 min, 4.5%: 85.3 min, 62.5%: 100.2 min, 94.5%: 119.1 min, 98.5%: 2.41 h, 100%: 3.26 h,
            }
        - until: "tue 13:15"
          counted_from: intake
          result: {0%: 83.1 min, 5%: 99.3 min, 17%: 106.1 min, 84.5%: 2.23 h, 95%: 2.58 h, 100%: 3.63 h}
        - until: "tue 18:00"
          counted_from: intake
          result: {0%: 26.3 min, 3%: 77.6 min, 16%: 86 min, 74.5%: 100.2 min, 96%: 119.7 min, 100%: 2.75 h}
        - until: "tue 19:30"
          counted_from: cut_off
          result: {0%: 51 min, 4%: 87.5 min, 6.5%: 101.6 min, 75%: 2.11 h, 88%: 2.33 h, 100%: 3.42 h}
        - until: "wed 11:30"
          counted_from: intake
          result: {0%: 83.5 min, 36.5%: 94.8 min, 62.5%: 106.6 min, 96%: 2.1 h, 97.5%: 2.1 h, 100%: 3.9 h}
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 89.3 min, 9.5%: 110.9 min, 38.5%: 2.04 h, 82%: 2.43 h, 94.5%: 2.54 h, 100%: 3.35 h}
        - until: "wed 18:00"
          counted_from: intake
          result: {0%: 44.1 min, 2.5%: 76.5 min, 8.5%: 84.3 min, 83%: 105.1 min, 96%: 2.09 h, 100%: 2.59 h}
        - until: "wed 19:30"
          counted_from: cut_off
          result: {0%: 17.4 min, 4%: 29.8 min, 14%: 90.6 min, 23.5%: 104.2 min, 69%: 2.02 h, 100%: 2.73 h}
        - until: "thu 10:45"
          counted_from: intake
          result: {
            0%: 81.9 min, 20.5%: 87.8 min, 50.5%: 96.2 min, 80%: 108.3 min, 94%: 118.9 min, 100%: 2.21 h,
            }
        - until: "thu 13:15"
          counted_from: intake
          result: {0%: 89 min, 13%: 107.8 min, 69.5%: 2.13 h, 94%: 2.67 h, 98%: 3.04 h, 100%: 4.92 h}
        - until: "thu 18:00"
          counted_from: intake
          result: {0%: 41 min, 2%: 79.8 min, 17.5%: 86.6 min, 80%: 105.9 min, 92.5%: 114.6 min, 100%: 2.64 h}
        - until: "thu 19:30"
          counted_from: cut_off
          result: {0%: 70 min, 14%: 93.4 min, 16%: 104.7 min, 29%: 2.04 h, 82%: 2.48 h, 100%: 2.85 h}
        - until: "fri 10:30"
          counted_from: intake
          result: {
            0%: 82.6 min, 3%: 84.3 min, 47.5%: 93.9 min, 89.5%: 107.8 min, 96.5%: 116.1 min, 100%: 2.28 h,
            }
        - until: "fri 11:30"
          counted_from: intake
          result: {0%: 88.3 min, 3.5%: 95.7 min, 22.5%: 102.9 min, 81%: 2.05 h, 97%: 2.26 h, 100%: 5.01 h}
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 91.7 min, 16%: 115.2 min, 44.5%: 2.1 h, 85%: 2.57 h, 95.5%: 2.76 h, 100%: 4.4 h}
        - until: "fri 18:00"
          counted_from: intake
          result: {0%: 27.3 min, 2.5%: 75.7 min, 8%: 83.2 min, 80.5%: 107.3 min, 95.5%: 2.15 h, 100%: 2.86 h}
        - until: "fri 19:15"
          counted_from: intake
          result: {0%: 100.4 min, 6%: 2.09 h, 46.5%: 2.72 h, 53%: 2.95 h, 81.5%: 3.01 h, 100%: 4.24 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 23.96 h, share: 100%}
        counted_from: collection
        after: {0%: 24.06 h, 100%: 24.06 h}
    - tests: [liver]
      priorities: [urgent]
      intake: queue_22
      min_turnaround: 16 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: "-0.8 min", 3%: 15.7 min, 10%: 16.3 min, 89%: 19 min, 95.5%: 21.8 min, 100%: 47.1 min}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 40.53 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [liver]
      priorities: [routine]
      intake: queue_20
      backlog: {queue_4: 1.09}
      min_turnaround: 16 min
      slots:
        - until: "mon 11:30"
          counted_from: intake
          result: {
            0%: "-8.7 min", 2%: 15.4 min, 18.5%: 23.5 min, 89.5%: 40.4 min, 97%: 48.2 min, 100%: 91.2 min,
            }
        - until: "mon 12:45"
          counted_from: intake
          result: {0%: 14.8 min, 19%: 42 min, 60.5%: 58.1 min, 91.5%: 85.1 min, 98.5%: 106 min, 100%: 2.47 h}
        - until: "tue 11:45"
          counted_from: intake
          result: {
            0%: 5.8 min, 4.5%: 16.3 min, 17.5%: 21.4 min, 84%: 39.2 min, 96.5%: 54.1 min, 100%: 92.7 min,
            }
        - until: "tue 12:45"
          counted_from: cut_off
          result: {
            0%: "-20.5 min", 5.5%: 8.1 min, 26.5%: 26.1 min, 80.5%: 42.5 min, 96.5%: 55.7 min, 100%: 101.8 min,
            }
        - until: "wed 11:30"
          counted_from: intake
          result: {
            0%: "-4.4 min", 3%: 15.1 min, 11.5%: 19.8 min, 82.5%: 37.5 min, 97%: 52.4 min, 100%: 117.8 min,
            }
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 20.2 min, 22.5%: 43.8 min, 81%: 70.4 min, 92%: 82 min, 97%: 93.3 min, 100%: 2.51 h}
        - until: "thu 11:45"
          counted_from: intake
          result: {
            0%: "-4.7 min", 2.5%: 15.1 min, 13.5%: 20.3 min, 86.5%: 38.7 min, 95.5%: 45.7 min, 100%: 93.7 min,
            }
        - until: "thu 13:00"
          counted_from: intake
          result: {
            0%: 18.2 min, 13.5%: 39.8 min, 48%: 53.8 min, 88.5%: 72.8 min, 97.5%: 86.8 min, 100%: 2.42 h,
            }
        - until: "fri 11:45"
          counted_from: intake
          result: {
            0%: "-4.7 min", 2.5%: 15.4 min, 11.5%: 20 min, 85%: 38.2 min, 97.5%: 55.8 min, 100%: 97.4 min,
            }
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 21 min, 9%: 47.1 min, 53%: 59.7 min, 80.5%: 74.7 min, 96%: 86.9 min, 100%: 2.38 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 21.82 h, share: 7.14%}
          - {age: 22.91 h, share: 60%}
          - {age: 23.44 h, share: 100%}
        counted_from: collection
        after: {0%: 23.99 h, 22.5%: 24.17 h, 38.5%: 24.51 h, 58%: 24.79 h, 88%: 24.98 h, 100%: 25.44 h}
    - tests: [methylmalonate]
      priorities: [routine]
      hours:
        - {days: wed-thu, from: "08:00", to: "17:30"}
      backlog: {queue_23: 0.0263}
      min_turnaround: 7.78 h
      slots:
        - until: "wed 06:00"
          counted_from: intake
          result: {0%: 2.95 h, 5.5%: 4.78 h, 32.5%: 5.45 h, 39%: 9.19 h, 70%: 10.57 h, 100%: 15.35 h}
        - until: "fri 23:00"
          counted_from: cut_off
          result: {0%: "-3.39 h", 1%: 2.5 h, 31%: 3.74 h, 40.5%: 7.69 h, 80%: 10.2 h, 100%: 12.68 h}
    - tests: [osmolality]
      priorities: [urgent]
      min_turnaround: 17 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 18.4 min, 12%: 18.8 min, 67.5%: 20.5 min, 89%: 22.4 min, 95%: 25.8 min, 100%: 39.5 min}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 8.99 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [osmolality]
      priorities: [routine]
      intake: queue_16
      backlog: {queue_16: 6.34, queue_4: 0.428}
      min_turnaround: 18 min
      slots:
        - until: "mon 11:30"
          counted_from: intake
          result: {
            0%: 3.9 min, 0.5%: 19.5 min, 32%: 32.2 min, 52.5%: 38.2 min, 95.5%: 41.1 min, 100%: 62.8 min,
            }
        - until: "mon 14:30"
          counted_from: intake
          result: {0%: 0.8 min, 0.5%: 21 min, 14%: 24.6 min, 26%: 39.7 min, 82%: 74 min, 100%: 102.7 min}
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 18.3 min, 4%: 23.4 min, 54.5%: 39.1 min, 91%: 44.3 min, 96%: 44.3 min, 100%: 116.6 min}
        - until: "tue 12:45"
          counted_from: intake
          result: {
            0%: "-20.1 min", 0.5%: 23.3 min, 49%: 50.4 min, 50.5%: 57.8 min, 92%: 87.8 min, 100%: 2.32 h,
            }
        - until: "thu 11:30"
          counted_from: intake
          result: {
            0%: "-35.5 min", 0.5%: 18.9 min, 19%: 28.3 min, 81.5%: 42 min, 93.5%: 50.5 min, 100%: 77.2 min,
            }
        - until: "thu 14:30"
          counted_from: intake
          result: {0%: 25.5 min, 37.5%: 36 min, 52%: 53.2 min, 89.5%: 78 min, 98.5%: 95.4 min, 100%: 2.57 h}
        - until: "fri 11:30"
          counted_from: intake
          result: {0%: 9.6 min, 1%: 20.4 min, 11.5%: 24.3 min, 92%: 42.7 min, 96%: 42.7 min, 100%: 101.9 min}
        - until: "fri 14:30"
          counted_from: intake
          result: {0%: 9.1 min, 0.5%: 25.7 min, 16%: 31.8 min, 84%: 74.9 min, 94.5%: 74.9 min, 100%: 2.95 h}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 5 h, share: 13.04%}
          - {age: 5.99 h, share: 57.14%}
          - {age: 7.27 h, share: 100%}
        counted_from: collection
        after: {0%: 8.03 h, 32.5%: 8.09 h, 33.5%: 8.25 h, 58.5%: 8.43 h, 82.5%: 8.61 h, 100%: 9.28 h}
    - tests: [steroids]
      priorities: [urgent]
      hours:
        - {days: tue, from: "09:30", to: "13:00"}
        - {days: fri, from: "09:30", to: "13:00"}
      intake: queue_24
      backlog: {queue_25: 0.0124, queue_26: 0.0493}
      min_turnaround: 2.72 h
      slots:
        - until: "tue 13:45"
          counted_from: intake
          result: {0%: 5.8 min, 11%: 27.1 min, 66.5%: 62.7 min, 68%: 108 min, 88.5%: 2.78 h, 100%: 4.29 h}
        - until: "thu 02:15"
          counted_from: intake
          result: {
            0%: "-42 min", 2.5%: "-33.2 min", 5.5%: 13.3 min, 69%: 38.9 min, 98%: 47.8 min, 100%: 58.5 min,
            }
        - until: "fri 08:15"
          counted_from: intake
          result: {0%: 29.5 min, 4%: 35.1 min, 21%: 55.4 min, 55.5%: 67.8 min, 98%: 84.7 min, 100%: 5.44 h}
        - until: "sat 19:00"
          counted_from: cut_off
          result: {0%: "-7.4 min", 5%: 7.5 min, 29%: 37 min, 67%: 50.4 min, 71.5%: 111.1 min, 100%: 2.35 h}
    - tests: [steroids]
      priorities: [routine]
      hours:
        - {days: tue-wed, from: "08:00", to: "17:30"}
        - {days: fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:00", to: "12:30"}
      backlog: {queue_27: 0.187, queue_24: 0.114}
      min_turnaround: 5.83 h
      slots:
        - until: "mon 11:00"
          counted_from: cut_off
          result: {0%: 2.31 h, 2%: 3.06 h, 63.5%: 3.98 h, 89.5%: 6.53 h, 100%: 8.77 h}
        - until: "mon 19:30"
          counted_from: intake
          result: {0%: 2.79 h, 4%: 3.33 h, 28.5%: 3.89 h, 51%: 6.28 h, 83.5%: 7.39 h, 100%: 8.75 h}
        - until: "tue 07:30"
          counted_from: intake
          result: {0%: 2.89 h, 3%: 5.15 h, 14%: 5.89 h, 23.5%: 7.35 h, 91.5%: 8.69 h, 100%: 9.13 h}
        - until: "tue 21:45"
          counted_from: cut_off
          result: {0%: 8.48 h, 1.5%: 10.23 h, 19.5%: 11.36 h, 94.5%: 12.35 h, 100%: 12.62 h}
        - until: "wed 19:45"
          counted_from: cut_off
          result: {0%: 108.6 min, 3%: 2.4 h, 18.5%: 3.07 h, 78.5%: 3.92 h, 97%: 5.32 h, 100%: 6.88 h}
        - until: "fri 07:45"
          counted_from: intake
          result: {0%: 3.62 h, 14.5%: 3.89 h, 25%: 5.11 h, 37%: 5.76 h, 93.5%: 6.56 h, 100%: 7.93 h}
        - until: "sat 02:45"
          counted_from: cut_off
          result: {0%: 3.28 h, 5%: 4.13 h, 15%: 4.44 h, 70.5%: 5.08 h, 75.5%: 5.97 h, 100%: 8.95 h}
    - tests: [sweat_chloride]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "07:30", to: "17:30"}
      intake: queue_28
      backlog: {queue_29: 0.25}
      min_turnaround: 24 min
      slots:
        - until: "mon 09:15"
          counted_from: intake
          result: {0%: "-25.1 min", 4.5%: 26.4 min, 34%: 55 min, 81%: 83.9 min, 97.5%: 2.5 h, 100%: 4.07 h}
        - until: "mon 11:15"
          counted_from: intake
          result: {
            0%: 15.8 min, 10%: 15.8 min, 14%: 21.9 min, 39.5%: 26.1 min, 94%: 52.3 min, 100%: 101.3 min,
            }
        - until: "mon 13:45"
          counted_from: intake
          result: {0%: 4.9 min, 1%: 14.9 min, 5%: 97 min, 18%: 2.18 h, 87%: 2.7 h, 100%: 3.54 h}
        - until: "tue 09:15"
          counted_from: intake
          result: {0%: 13.6 min, 5%: 37.2 min, 13.5%: 40.6 min, 16.5%: 59.1 min, 73%: 112.7 min, 100%: 2.4 h}
        - until: "tue 11:30"
          counted_from: intake
          result: {0%: "-17.6 min", 1%: 3.2 min, 20%: 26.1 min, 56.5%: 38.7 min, 88%: 65 min, 100%: 80.4 min}
        - until: "tue 13:30"
          counted_from: intake
          result: {0%: 23.5 min, 1%: 62.4 min, 17.5%: 110.6 min, 49%: 2.2 h, 97.5%: 3.04 h, 100%: 3.72 h}
        - until: "wed 08:45"
          counted_from: intake
          result: {
            0%: "-6.5 min", 2.5%: 12.9 min, 16.5%: 22.6 min, 27.5%: 51.2 min, 80.5%: 86 min, 100%: 2.31 h,
            }
        - until: "wed 11:15"
          counted_from: intake
          result: {
            0%: 10.9 min, 9%: 22.4 min, 39.5%: 31.6 min, 80.5%: 53.9 min, 82%: 75.1 min, 100%: 87.8 min,
            }
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 40.9 min, 6%: 104.1 min, 9.5%: 117.1 min, 38%: 2.12 h, 44%: 2.21 h, 100%: 2.96 h}
        - until: "wed 14:15"
          counted_from: cut_off
          result: {
            0%: "-7.2 min", 8%: 16.6 min, 20%: 31.9 min, 58.5%: 48.9 min, 94.5%: 82.7 min, 100%: 109.2 min,
            }
        - until: "wed 16:45"
          counted_from: intake
          result: {
            0%: "-8.4 min", 8.5%: 34.6 min, 67.5%: 74.9 min, 71%: 90.7 min, 92.5%: 90.7 min, 100%: 2.35 h,
            }
        - until: "thu 09:15"
          counted_from: intake
          result: {0%: 37.3 min, 3%: 50.8 min, 17%: 56.4 min, 67%: 83.4 min, 97.5%: 2.18 h, 100%: 3.34 h}
        - until: "thu 11:45"
          counted_from: intake
          result: {
            0%: "-7.6 min", 7%: "-2.4 min", 17.5%: 24.6 min, 82%: 39.8 min, 95%: 77 min, 100%: 117.3 min,
            }
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: 39.2 min, 16.5%: 57.1 min, 17.5%: 89.6 min, 30%: 96.4 min, 42.5%: 2.22 h, 100%: 3.42 h}
        - until: "fri 09:30"
          counted_from: intake
          result: {0%: "-4.4 min", 6%: 23.1 min, 21%: 26.9 min, 55%: 77.4 min, 74.5%: 90.4 min, 100%: 2.58 h}
        - until: "fri 11:15"
          counted_from: intake
          result: {0%: 1.6 min, 2.5%: 25.8 min, 29%: 32.6 min, 70.5%: 38.3 min, 90%: 62 min, 100%: 83 min}
        - until: "fri 13:30"
          counted_from: intake
          result: {0%: 46.5 min, 5%: 58.3 min, 16.5%: 104.6 min, 31%: 2.09 h, 79.5%: 2.54 h, 100%: 3.63 h}
    - tests: [tacrolimus]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "12:00", to: "17:00"}
        - {days: sat, from: "12:00", to: "13:30"}
      backlog: {queue_30: 0.894}
      min_turnaround: 101 min
      slots:
        - until: "mon 06:00"
          counted_from: intake
          result: {0%: 0.1 min, 5.5%: 46.2 min, 59%: 51.5 min, 79%: 58.2 min, 98%: 84.6 min, 100%: 3.95 h}
        - until: "mon 11:00"
          counted_from: intake
          result: {0%: 2.9 min, 5%: 14 min, 20.5%: 69.6 min, 35%: 96.9 min, 89.5%: 100 min, 100%: 4.16 h}
        - until: "tue 10:45"
          counted_from: cut_off
          result: {
            0%: 8.9 min, 5%: 15.8 min, 30.5%: 35.8 min, 35.5%: 82.7 min, 96.5%: 95.6 min, 100%: 102.5 min,
            }
        - until: "wed 10:45"
          counted_from: cut_off
          result: {0%: 2 min, 2.5%: 9.1 min, 20.5%: 29.2 min, 26%: 76.8 min, 92.5%: 91.7 min, 100%: 2.03 h}
        - until: "thu 10:30"
          counted_from: cut_off
          result: {
            0%: "-7.9 min", 2.5%: 2.5 min, 28%: 32.6 min, 34.5%: 76.6 min, 99%: 90.8 min, 100%: 108.2 min,
            }
        - until: "fri 11:00"
          counted_from: cut_off
          result: {0%: "-6.2 min", 1.5%: 21.1 min, 27.5%: 36 min, 33.5%: 79.8 min, 100%: 97.6 min}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {
            0%: "-7.3 min", 4%: 10.9 min, 23%: 19.9 min, 37.5%: 24 min, 80.5%: 35.6 min, 100%: 50.7 min,
            }
        - until: "sun 11:45"
          counted_from: cut_off
          result: {0%: 10.2 min, 7%: 56.6 min, 79.5%: 77.2 min, 94%: 91.4 min, 98.5%: 91.4 min, 100%: 3.31 h}
    - tests: [tacrolimus]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "12:00", to: "16:00"}
        - {days: sat, from: "12:00", to: "14:30"}
      backlog: {queue_31: 0.383, queue_21: 0.00319, queue_32: 0.0241}
      min_turnaround: 109 min
      slots:
        - until: "mon 09:15"
          counted_from: cut_off
          result: {0%: 47.8 min, 5.5%: 60.7 min, 17%: 66.4 min, 74.5%: 85.5 min, 97.5%: 2 h, 100%: 2.77 h}
        - until: "mon 11:00"
          counted_from: intake
          result: {0%: 81.4 min, 2%: 94.6 min, 40%: 117.7 min, 72%: 2.21 h, 95%: 2.82 h, 100%: 4.88 h}
        - until: "mon 15:00"
          counted_from: cut_off
          result: {0%: 38.4 min, 1%: 66.2 min, 16.5%: 86.1 min, 23%: 2.25 h, 93.5%: 2.65 h, 100%: 2.75 h}
        - until: "tue 08:15"
          counted_from: cut_off
          result: {0%: 13.7 min, 2.5%: 20.4 min, 4%: 70.4 min, 11.5%: 88 min, 94.5%: 107.2 min, 100%: 2.16 h}
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 94.8 min, 16%: 113.6 min, 50.5%: 118.1 min, 89.5%: 2.11 h, 96.5%: 2.49 h, 100%: 6.67 h}
        - until: "tue 19:45"
          counted_from: cut_off
          result: {0%: 9 min, 5%: 25.8 min, 7.5%: 73.3 min, 15%: 83.4 min, 90.5%: 96.2 min, 100%: 2.02 h}
        - until: "wed 11:00"
          counted_from: intake
          result: {0%: 22.4 min, 1%: 87.2 min, 21.5%: 95.1 min, 88.5%: 116.5 min, 97%: 2.18 h, 100%: 2.94 h}
        - until: "thu 08:00"
          counted_from: cut_off
          result: {0%: 13.6 min, 6%: 32.1 min, 9.5%: 82.3 min, 15%: 83.2 min, 84%: 95 min, 100%: 114.9 min}
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: 26.4 min, 2%: 86.2 min, 25.5%: 97.6 min, 79.5%: 108.8 min, 96.5%: 2.1 h, 100%: 2.29 h}
        - until: "thu 19:45"
          counted_from: cut_off
          result: {0%: 12.8 min, 5%: 14.7 min, 6.5%: 68.9 min, 17.5%: 81.6 min, 100%: 108.2 min}
        - until: "fri 11:00"
          counted_from: intake
          result: {0%: "-37.2 min", 0.5%: 86.9 min, 15.5%: 97.1 min, 84%: 114.9 min, 100%: 2.17 h}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {
            0%: 8.4 min, 3%: 24.3 min, 18.5%: 34 min, 88.5%: 56.8 min, 97.5%: 63.8 min, 100%: 117.9 min,
            }
    - tests: [tb]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "07:30", to: "17:30"}
      backlog: {queue_34: 0.127, queue_35: 1.09}
      min_turnaround: 23.35 h
      slots:
        - until: "mon 12:30"
          counted_from: intake
          result: {0%: 10.36 h, 5.5%: 13.23 h, 27%: 15.83 h, 86%: 20.79 h, 98%: 23.25 h, 100%: 28.19 h}
        - until: "tue 08:30"
          counted_from: intake
          result: {0%: 9.85 h, 2.5%: 12.97 h, 17.5%: 14.56 h, 87.5%: 17.42 h, 96%: 18.5 h, 100%: 22.86 h}
        - until: "wed 07:45"
          counted_from: intake
          result: {0%: 8.14 h, 3.5%: 11.01 h, 13.5%: 13.87 h, 56%: 18.45 h, 85%: 22.02 h, 100%: 26.65 h}
        - until: "wed 12:30"
          counted_from: cut_off
          result: {0%: 11.71 h, 4.5%: 14 h, 18.5%: 16.14 h, 91%: 21.74 h, 100%: 24.24 h}
        - until: "thu 12:30"
          counted_from: intake
          result: {0%: 8.92 h, 3.5%: 12.37 h, 16%: 13.95 h, 74%: 17.44 h, 95%: 20.87 h, 100%: 24.29 h}
        - until: "fri 12:30"
          counted_from: intake
          result: {0%: 9.48 h, 3.5%: 12.02 h, 18%: 13.71 h, 80%: 17.18 h, 96%: 19.4 h, 100%: 22.21 h}
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 4.49 h, 33%: 5.7 h, 78%: 7.02 h, 88%: 8.28 h, 89%: 10.01 h, 100%: 16.97 h}
        - until: "sat 11:15"
          counted_from: intake
          result: {0%: 4.54 h, 3.5%: 8.88 h, 16.5%: 11.09 h, 49%: 13.25 h, 82%: 16.43 h, 100%: 19.38 h}
      outcomes: {indeterminate: 3%}
      rejection:
        intake: queue_33
        by_age:
          - {age: 0 min, share: 0.09%}
          - {age: 2.42 h, share: 2.41%}
          - {age: 4.36 h, share: 24.12%}
          - {age: 6.66 h, share: 2.76%}
          - {age: 16.01 h, share: 100%}
        counted_from: intake
        after: {
          0%: "-22.2 min", 13.5%: "-2.3 min", 59.5%: "-2.3 min", 61.5%: 11.91 h, 97.5%: 14.81 h, 100%: 54.38 h,
          }
    - tests: [vitamin_d]
      priorities: [urgent]
      hours:
        - {days: mon, from: "10:00", to: "16:00"}
        - {days: wed, from: "10:00", to: "16:00"}
        - {days: fri, from: "10:00", to: "16:00"}
      intake: queue_36
      min_turnaround: 2.87 h
      slots:
        - until: "mon 01:00"
          counted_from: cut_off
          result: {0%: 18.9 min, 12%: 30.5 min, 27.5%: 36.1 min, 34%: 39.9 min, 84%: 61 min, 100%: 75.2 min}
        - until: "mon 22:45"
          counted_from: intake
          result: {0%: 96.5 min, 10%: 109.9 min, 60.5%: 2.41 h, 68%: 3.5 h, 83.5%: 7.36 h, 100%: 8.73 h}
        - until: "wed 07:30"
          counted_from: intake
          result: {0%: 11.9 min, 4.5%: 29.8 min, 58%: 48.9 min, 89%: 72.9 min, 91%: 3.38 h, 100%: 6.26 h}
        - until: "fri 07:45"
          counted_from: cut_off
          result: {0%: 34.9 min, 5%: 48.1 min, 20%: 58.6 min, 73.5%: 75.3 min, 91%: 82.9 min, 100%: 94.3 min}
    - tests: [vitamin_d]
      priorities: [routine]
      hours:
        - {days: mon, from: "08:00", to: "17:30"}
        - {days: wed-fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:00", to: "15:00"}
      backlog: {queue_37: 0.221}
      min_turnaround: 6.65 h
      slots:
        - until: "mon 07:30"
          counted_from: cut_off
          result: {0%: 4.34 h, 3%: 5.82 h, 13%: 6.12 h, 84%: 7.17 h, 97%: 8.03 h, 100%: 9.47 h}
        - until: "mon 22:30"
          counted_from: cut_off
          result: {0%: 2.86 h, 2.5%: 3.05 h, 56%: 4.59 h, 63%: 6.57 h, 86.5%: 7.57 h, 100%: 9.3 h}
        - until: "tue 15:15"
          counted_from: intake
          result: {0%: 5.64 h, 4.5%: 6.11 h, 55.5%: 7.29 h, 65%: 9.56 h, 98.5%: 11.37 h, 100%: 13.6 h}
        - until: "tue 21:30"
          counted_from: intake
          result: {0%: 6.22 h, 37%: 7.56 h, 55.5%: 9.29 h, 81%: 10.18 h, 100%: 15.14 h}
        - until: "wed 07:30"
          counted_from: intake
          result: {0%: 7.04 h, 5%: 7.87 h, 30%: 9.61 h, 69.5%: 12.67 h, 98%: 17.43 h, 100%: 22.04 h}
        - until: "wed 12:15"
          counted_from: cut_off
          result: {0%: 3.14 h, 0.5%: 17.02 h, 6.5%: 17.92 h, 92%: 18.52 h, 100%: 19.89 h}
        - until: "wed 22:45"
          counted_from: cut_off
          result: {0%: 11.6 h, 3%: 12.61 h, 32.5%: 13.67 h, 88.5%: 14.37 h, 100%: 14.79 h}
        - until: "thu 14:15"
          counted_from: cut_off
          result: {0%: 7.79 h, 1%: 8.7 h, 10%: 9.34 h, 83.5%: 10.2 h, 97%: 10.69 h, 100%: 11.99 h}
        - until: "fri 00:45"
          counted_from: cut_off
          result: {0%: 5.57 h, 8%: 6.34 h, 63%: 7.43 h, 90%: 8.74 h, 100%: 10.23 h}
        - until: "fri 07:30"
          counted_from: intake
          result: {0%: 6.59 h, 11.5%: 7.93 h, 29.5%: 8.7 h, 67.5%: 10.39 h, 91.5%: 12.8 h, 100%: 19.54 h}
        - until: "fri 13:15"
          counted_from: cut_off
          result: {0%: 9.1 h, 2%: 11.96 h, 16.5%: 12.13 h, 82.5%: 12.66 h, 93%: 12.92 h, 100%: 13.98 h}
        - until: "fri 23:15"
          counted_from: cut_off
          result: {0%: 6.21 h, 2%: 7.93 h, 30%: 8.68 h, 82%: 9.46 h, 95.5%: 9.79 h, 100%: 10.46 h}
parameters:
  staff:
    lcms_technologist:
      - {days: mon-fri, from: "08:00", to: "17:00", count: 2, breaks: ["12:30-13:30"]}
      - {days: sat, from: "10:30", to: "15:30", count: 1}
    assistant:
      credentials: [specimen_handling]
      shifts:
        - {days: mon-fri, from: "07:00", to: "19:00", breaks: ["12:00-13:00"]}
        - {days: sat, from: "08:00", to: "12:00"}
    technologist: {credentials: [specimen_handling, automation], count: 1, works_holidays: true}
    specialist:
      credentials: [automation, elisa, manual_tests]
      shifts:
        - {days: mon-fri, from: "08:00", to: "17:00", breaks: ["13:00-14:00"]}
  benches: {fume_hood: 2, wet_bench: 2}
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
    reception: {type: manual, staff: specimen_handling, hands_on: "triangular(0.75, 1.5, 3) min"}
    centrifuge:
      type: batch
      count: 2
      staff: specimen_handling
      batching: {min: 8, max: 48, max_wait: 20 min}
      urgent_at_once: true
      load: 1 min
      run: 10 min
      unload: 1 min
    analyser:
      type: single
      run: 1 min
      verify: "triangular(0.25, 0.5, 1.5) min"
      verified_by: automation
      maintenance: {at: "04:00", time: 15 min, controls: 20 min, staff: automation}
      breakdowns: {between: exponential(45) days, repair: "lognormal(2, 1) h"}
    immulite:
      type: hybrid
      staff: automation
      batching: {min: 5, max: 15, max_wait: "triangular(2, 5, 8) min", wait_for_next: 5 min}
      load_capacity: 75
      processing_capacity: 120
      sampling: 18 s
      maintenance: {first: 0 h, every: 24 h, time: 20 min, controls: "triangular(30, 60, 90) min"}
      incubation: 35 min
      load: 1 min
      verify: "triangular(0.5, 1, 2) min"
      report: 15 s
    incubator:
      type: manual
      staff: assistant
      batching: {min: 20, max_wait: 30 min}
      hands_on: 3 min
      hands_off: "uniform(16, 24) h"
    elisa_fridge:
      type: storage
      orders: {days: mon-fri, at: "08:00"}
    ds2:
      type: batch
      count: 2
      staff: elisa
      batching: {max: 22}
      mix_tests: false
      load: "triangular(10, 15, 25) min"
      per_specimen: 20 s
      run: 3 h
      unload: 5 min
      verify: "triangular(0.5, 1, 2) min"
      report: 15 s
    stool_extraction:
      type: manual
      staff: manual_tests
      bench: wet_bench
      batching: {max: 22}
      hands_on: 10 min
      per_specimen: 2 min
      hands_off: 30 min
    sweat_test:
      type: manual
      staff: manual_tests
      bench: wet_bench
      hands_on: "triangular(10, 15, 25) min"
      hands_off: 10 min
      verify: 3 min
    osmometer: {type: single, staff: automation, load: 2 min, run: 2 min, verify: 1 min}
  tests:
    - {test: electrolytes, route: "reception > centrifuge > analyser", target: 8 h, stability: 6 h, stable_until: centrifuge, analyser_run: 1 min, section: routine chemistry}
    - {test: liver, route: "reception > centrifuge > analyser", target: 12 h, stability: 24 h, stable_until: centrifuge, analyser_run: 2 min, section: routine chemistry}
    - {test: crp, route: "reception > centrifuge > analyser", target: 12 h, stability: 24 h, stable_until: centrifuge, analyser_run: 1 min, section: routine chemistry}
    - {test: osmolality, route: "reception > centrifuge > osmometer", target: 8 h, stability: 8 h, stable_until: centrifuge, section: manual}
    - {test: thyroid, route: "reception > centrifuge > immulite", assays: 2, target: 24 h, stability: 24 h, stable_until: centrifuge, section: immunoassay}
    - {test: ferritin, route: "reception > centrifuge > immulite", assays: 1, target: 24 h, stability: 24 h, stable_until: centrifuge, section: immunoassay}
    - {test: cortisol, route: "reception > centrifuge > immulite", assays: 1, target: 12 h, stability: 24 h, stable_until: centrifuge, section: immunoassay}
    - {test: igf_1, route: "reception > centrifuge > immulite", assays: 1, target: 24 h, stability: 24 h, stable_until: centrifuge, immulite_incubation: 65 min, section: immunoassay}
    - {test: tb, route: "reception > incubator > centrifuge > elisa_fridge > ds2", days: mon-fri, target: 5 days, stability: 16 h, stable_until: incubator, indeterminate: 3%, centrifuge_run: 15 min, section: elisa}
    - {test: coeliac, route: "reception > centrifuge > elisa_fridge > ds2", days: tue thu, target: 6 days, section: elisa}
    - {test: calprotectin, route: "reception > elisa_fridge > stool_extraction > ds2", days: mon thu, target: 6 days, section: elisa}
    - {test: sweat_chloride, route: "reception > sweat_test", target: 3 days, section: manual}
    - {test: vitamin_d, route: "reception > centrifuge > fridge > extraction > lcms_1", days: mon wed fri, target: 4 days, lcms_1_run: 5 min, section: mass spectrometry}
    - {test: methylmalonate, route: "reception > centrifuge > fridge > extraction > lcms_1", days: wed, target: 8 days, lcms_1_run: 4 min, extraction_hands_off: 60 min, section: mass spectrometry}
    - {test: tacrolimus, route: "reception > fridge > extraction > lcms_2", days: mon-sat, target: 2 days, lcms_2_run: 2.5 min, extraction_hands_off: 15 min, section: mass spectrometry}
    - {test: antifungals, route: "reception > centrifuge > fridge > extraction > lcms_2", days: mon thu, target: 4 days, lcms_2_run: 4 min, extraction_hands_off: 15 min, section: mass spectrometry}
    - {test: acylcarnitines, route: "reception > centrifuge > fridge > extraction > lcms_3", days: tue thu, target: 6 days, lcms_3_run: 3 min, section: mass spectrometry}
    - {test: steroids, route: "reception > centrifuge > fridge > extraction > lcms_3", days: tue fri, target: 5 days, lcms_3_run: 6 min, section: mass spectrometry}
