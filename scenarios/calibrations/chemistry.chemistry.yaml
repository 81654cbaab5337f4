# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: chemistry
unit: chemistry
scenario: Chemistry lab
runs: 18
labfed: "1.0.0"
made_for: {lab: "32dd45f27c89625c", streams: "473d88f6"}
checksum: "68bd51b9e4fdd5b6"
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [24.497, 24.55], p90: [72.202, 72.594], rejected: [0.0, 0.0]}
    - {case: demand -15%, runs: 2, mean: [23.52, 23.897], p90: [71.142, 71.631], rejected: [0.0, 0.0]}
    - {case: demand +15%, runs: 2, mean: [25.349, 25.161], p90: [72.892, 73.507], rejected: [0.0, 0.0]}
    - {case: other rounds, runs: 2, mean: [28.461, 28.656], p90: [75.389, 80.965], rejected: [1279.0, 1356.0]}
  demand:
    all: [1110.2, 1674.2]
    routine: [1069.8, 1617.6]
    "test: acylcarnitines": [55.6, 85.2]
    "test: antifungals": [27.2, 44.5]
    "test: calprotectin": [28.5, 45.6]
    "test: coeliac": [46.5, 71.1]
    "test: cortisol": [17.0, 32.0]
    "test: crp": [73.8, 120.8]
    "test: electrolytes": [377.6, 582.6]
    "test: ferritin": [54.5, 83.0]
    "test: igf_1": [37.4, 60.1]
    "test: liver": [103.5, 166.6]
    "test: methylmalonate": [33.5, 51.8]
    "test: osmolality": [12.8, 23.9]
    "test: steroids": [49.6, 78.1]
    "test: sweat_chloride": [6.5, 13.2]
    "test: tacrolimus": [83.8, 132.8]
    "test: tb": [24.5, 40.6]
    "test: thyroid": [116.2, 183.6]
    "test: vitamin_d": [157.8, 236.1]
    urgent: [37.6, 61.5]
  queues:
    queue_1: {capacity: 3480/week}
    queue_2: {capacity: 83/week, tests: [acylcarnitines]}
    queue_3:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 107/week
      tests: [acylcarnitines]
    queue_4: {capacity: 2320/week}
    queue_5:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 556/week
      tests: [antifungals]
    queue_6:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 47.7/week
      tests: [antifungals]
    queue_7: {capacity: 44/week, tests: [calprotectin]}
    queue_8: {capacity: 98.4/week, tests: [coeliac]}
    queue_9: {capacity: 139000/week}
    queue_10: {capacity: 1690/week, priorities: [urgent]}
    queue_11: {capacity: 11600/week}
    queue_12: {capacity: 3190/week, tests: [crp]}
    queue_13: {capacity: 422/week, priorities: [urgent]}
    queue_14: {capacity: 6960/week}
    queue_15: {capacity: 2380/week, tests: [electrolytes]}
    queue_16: {capacity: 46400/week}
    queue_17: {capacity: 1480/week}
    queue_18:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 1700/week
    queue_19: {capacity: 59.9/week, tests: [methylmalonate]}
    queue_20: {capacity: 843/week, priorities: [urgent]}
    queue_21: {capacity: 316/week, tests: [steroids]}
    queue_22:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 83/week
      tests: [steroids]
    queue_23: {capacity: 83/week, tests: [steroids]}
    queue_24:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 49.4/week
      tests: [sweat_chloride]
    queue_25:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 133/week
      tests: [tacrolimus]
    queue_26:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 273/week
      tests: [tacrolimus]
    queue_27:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 139000/week
    queue_28: {capacity: 4640/week}
    queue_29:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 238/week
      tests: [vitamin_d]
    queue_30: {capacity: 279/week, tests: [vitamin_d]}
  pathways:
    - tests: [acylcarnitines]
      priorities: [urgent]
      hours:
        - {days: tue, from: "09:30", to: "16:00"}
        - {days: thu, from: "09:30", to: "16:00"}
      intake: queue_1
      min_turnaround: 2.75 h
      slots:
        - until: "mon 15:15"
          counted_from: intake
          result: {0%: 46.1 min, 14%: 66.7 min, 17%: 3.77 h, 24%: 4.43 h, 97.5%: 4.78 h, 100%: 5.94 h}
        - until: "tue 07:45"
          counted_from: intake
          result: {0%: 43.7 min, 28.5%: 59.2 min, 32.5%: 3.72 h, 46%: 4.31 h, 100%: 4.74 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 23 min, 3%: 31.5 min, 12.5%: 35.5 min, 90.5%: 52.8 min, 100%: 64.8 min}
        - until: "thu 16:30"
          counted_from: cut_off
          result: {0%: 45.2 min, 7.5%: 45.2 min, 8.5%: 2.05 h, 13.5%: 3.66 h, 27%: 4.32 h, 100%: 4.64 h}
        - until: "fri 15:45"
          counted_from: intake
          result: {0%: 22.3 min, 3.5%: 38.2 min, 28%: 44.5 min, 30%: 3.25 h, 41%: 4.32 h, 100%: 4.63 h}
    - tests: [acylcarnitines]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "08:00", to: "17:30"}
      backlog: {queue_2: 0.0333, queue_3: 0.281}
      min_turnaround: 4.08 h
      slots:
        - until: "mon 02:15"
          counted_from: intake
          result: {0%: 2.26 h, 8%: 5.52 h, 12.5%: 6 h, 79.5%: 9.06 h, 95.5%: 10.93 h, 100%: 12.33 h}
        - until: "tue 07:45"
          counted_from: intake
          result: {0%: 3.89 h, 4.5%: 6.21 h, 15%: 7.09 h, 80.5%: 10.34 h, 95.5%: 11.73 h, 100%: 14.82 h}
        - until: "wed 06:45"
          counted_from: cut_off
          result: {0%: 9.63 h, 5.5%: 11.13 h, 17%: 11.63 h, 85.5%: 12.67 h, 97.5%: 13.6 h, 100%: 17.24 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 76.7 min, 5%: 2.37 h, 15.5%: 2.65 h, 75%: 3.88 h, 95.5%: 4.88 h, 100%: 12.44 h}
        - until: "fri 10:00"
          counted_from: cut_off
          result: {0%: 7.65 h, 2.5%: 9.48 h, 15.5%: 10.55 h, 26.5%: 12.71 h, 83.5%: 13.89 h, 100%: 15.3 h}
        - until: "sat 02:30"
          counted_from: cut_off
          result: {0%: 2.05 h, 14%: 4.88 h, 20.5%: 6.07 h, 68%: 7.34 h, 93%: 9.24 h, 100%: 11.85 h}
    - tests: [antifungals]
      priorities: [urgent]
      hours:
        - {days: mon, from: "09:00", to: "15:00"}
        - {days: thu, from: "09:00", to: "15:00"}
      intake: queue_4
      backlog: {queue_5: 0.511}
      min_turnaround: 115 min
      slots:
        - until: "mon 21:30"
          counted_from: intake
          result: {0%: 2.4 h, 55%: 2.79 h, 70%: 3.31 h, 71%: 5.1 h, 84.5%: 6.05 h, 100%: 9.73 h}
        - until: "tue 18:30"
          counted_from: intake
          result: {0%: 34.2 min, 12%: 34.3 min, 20%: 45.2 min, 60%: 57.3 min, 93%: 69.2 min, 100%: 80.2 min}
        - until: "wed 18:15"
          counted_from: intake
          result: {0%: 4 min, 6.5%: 8.1 min, 47.5%: 27.3 min, 81%: 27.6 min, 93.5%: 92.1 min, 100%: 7.38 h}
        - until: "thu 08:00"
          counted_from: intake
          result: {0%: 18.3 min, 6.5%: 41.3 min, 36%: 45.8 min, 58.5%: 53.4 min, 72%: 63.6 min, 100%: 75 min}
        - until: "sat 19:45"
          counted_from: cut_off
          result: {
            0%: 32.1 min, 14%: 40.9 min, 20.5%: 41.7 min, 33.5%: 45.7 min, 70.5%: 51.7 min, 100%: 66 min,
            }
        - until: "sun 23:30"
          counted_from: intake
          result: {0%: 3 min, 1.5%: 26.5 min, 20.5%: 30.3 min, 35.5%: 38.1 min, 73%: 40.6 min, 100%: 67.9 min}
    - tests: [antifungals]
      priorities: [routine]
      hours:
        - {days: mon, from: "09:30", to: "16:00"}
        - {days: thu, from: "09:30", to: "16:00"}
      backlog: {queue_6: 0.0543}
      min_turnaround: 3.2 h
      slots:
        - until: "mon 07:30"
          counted_from: intake
          result: {0%: 31.1 min, 8%: 44.9 min, 21%: 54.7 min, 84.5%: 85.7 min, 96.5%: 97.3 min, 100%: 2.29 h}
        - until: "mon 12:45"
          counted_from: cut_off
          result: {0%: 3.15 h, 2%: 3.34 h, 69.5%: 4.22 h, 93%: 4.87 h, 98%: 6.06 h, 100%: 9.44 h}
        - until: "tue 09:45"
          counted_from: cut_off
          result: {
            0%: "-1 min", 4.5%: 11.7 min, 42.5%: 46.1 min, 80.5%: 75.2 min, 96%: 119.7 min, 100%: 4.7 h,
            }
        - until: "wed 10:15"
          counted_from: intake
          result: {0%: 20.4 min, 7%: 38.7 min, 60%: 83.6 min, 78%: 115.6 min, 96.5%: 2.45 h, 100%: 5.27 h}
        - until: "thu 07:45"
          counted_from: intake
          result: {0%: 26.4 min, 10.5%: 51.4 min, 38.5%: 79.3 min, 91%: 2.61 h, 94%: 2.61 h, 100%: 6.48 h}
        - until: "thu 19:00"
          counted_from: cut_off
          result: {0%: "-0.4 min", 3%: 24.8 min, 25.5%: 37 min, 80%: 55.3 min, 95%: 65.4 min, 100%: 76.6 min}
        - until: "fri 15:00"
          counted_from: intake
          result: {0%: 14.9 min, 3%: 28.7 min, 11.5%: 37.3 min, 83%: 66.5 min, 94%: 74 min, 100%: 93.6 min}
    - tests: [calprotectin]
      priorities: [routine]
      hours:
        - {days: mon, from: "08:00", to: "17:00"}
        - {days: thu-fri, from: "08:00", to: "17:00"}
      backlog: {queue_7: 0.00875}
      min_turnaround: 6.38 h
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 4.24 h, 2%: 4.97 h, 33%: 5.65 h, 47.5%: 6.33 h, 83.5%: 6.8 h, 100%: 7.95 h}
        - until: "mon 08:45"
          counted_from: intake
          result: {
            0%: "-14.6 min", 12.5%: 2.1 h, 15.5%: 2.39 h, 16.5%: 10.51 h, 62.5%: 12.31 h, 100%: 13.32 h,
            }
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 7.41 h, 2%: 7.86 h, 36.5%: 8.15 h, 47.5%: 9.28 h, 95.5%: 9.94 h, 100%: 10.09 h}
        - until: "fri 16:15"
          counted_from: cut_off
          result: {0%: 4.85 h, 5%: 5.38 h, 63.5%: 5.93 h, 69.5%: 6.57 h, 95%: 7.16 h, 100%: 8.76 h}
    - tests: [coeliac]
      priorities: [routine]
      hours:
        - {days: tue, from: "11:00", to: "17:00"}
        - {days: thu, from: "11:00", to: "17:00"}
      backlog: {queue_8: 0.0604}
      min_turnaround: 5.28 h
      slots:
        - until: "tue 07:30"
          counted_from: intake
          result: {0%: 19.3 min, 6%: 48.9 min, 30%: 70.1 min, 38%: 3.4 h, 92%: 4.09 h, 100%: 4.48 h}
        - until: "wed 02:45"
          counted_from: cut_off
          result: {
            0%: 22.8 min, 2.5%: 58.8 min, 19%: 79.5 min, 82%: 111.2 min, 86.5%: 118.7 min, 100%: 3.13 h,
            }
        - until: "wed 15:00"
          counted_from: intake
          result: {0%: 68.9 min, 9%: 92.9 min, 42%: 114.2 min, 51%: 2.56 h, 84.5%: 3.04 h, 100%: 4.69 h}
        - until: "thu 07:00"
          counted_from: intake
          result: {0%: 43.9 min, 17%: 2.17 h, 44.5%: 2.8 h, 58.5%: 3.53 h, 96%: 4.28 h, 100%: 4.84 h}
        - until: "fri 00:45"
          counted_from: cut_off
          result: {
            0%: "-60.5 min", 2.5%: 7.5 min, 6.5%: 24.3 min, 16.5%: 44.3 min, 94%: 82.9 min, 100%: 109.3 min,
            }
        - until: "fri 15:15"
          counted_from: intake
          result: {0%: "-31.6 min", 4%: 16 min, 16%: 35.6 min, 83%: 69.1 min, 88%: 2.68 h, 100%: 3.5 h}
        - until: "sat 21:15"
          counted_from: intake
          result: {0%: "-27.7 min", 7.5%: 14.6 min, 51%: 57.5 min, 66.5%: 2.73 h, 94.5%: 3.47 h, 100%: 3.97 h}
    - tests: [cortisol]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "00:00", to: "24:00"}
        - {days: sat, from: "06:00", to: "24:00"}
        - {days: sun, from: "00:00", to: "24:00"}
      backlog: {queue_10: 0.3}
      min_turnaround: 50 min
      slots:
        - until: "mon 06:45"
          counted_from: intake
          result: {0%: 53.3 min, 14.5%: 56.7 min, 84.5%: 60.6 min, 95%: 63.1 min, 98%: 63.1 min, 100%: 2.08 h}
        - until: "sun 09:30"
          counted_from: intake
          result: {0%: 10.3 min, 1%: 52.2 min, 10.5%: 54.6 min, 91%: 59.1 min, 100%: 65.9 min}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 24.91 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [cortisol]
      priorities: [routine]
      backlog: {queue_11: 1.59}
      min_turnaround: 53 min
      slots:
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 47.4 min, 3%: 55.7 min, 52%: 72 min, 91.5%: 77.4 min, 97.5%: 88.2 min, 100%: 2.64 h}
        - until: "tue 11:30"
          counted_from: intake
          result: {
            0%: 51.8 min, 9.5%: 71.1 min, 32.5%: 73.7 min, 67.5%: 85.5 min, 94.5%: 2.74 h, 100%: 3.07 h,
            }
        - until: "thu 23:15"
          counted_from: intake
          result: {
            0%: 42.9 min, 2.5%: 55.4 min, 48.5%: 69.9 min, 89.5%: 78.2 min, 97.5%: 90.5 min, 100%: 2.81 h,
            }
        - until: "fri 04:00"
          counted_from: intake
          result: {0%: 56.7 min, 3.5%: 57 min, 9%: 73.2 min, 59%: 80.4 min, 77.5%: 96.1 min, 100%: 2.71 h}
        - until: "sat 22:15"
          counted_from: intake
          result: {0%: 43.5 min, 2%: 55.3 min, 45.5%: 69.8 min, 92.5%: 77.9 min, 98%: 79.7 min, 100%: 2.22 h}
        - until: "sun 06:00"
          counted_from: intake
          result: {0%: 64.2 min, 17%: 74.5 min, 64.5%: 77.6 min, 80%: 89.1 min, 82%: 2.05 h, 100%: 2.67 h}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 20.14 h, share: 84.09%}
        counted_from: collection
        after: {0%: 23.96 h, 19.5%: 24.29 h, 35%: 25.15 h, 59.5%: 25.94 h, 60%: 26.52 h, 100%: 27.73 h}
    - tests: [crp]
      priorities: [urgent]
      backlog: {queue_12: 0.456}
      min_turnaround: 14 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 8.5 min, 2%: 15.8 min, 68.5%: 17.4 min, 85.5%: 18.9 min, 96%: 19.9 min, 100%: 49.4 min}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 24.15 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [crp]
      priorities: [routine]
      backlog: {queue_11: 1.84}
      min_turnaround: 15 min
      slots:
        - until: "fri 08:00"
          counted_from: intake
          result: {0%: 8.6 min, 2%: 18.3 min, 66.5%: 34.6 min, 91%: 37.7 min, 97.5%: 44.2 min, 100%: 99.1 min}
        - until: "fri 17:30"
          counted_from: intake
          result: {0%: 1.3 min, 1.5%: 16.7 min, 7%: 18.7 min, 65%: 29.7 min, 94.5%: 36.1 min, 100%: 63.7 min}
        - until: "sun 11:00"
          counted_from: intake
          result: {0%: 8.3 min, 1%: 16.8 min, 45%: 34.2 min, 94%: 37.4 min, 96.5%: 38.2 min, 100%: 70.1 min}
        - until: "sun 11:15"
          counted_from: intake
          result: {
            0%: 29.2 min, 18%: 31.7 min, 24.5%: 38.9 min, 61.5%: 46.5 min, 97%: 105.1 min, 100%: 117.8 min,
            }
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 19.69 h, share: 36.21%}
          - {age: 22.98 h, share: 97.44%}
        counted_from: collection
        after: {0%: 23.97 h, 21%: 24.17 h, 47%: 25.3 h, 55.5%: 26.36 h, 70%: 26.97 h, 100%: 28.03 h}
    - tests: [electrolytes]
      priorities: [urgent]
      backlog: {queue_13: 0.078}
      min_turnaround: 14 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 12 min, 3%: 14.8 min, 83.5%: 17.9 min, 95.5%: 20.4 min, 98%: 20.9 min, 100%: 58.2 min}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 5.85 h, share: 40%}
          - {age: 6.03 h, share: 100%}
        counted_from: collection
        after: {0%: 6 h, 66%: 6.07 h, 67%: 7.45 h, 100%: 7.47 h}
    - tests: [electrolytes]
      priorities: [routine]
      backlog: {queue_11: 1.36, queue_15: 0.254}
      min_turnaround: 14 min
      slots:
        - until: "mon 08:15"
          counted_from: intake
          result: {0%: 14.2 min, 4%: 18.4 min, 42.5%: 33.9 min, 94%: 38 min, 97%: 40.2 min, 100%: 66.9 min}
        - until: "mon 12:00"
          counted_from: intake
          result: {0%: 11.7 min, 2.5%: 17.6 min, 9.5%: 19.4 min, 90%: 34.9 min, 97%: 37.1 min, 100%: 64.1 min}
        - until: "mon 12:45"
          counted_from: intake
          result: {
            0%: 20.3 min, 11.5%: 28.7 min, 65%: 42.2 min, 91.5%: 54.6 min, 97.5%: 62.5 min, 100%: 86.7 min,
            }
        - until: "tue 11:45"
          counted_from: intake
          result: {0%: 10 min, 2%: 17.6 min, 12%: 19.9 min, 93.5%: 37.3 min, 97.5%: 38.4 min, 100%: 69.7 min}
        - until: "tue 12:45"
          counted_from: intake
          result: {
            0%: 17.4 min, 3%: 22.8 min, 25.5%: 31.9 min, 74%: 43.4 min, 91.5%: 51.2 min, 100%: 68.9 min,
            }
        - until: "thu 12:00"
          counted_from: intake
          result: {0%: 8.8 min, 2%: 17.8 min, 13%: 20.5 min, 93.5%: 37.6 min, 98%: 37.9 min, 100%: 114.6 min}
        - until: "thu 12:45"
          counted_from: intake
          result: {0%: 18.2 min, 7%: 27.4 min, 13.5%: 29.9 min, 78%: 48.6 min, 93%: 58.1 min, 100%: 78.1 min}
        - until: "fri 17:30"
          counted_from: intake
          result: {0%: 2.2 min, 1%: 16.7 min, 8.5%: 19.3 min, 93%: 37 min, 97.5%: 38.8 min, 100%: 76 min}
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 4.99 h, share: 14.38%}
          - {age: 5.28 h, share: 61.36%}
          - {age: 6.02 h, share: 95.52%}
          - {age: 6.67 h, share: 100%}
        counted_from: intake
        after: {
          0%: "-70.9 min", 4%: "-30 min", 10.5%: "-11 min", 56.5%: 9.8 min, 79%: 42.9 min, 100%: 81.7 min,
          }
    - tests: [ferritin, thyroid]
      priorities: [urgent]
      backlog: {queue_13: 0.0472}
      min_turnaround: 50 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {0%: 51.6 min, 5%: 54.4 min, 21%: 55.8 min, 91%: 59.6 min, 97%: 61.7 min, 100%: 77 min}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 35.59 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [ferritin, thyroid]
      priorities: [routine]
      backlog: {queue_11: 1.5}
      min_turnaround: 53 min
      slots:
        - until: "mon 01:30"
          counted_from: cut_off
          result: {
            0%: "-34.9 min", 6%: "-34.9 min", 6.5%: 18.5 min, 26.5%: 21.1 min, 32%: 34.3 min, 100%: 60.1 min,
            }
        - until: "mon 18:30"
          counted_from: intake
          result: {0%: 46.6 min, 2%: 55.8 min, 5%: 55.8 min, 88%: 76 min, 95%: 81.6 min, 100%: 115.6 min}
        - until: "mon 18:45"
          counted_from: intake
          result: {0%: 92.8 min, 15%: 99.9 min, 41.5%: 108.7 min, 45%: 2.53 h, 92.5%: 4.72 h, 100%: 5.11 h}
        - until: "mon 23:30"
          counted_from: intake
          result: {0%: 57.1 min, 5%: 57.1 min, 29%: 73.2 min, 91.5%: 78.2 min, 99%: 97.2 min, 100%: 2.43 h}
        - until: "tue 01:00"
          counted_from: cut_off
          result: {
            0%: "-2.9 min", 7.5%: "-2.9 min", 8.5%: 38 min, 29%: 58.9 min, 86.5%: 70.7 min, 100%: 85.2 min,
            }
        - until: "tue 18:30"
          counted_from: intake
          result: {
            0%: 45.5 min, 1.5%: 55.6 min, 7.5%: 57.1 min, 87.5%: 76.4 min, 95%: 80.2 min, 100%: 115.5 min,
            }
        - until: "tue 18:45"
          counted_from: intake
          result: {0%: 84 min, 7.5%: 92 min, 51%: 97.1 min, 53%: 2.5 h, 64%: 2.94 h, 100%: 5.32 h}
        - until: "wed 18:30"
          counted_from: intake
          result: {0%: 41.6 min, 1%: 54.8 min, 5.5%: 56.1 min, 90%: 75.7 min, 97%: 80.8 min, 100%: 2.08 h}
        - until: "wed 18:45"
          counted_from: intake
          result: {0%: 80.3 min, 3%: 89.6 min, 39.5%: 100.2 min, 45.5%: 2.48 h, 94.5%: 4.8 h, 100%: 5.03 h}
        - until: "thu 11:45"
          counted_from: intake
          result: {0%: 47.8 min, 2.5%: 55.6 min, 7.5%: 56.3 min, 90.5%: 76.5 min, 97%: 80 min, 100%: 2.14 h}
        - until: "thu 12:45"
          counted_from: intake
          result: {0%: 58.4 min, 9%: 67.2 min, 55.5%: 79.3 min, 75%: 86 min, 94%: 98.5 min, 100%: 118.3 min}
        - until: "thu 18:30"
          counted_from: intake
          result: {0%: 45.3 min, 2%: 56.9 min, 9%: 57.5 min, 90.5%: 76.5 min, 96%: 80 min, 100%: 2.02 h}
        - until: "thu 18:45"
          counted_from: intake
          result: {0%: 93.3 min, 14.5%: 103.1 min, 54%: 104 min, 60.5%: 2.55 h, 70%: 3.28 h, 100%: 5.32 h}
        - until: "fri 18:30"
          counted_from: intake
          result: {0%: 41.7 min, 1.5%: 55.2 min, 9%: 56.5 min, 90%: 75.8 min, 96%: 78 min, 100%: 2.05 h}
        - until: "fri 18:45"
          counted_from: intake
          result: {
            0%: 70.6 min, 11.5%: 72.7 min, 15.5%: 88.8 min, 44%: 95.3 min, 46%: 114.4 min, 100%: 4.73 h,
            }
        - until: "sun 23:15"
          counted_from: intake
          result: {0%: 51.8 min, 5%: 57.5 min, 44.5%: 72.7 min, 90%: 78.2 min, 95%: 78.6 min, 100%: 2.1 h}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 21.05 h, share: 10.84%}
          - {age: 22.81 h, share: 63.95%}
          - {age: 23.73 h, share: 100%}
        counted_from: collection
        after: {0%: 24 h, 14.5%: 24.06 h, 52%: 24.52 h, 81.5%: 25.05 h, 87%: 26.62 h, 100%: 28.13 h}
    - tests: [igf_1]
      priorities: [routine]
      intake: queue_16
      backlog: {queue_11: 1.25}
      min_turnaround: 83 min
      slots:
        - until: "mon 18:30"
          counted_from: intake
          result: {0%: 74.4 min, 1.5%: 84.9 min, 8.5%: 87 min, 85.5%: 105.9 min, 95%: 112.2 min, 100%: 2.5 h}
        - until: "mon 19:30"
          counted_from: cut_off
          result: {0%: 2.11 h, 12.5%: 2.51 h, 30%: 2.7 h, 33%: 2.88 h, 75%: 3.42 h, 100%: 3.99 h}
        - until: "tue 18:45"
          counted_from: intake
          result: {
            0%: 75.5 min, 3%: 85.2 min, 79.5%: 102.3 min, 94%: 111.9 min, 97.5%: 118.1 min, 100%: 2.67 h,
            }
        - until: "tue 19:30"
          counted_from: cut_off
          result: {0%: 116 min, 2%: 2.21 h, 11%: 2.31 h, 14%: 2.49 h, 26.5%: 2.67 h, 100%: 4.18 h}
        - until: "wed 18:30"
          counted_from: intake
          result: {
            0%: 72 min, 1.5%: 84.9 min, 53.5%: 95.2 min, 89.5%: 105.5 min, 96.5%: 107.8 min, 100%: 2.58 h,
            }
        - until: "wed 19:15"
          counted_from: cut_off
          result: {0%: 78.8 min, 5%: 89.4 min, 9.5%: 2.17 h, 10%: 2.58 h, 51%: 3.29 h, 100%: 4.31 h}
        - until: "thu 18:30"
          counted_from: intake
          result: {0%: 70.5 min, 2%: 85.6 min, 65%: 101.1 min, 89.5%: 109.3 min, 95%: 116.2 min, 100%: 2.6 h}
        - until: "thu 19:15"
          counted_from: cut_off
          result: {0%: 78.2 min, 7%: 78.2 min, 8%: 2.1 h, 29.5%: 2.8 h, 54%: 3.06 h, 100%: 4.33 h}
        - until: "fri 18:30"
          counted_from: intake
          result: {0%: 68.9 min, 2%: 84.3 min, 8.5%: 85.4 min, 90.5%: 104.9 min, 97%: 111.1 min, 100%: 2.62 h}
        - until: "fri 19:45"
          counted_from: cut_off
          result: {0%: 48.5 min, 10%: 65.3 min, 15%: 116.7 min, 30.5%: 2.38 h, 80%: 3.13 h, 100%: 3.84 h}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 22.84 h, share: 89.23%}
        counted_from: collection
        after: {0%: 24.01 h, 20.5%: 24.04 h, 21.5%: 24.11 h, 36%: 24.22 h, 78%: 24.74 h, 100%: 25.15 h}
    - tests: [liver]
      priorities: [urgent]
      backlog: {queue_10: 0.274}
      min_turnaround: 16 min
      slots:
        - until: "sun 01:00"
          counted_from: intake
          result: {0%: 12.7 min, 1.5%: 16.8 min, 62%: 18.1 min, 85%: 19.4 min, 96.5%: 20.8 min, 100%: 44 min}
        - until: "sun 18:45"
          counted_from: intake
          result: {
            0%: 17.6 min, 4.5%: 17.9 min, 76%: 19.5 min, 89.5%: 22.6 min, 97%: 25.8 min, 100%: 45.4 min,
            }
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 28.31 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [liver]
      priorities: [routine]
      backlog: {queue_11: 1.81}
      min_turnaround: 15 min
      slots:
        - until: "mon 07:00"
          counted_from: intake
          result: {0%: 14.7 min, 3%: 19 min, 38%: 35 min, 90.5%: 38.7 min, 95.5%: 39.5 min, 100%: 68.4 min}
        - until: "mon 11:00"
          counted_from: intake
          result: {
            0%: 15.8 min, 4%: 20.3 min, 14.5%: 22.6 min, 49%: 28.3 min, 95.5%: 37.7 min, 100%: 45.6 min,
            }
        - until: "mon 13:00"
          counted_from: intake
          result: {
            0%: 17.3 min, 6%: 24.4 min, 52.5%: 35.7 min, 83%: 45.3 min, 94.5%: 51.9 min, 100%: 87.8 min,
            }
        - until: "mon 18:30"
          counted_from: intake
          result: {0%: 1.9 min, 1%: 19.1 min, 11.5%: 21.6 min, 93.5%: 38.4 min, 97%: 39.2 min, 100%: 79.9 min}
        - until: "mon 18:45"
          counted_from: intake
          result: {
            0%: 29.9 min, 3.5%: 39.8 min, 22.5%: 40.3 min, 29%: 48.4 min, 79.5%: 54.9 min, 100%: 4.73 h,
            }
        - until: "tue 18:30"
          counted_from: intake
          result: {
            0%: 7.3 min, 1.5%: 18.8 min, 9%: 21.1 min, 89.5%: 38.6 min, 97.5%: 46.7 min, 100%: 81.2 min,
            }
        - until: "tue 18:45"
          counted_from: intake
          result: {0%: 18.1 min, 19.5%: 21.4 min, 29%: 28.1 min, 48%: 31.1 min, 82.5%: 35.4 min, 100%: 4.44 h}
        - until: "wed 18:30"
          counted_from: intake
          result: {0%: 3.2 min, 1.5%: 19.3 min, 19%: 23.3 min, 93%: 38.8 min, 97.5%: 38.8 min, 100%: 2.36 h}
        - until: "wed 18:45"
          counted_from: intake
          result: {0%: 27.5 min, 40%: 35.6 min, 41%: 39.8 min, 70%: 40.5 min, 73%: 56.4 min, 100%: 4.35 h}
        - until: "thu 12:00"
          counted_from: intake
          result: {0%: 10.5 min, 1.5%: 19.5 min, 13.5%: 22.6 min, 93.5%: 39 min, 97%: 39 min, 100%: 95.5 min}
        - until: "thu 13:15"
          counted_from: intake
          result: {
            0%: 19.2 min, 7.5%: 27.8 min, 41%: 36.6 min, 80%: 49.1 min, 93.5%: 59.5 min, 100%: 83.1 min,
            }
        - until: "thu 18:30"
          counted_from: intake
          result: {0%: 6 min, 1.5%: 19.8 min, 6.5%: 20.9 min, 92.5%: 37.9 min, 97%: 38 min, 100%: 79.7 min}
        - until: "thu 18:45"
          counted_from: intake
          result: {0%: 45.8 min, 2%: 53.4 min, 23.5%: 62.2 min, 73.5%: 70.4 min, 79%: 85.4 min, 100%: 4.77 h}
        - until: "fri 18:30"
          counted_from: intake
          result: {0%: 2.1 min, 1%: 18 min, 12.5%: 21.8 min, 92%: 38.2 min, 97.5%: 41 min, 100%: 79.3 min}
        - until: "fri 18:45"
          counted_from: intake
          result: {
            0%: 42.1 min, 11.5%: 58.8 min, 48.5%: 59.3 min, 78%: 62.8 min, 84.5%: 94.9 min, 100%: 4.22 h,
            }
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 20.4 h, share: 44.83%}
          - {age: 23.64 h, share: 99.52%}
        counted_from: collection
        after: {0%: 24 h, 10.5%: 24.01 h, 55%: 24.65 h, 76%: 25.04 h, 85%: 26.3 h, 100%: 27.94 h}
    - tests: [methylmalonate]
      priorities: [routine]
      hours:
        - {days: wed-thu, from: "08:00", to: "17:30"}
      backlog: {queue_17: 0.018, queue_18: 0.624, queue_19: 0.0487}
      min_turnaround: 7 h
      slots:
        - until: "mon 21:15"
          counted_from: intake
          result: {0%: 90.9 min, 3.5%: 3.38 h, 30%: 4.48 h, 39.5%: 8.43 h, 74%: 10.59 h, 100%: 13.57 h}
        - until: "wed 08:00"
          counted_from: intake
          result: {0%: 2.05 h, 2.5%: 3.68 h, 31.5%: 5.33 h, 40%: 8.75 h, 74.5%: 10.25 h, 100%: 14.96 h}
        - until: "fri 07:30"
          counted_from: cut_off
          result: {0%: 15 min, 3%: 2.94 h, 28%: 3.93 h, 35%: 7.85 h, 69.5%: 10.04 h, 100%: 12.58 h}
    - tests: [osmolality]
      priorities: [urgent]
      backlog: {queue_20: 0.174}
      min_turnaround: 17 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {
            0%: 18.8 min, 20.5%: 19.3 min, 45%: 20.4 min, 87.5%: 21.9 min, 94.5%: 23.4 min, 100%: 43.3 min,
            }
        - until: "thu 07:15"
          counted_from: intake
          result: {0%: 14 min, 5%: 17.6 min, 25%: 18.3 min, 81.5%: 19.5 min, 92%: 20.9 min, 100%: 32.8 min}
        - until: "thu 19:45"
          counted_from: intake
          result: {0%: 18.7 min, 6%: 18.8 min, 30%: 19.6 min, 65.5%: 20 min, 95.5%: 22.8 min, 100%: 37.3 min}
        - until: "sat 17:30"
          counted_from: intake
          result: {0%: 13 min, 2.5%: 17.8 min, 15%: 18.1 min, 84.5%: 20 min, 97.5%: 21.3 min, 100%: 22.7 min}
      rejection:
        intake: queue_9
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 8.53 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [osmolality]
      priorities: [routine]
      intake: queue_16
      backlog: {queue_11: 1.21}
      min_turnaround: 17 min
      slots:
        - until: "tue 08:15"
          counted_from: intake
          result: {0%: 11.3 min, 1%: 18.9 min, 53%: 37.2 min, 91.5%: 39.8 min, 97%: 42.8 min, 100%: 62.7 min}
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 8.3 min, 1%: 19.3 min, 52%: 24.9 min, 57.5%: 28.6 min, 90.5%: 36.1 min, 100%: 51.5 min}
        - until: "tue 12:30"
          counted_from: intake
          result: {
            0%: 22.1 min, 5.5%: 36.3 min, 31.5%: 43.4 min, 39%: 47.5 min, 86%: 60.8 min, 100%: 86.2 min,
            }
        - until: "thu 08:15"
          counted_from: intake
          result: {0%: 2.9 min, 1%: 17.7 min, 34.5%: 29.9 min, 91%: 41.2 min, 96.5%: 44.1 min, 100%: 71 min}
        - until: "thu 11:15"
          counted_from: intake
          result: {
            0%: "-5.5 min", 0.5%: 18.1 min, 42.5%: 21.6 min, 45.5%: 22.9 min, 85.5%: 31.7 min, 100%: 44.7 min,
            }
        - until: "thu 13:00"
          counted_from: intake
          result: {
            0%: 19.4 min, 13%: 33.4 min, 59.5%: 45.2 min, 80%: 52.1 min, 95.5%: 65.3 min, 100%: 86.5 min,
            }
        - until: "fri 11:15"
          counted_from: intake
          result: {
            0%: 15.2 min, 4.5%: 21.3 min, 46%: 28.4 min, 67.5%: 37.7 min, 92.5%: 38.7 min, 100%: 59.5 min,
            }
        - until: "fri 12:00"
          counted_from: cut_off
          result: {
            0%: "-15.4 min", 12%: "-10.7 min", 19.5%: "-1.6 min", 77.5%: 15 min, 94%: 30.3 min, 100%: 56.3 min,
            }
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 6.94 h, share: 76.47%}
          - {age: 7.65 h, share: 100%}
        counted_from: collection
        after: {0%: 8.05 h, 22%: 8.2 h, 45.5%: 8.7 h, 80%: 9.24 h, 93%: 9.48 h, 100%: 10.01 h}
    - tests: [steroids]
      priorities: [urgent]
      hours:
        - {days: mon-tue, from: "09:30", to: "14:30"}
        - {days: fri, from: "09:30", to: "14:30"}
      intake: queue_21
      min_turnaround: 3.67 h
      slots:
        - until: "tue 06:30"
          counted_from: cut_off
          result: {0%: 30.1 min, 13.5%: 47.1 min, 76.5%: 68.8 min, 81%: 2.26 h, 98.5%: 3.02 h, 100%: 4.27 h}
        - until: "fri 07:30"
          counted_from: cut_off
          result: {0%: 14.2 min, 6%: 27.6 min, 12.5%: 31.7 min, 83.5%: 51.6 min, 97%: 79.9 min, 100%: 6.21 h}
    - tests: [steroids]
      priorities: [routine]
      hours:
        - {days: mon-wed, from: "08:00", to: "17:30"}
        - {days: fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:30", to: "13:00"}
      backlog: {queue_22: 0.199, queue_23: 0.0386}
      min_turnaround: 5.05 h
      slots:
        - until: "mon 09:45"
          counted_from: cut_off
          result: {0%: 10.08 h, 5.5%: 10.88 h, 69%: 11.9 h, 89%: 14.13 h, 98%: 15.85 h, 100%: 17.21 h}
        - until: "mon 12:30"
          counted_from: cut_off
          result: {0%: 8.45 h, 25.5%: 9.15 h, 51%: 9.55 h, 69.5%: 11.63 h, 97.5%: 13.96 h, 100%: 15.06 h}
        - until: "tue 07:30"
          counted_from: cut_off
          result: {0%: 3.85 h, 3%: 4.12 h, 30.5%: 4.99 h, 47%: 7.33 h, 92%: 8.96 h, 100%: 10.2 h}
        - until: "wed 09:30"
          counted_from: cut_off
          result: {0%: 8 h, 2.5%: 9.39 h, 19%: 10.32 h, 91.5%: 11.26 h, 96.5%: 11.26 h, 100%: 22.93 h}
        - until: "thu 07:00"
          counted_from: cut_off
          result: {0%: 92.1 min, 2.5%: 2.66 h, 12.5%: 2.97 h, 70%: 4.04 h, 96.5%: 5.61 h, 100%: 15.84 h}
        - until: "fri 07:30"
          counted_from: intake
          result: {0%: 2.98 h, 1%: 3.16 h, 20.5%: 5.44 h, 95%: 6.71 h, 98%: 7.31 h, 100%: 19.98 h}
        - until: "sat 05:15"
          counted_from: cut_off
          result: {0%: 11.44 h, 1.5%: 13.82 h, 13%: 14.46 h, 76%: 15.27 h, 80.5%: 16.48 h, 100%: 18.9 h}
    - tests: [sweat_chloride]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "07:30", to: "17:30"}
      backlog: {queue_24: 0.349, queue_11: 0.96}
      min_turnaround: 25 min
      slots:
        - until: "mon 09:00"
          counted_from: cut_off
          result: {0%: "-5.9 min", 4.5%: 17.7 min, 11.5%: 33 min, 66%: 38 min, 90%: 43.7 min, 100%: 53.9 min}
        - until: "mon 11:00"
          counted_from: intake
          result: {
            0%: 18.2 min, 1%: 25.3 min, 29%: 28.7 min, 50.5%: 30.3 min, 88.5%: 39.1 min, 100%: 49.3 min,
            }
        - until: "mon 12:00"
          counted_from: intake
          result: {
            0%: 25.4 min, 42.5%: 31.2 min, 51.5%: 51.8 min, 89.5%: 57.7 min, 90.5%: 105.6 min, 100%: 107.9 min,
            }
        - until: "mon 13:15"
          counted_from: intake
          result: {0%: 38.6 min, 10%: 38.6 min, 11%: 80.8 min, 65.5%: 100 min, 97.5%: 2.26 h, 100%: 2.62 h}
        - until: "mon 14:15"
          counted_from: cut_off
          result: {0%: 10.8 min, 11.5%: 11.3 min, 14%: 15 min, 51%: 26.2 min, 98%: 32.3 min, 100%: 41.9 min}
        - until: "mon 16:15"
          counted_from: intake
          result: {
            0%: 16.8 min, 0.5%: 18.1 min, 15.5%: 27.2 min, 69.5%: 34.3 min, 95%: 43.5 min, 100%: 55.5 min,
            }
        - until: "tue 05:30"
          counted_from: intake
          result: {
            0%: "-3.8 min", 21.5%: "-3.8 min", 22.5%: 0.6 min, 72.5%: 5.9 min, 73.5%: 55.1 min, 100%: 73 min,
            }
        - until: "tue 11:00"
          counted_from: intake
          result: {
            0%: 16.3 min, 9.5%: 17.5 min, 13.5%: 25.1 min, 85.5%: 33.7 min, 97.5%: 39.1 min, 100%: 51.4 min,
            }
        - until: "tue 13:00"
          counted_from: intake
          result: {0%: 25.6 min, 4.5%: 51.5 min, 17%: 72.4 min, 40%: 79.1 min, 80%: 92.5 min, 100%: 2.35 h}
        - until: "tue 14:15"
          counted_from: cut_off
          result: {0%: "-5.1 min", 1%: 9.9 min, 11%: 9.9 min, 15%: 11.6 min, 86%: 26.7 min, 100%: 40.4 min}
        - until: "wed 12:30"
          counted_from: intake
          result: {
            0%: 18.6 min, 4.5%: 32 min, 61.5%: 40.2 min, 83.5%: 46.1 min, 95%: 53.1 min, 100%: 84.9 min,
            }
        - until: "wed 13:30"
          counted_from: intake
          result: {
            0%: 63.1 min, 10%: 66.8 min, 38%: 75.5 min, 62.5%: 77.9 min, 65%: 79.6 min, 100%: 104.1 min,
            }
        - until: "wed 16:15"
          counted_from: intake
          result: {
            0%: "-35 min", 0.5%: 16.2 min, 12%: 27.2 min, 73%: 31.8 min, 88.5%: 43.4 min, 100%: 60.5 min,
            }
        - until: "wed 21:30"
          counted_from: intake
          result: {0%: 10 min, 41%: 14.2 min, 44%: 59.4 min, 76%: 71 min, 98%: 77.8 min, 100%: 2.52 h}
        - until: "thu 09:30"
          counted_from: cut_off
          result: {0%: 9.2 min, 8%: 9.2 min, 9.5%: 16 min, 25.5%: 21.5 min, 71.5%: 44 min, 100%: 67.5 min}
        - until: "thu 12:00"
          counted_from: intake
          result: {0%: 1.1 min, 4%: 3.2 min, 10%: 18.4 min, 31.5%: 26.4 min, 88%: 33.1 min, 100%: 76 min}
        - until: "thu 13:30"
          counted_from: intake
          result: {0%: 69.5 min, 3%: 107.3 min, 26.5%: 111.6 min, 40.5%: 2.25 h, 66.5%: 2.52 h, 100%: 3.17 h}
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: 35.9 min, 8.5%: 35.9 min, 9.5%: 44.6 min, 24%: 60.1 min, 54.5%: 73.6 min, 100%: 2.06 h}
        - until: "thu 17:45"
          counted_from: intake
          result: {
            0%: 25.8 min, 3%: 33.9 min, 27.5%: 35.3 min, 46.5%: 49.9 min, 81%: 61.8 min, 100%: 113.7 min,
            }
        - until: "fri 12:15"
          counted_from: intake
          result: {
            0%: "-11.5 min", 0.5%: 9.4 min, 4.5%: 22.6 min, 11.5%: 27.7 min, 81.5%: 35.5 min, 100%: 52.1 min,
            }
        - until: "fri 13:30"
          counted_from: intake
          result: {
            0%: 34.9 min, 8.5%: 47.4 min, 17.5%: 54.1 min, 20%: 73.1 min, 78.5%: 89.8 min, 100%: 103.1 min,
            }
        - until: "fri 16:45"
          counted_from: intake
          result: {0%: "-2 min", 6%: 25 min, 14%: 35.5 min, 70.5%: 43.7 min, 97.5%: 62.4 min, 100%: 105.1 min}
    - tests: [tacrolimus]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "11:00", to: "16:30"}
        - {days: sat, from: "12:00", to: "13:30"}
      backlog: {queue_25: 0.0471}
      min_turnaround: 97 min
      slots:
        - until: "mon 11:00"
          counted_from: cut_off
          result: {0%: 66.2 min, 1.5%: 115.5 min, 10%: 2.04 h, 82.5%: 2.46 h, 97%: 2.78 h, 100%: 3.91 h}
        - until: "tue 11:00"
          counted_from: cut_off
          result: {0%: 39.3 min, 5%: 52.7 min, 25%: 75.1 min, 30.5%: 112.1 min, 96%: 2.3 h, 100%: 7.04 h}
        - until: "wed 10:45"
          counted_from: cut_off
          result: {0%: 39.6 min, 0.5%: 63 min, 19%: 89.2 min, 22.5%: 2.03 h, 92.5%: 2.54 h, 100%: 2.91 h}
        - until: "thu 10:30"
          counted_from: cut_off
          result: {0%: 66.1 min, 22.5%: 94.5 min, 26.5%: 2.14 h, 42.5%: 2.36 h, 93.5%: 2.48 h, 100%: 5.15 h}
        - until: "fri 11:00"
          counted_from: cut_off
          result: {0%: 76.4 min, 25.5%: 95.9 min, 28.5%: 2.3 h, 36%: 2.43 h, 97.5%: 2.58 h, 100%: 2.95 h}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {0%: 9.8 min, 1%: 18.1 min, 15%: 28.4 min, 86%: 44.7 min, 97.5%: 51 min, 100%: 65 min}
    - tests: [tacrolimus]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "12:00", to: "16:30"}
        - {days: sat, from: "12:00", to: "15:00"}
      backlog: {queue_26: 0.252, queue_17: 0.00235}
      min_turnaround: 2 h
      slots:
        - until: "mon 09:15"
          counted_from: intake
          result: {0%: 64.9 min, 5%: 74.8 min, 13.5%: 79.7 min, 71%: 98.6 min, 97%: 2.29 h, 100%: 2.55 h}
        - until: "mon 11:00"
          counted_from: intake
          result: {0%: 94.4 min, 7%: 103.3 min, 70.5%: 2.06 h, 97.5%: 2.81 h, 98.5%: 2.81 h, 100%: 6.06 h}
        - until: "mon 13:15"
          counted_from: cut_off
          result: {0%: 3.19 h, 3.5%: 3.47 h, 19%: 3.9 h, 28%: 4.45 h, 96%: 5.24 h, 100%: 7.66 h}
        - until: "tue 08:30"
          counted_from: cut_off
          result: {0%: 4.2 min, 5.5%: 81.1 min, 20%: 95 min, 94%: 112.9 min, 98.5%: 118 min, 100%: 4.94 h}
        - until: "tue 10:45"
          counted_from: intake
          result: {0%: 84.8 min, 3%: 93.8 min, 15%: 101.7 min, 90.5%: 2.06 h, 97%: 2.46 h, 100%: 5.35 h}
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 89.6 min, 8%: 108 min, 75%: 2.09 h, 75.5%: 3.6 h, 80.5%: 5.63 h, 100%: 6.21 h}
        - until: "wed 11:00"
          counted_from: cut_off
          result: {0%: 24.5 min, 3%: 35 min, 4.5%: 87.2 min, 14%: 94.9 min, 87%: 112.4 min, 100%: 2.42 h}
        - until: "thu 10:15"
          counted_from: cut_off
          result: {0%: 8 min, 4.5%: 78.3 min, 12.5%: 88.9 min, 89%: 111.1 min, 97.5%: 2.14 h, 100%: 4.17 h}
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: 109.2 min, 0.5%: 2.28 h, 76.5%: 2.6 h, 90.5%: 2.93 h, 92.5%: 3.75 h, 100%: 7.68 h}
        - until: "fri 08:30"
          counted_from: cut_off
          result: {0%: 19.8 min, 3%: 27.1 min, 4.5%: 84.4 min, 13%: 93.8 min, 90%: 119.2 min, 100%: 2.19 h}
        - until: "fri 11:00"
          counted_from: intake
          result: {0%: 43.8 min, 1%: 97 min, 12%: 107.7 min, 91%: 2.22 h, 98.5%: 2.32 h, 100%: 5.49 h}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {0%: 20.8 min, 3.5%: 32.7 min, 12%: 36.3 min, 85%: 63.5 min, 98%: 80 min, 100%: 2.29 h}
        - until: "sun 12:45"
          counted_from: cut_off
          result: {0%: 72 min, 5%: 89.2 min, 17%: 95.8 min, 74%: 110.1 min, 97%: 2.36 h, 100%: 2.95 h}
    - tests: [tb]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "11:00", to: "16:00"}
      min_turnaround: 20.88 h
      slots:
        - until: "mon 13:00"
          counted_from: intake
          result: {0%: 5.16 h, 6.5%: 6.95 h, 39%: 7.5 h, 48%: 9.4 h, 76%: 10.98 h, 100%: 11.4 h}
        - until: "tue 08:30"
          counted_from: cut_off
          result: {0%: 70.5 min, 1.5%: 95.2 min, 2%: 95.2 min, 4%: 5.25 h, 80.5%: 5.49 h, 100%: 5.8 h}
        - until: "tue 10:30"
          counted_from: intake
          result: {0%: 4.63 h, 71%: 4.97 h, 73.5%: 4.97 h, 74.5%: 12.16 h, 100%: 13.62 h}
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 4.51 h, 47%: 4.88 h, 49%: 4.88 h, 50%: 12.23 h, 100%: 13.25 h}
        - until: "tue 12:00"
          counted_from: intake
          result: {0%: 3.14 h, 19%: 4.02 h, 20%: 4.02 h, 20.5%: 10.88 h, 83%: 11.94 h, 100%: 12.47 h}
        - until: "wed 12:15"
          counted_from: intake
          result: {0%: 107.9 min, 5.5%: 3.92 h, 7.5%: 7.38 h, 18.5%: 7.68 h, 79.5%: 9.82 h, 100%: 11.83 h}
        - until: "thu 07:00"
          counted_from: cut_off
          result: {0%: 3.25 h, 6.5%: 3.71 h, 10%: 5.19 h, 16%: 5.57 h, 82.5%: 5.78 h, 100%: 6.1 h}
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: 7.27 h, 59.5%: 7.58 h, 65.5%: 7.58 h, 66.5%: 12.65 h, 95.5%: 13.09 h, 100%: 14.57 h}
        - until: "thu 13:45"
          counted_from: cut_off
          result: {0%: 3.4 h, 21.5%: 3.73 h, 23.5%: 3.73 h, 24.5%: 8.84 h, 92%: 9.32 h, 100%: 10.16 h}
        - until: "sat 08:00"
          counted_from: cut_off
          result: {0%: "-9.51 h", 0.5%: 24.4 min, 15%: 39.9 min, 87%: 62.5 min, 100%: 2.56 h}
      outcomes: {indeterminate: 2.88%}
      rejection:
        intake: queue_27
        by_age:
          - {age: 0 min, share: 0.04%}
          - {age: 4.33 h, share: 2.37%}
          - {age: 15.97 h, share: 100%}
        counted_from: intake
        after: {0%: "-3.1 min", 82%: 0.9 min, 86.5%: 60.7 min, 87.5%: 11.4 h, 97%: 14.53 h, 100%: 53.99 h}
    - tests: [vitamin_d]
      priorities: [urgent]
      hours:
        - {days: mon, from: "10:00", to: "15:30"}
        - {days: wed, from: "10:00", to: "15:30"}
        - {days: fri, from: "10:00", to: "15:30"}
      intake: queue_28
      backlog: {queue_29: 0.0595}
      min_turnaround: 2.87 h
      slots:
        - until: "mon 01:00"
          counted_from: cut_off
          result: {
            0%: 11.6 min, 3.5%: 19.6 min, 17%: 31.3 min, 89%: 56.2 min, 98.5%: 65.5 min, 100%: 115.8 min,
            }
        - until: "mon 11:30"
          counted_from: intake
          result: {0%: 94.4 min, 53.5%: 2.12 h, 56%: 2.12 h, 56.5%: 5.72 h, 100%: 8.14 h}
        - until: "tue 07:30"
          counted_from: cut_off
          result: {0%: 11.2 min, 6%: 25.7 min, 64.5%: 45.8 min, 76.5%: 53 min, 80%: 3.8 h, 100%: 5.33 h}
        - until: "tue 16:15"
          counted_from: intake
          result: {0%: 28.2 min, 5.5%: 50.6 min, 35%: 55.1 min, 76.5%: 67.5 min, 97%: 87.5 min, 100%: 4.18 h}
        - until: "wed 07:45"
          counted_from: intake
          result: {0%: 27.3 min, 5%: 45.5 min, 74.5%: 62.9 min, 89.5%: 75.3 min, 94%: 3.95 h, 100%: 5.42 h}
        - until: "fri 07:30"
          counted_from: cut_off
          result: {
            0%: 22.5 min, 3.5%: 39.5 min, 18.5%: 51.1 min, 27.5%: 52.7 min, 87.5%: 71.9 min, 100%: 82.9 min,
            }
    - tests: [vitamin_d]
      priorities: [routine]
      hours:
        - {days: mon, from: "08:00", to: "17:30"}
        - {days: wed-fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:00", to: "14:00"}
      backlog: {queue_30: 0.136}
      min_turnaround: 6.8 h
      slots:
        - until: "mon 07:30"
          counted_from: cut_off
          result: {0%: 3.8 h, 3%: 5.61 h, 13%: 6.02 h, 83.5%: 7.16 h, 96.5%: 7.91 h, 100%: 9.35 h}
        - until: "mon 12:15"
          counted_from: cut_off
          result: {0%: 7.61 h, 2%: 8.47 h, 61%: 8.98 h, 66%: 11.82 h, 93.5%: 12.75 h, 100%: 13.8 h}
        - until: "mon 22:30"
          counted_from: cut_off
          result: {0%: 3.11 h, 4.5%: 3.5 h, 26%: 4.54 h, 62.5%: 5.04 h, 69%: 6.86 h, 100%: 9.31 h}
        - until: "tue 13:45"
          counted_from: intake
          result: {0%: 5.24 h, 4%: 5.84 h, 61.5%: 7 h, 69.5%: 9.32 h, 86%: 10.19 h, 100%: 11.3 h}
        - until: "tue 21:15"
          counted_from: intake
          result: {0%: 5.72 h, 4%: 6.37 h, 49.5%: 7.75 h, 60.5%: 9.14 h, 91.5%: 10.51 h, 100%: 15.15 h}
        - until: "wed 07:30"
          counted_from: intake
          result: {0%: 7.15 h, 4.5%: 7.87 h, 43.5%: 10.18 h, 67%: 11.08 h, 98%: 16.18 h, 100%: 20.97 h}
        - until: "wed 12:30"
          counted_from: cut_off
          result: {0%: 11.79 h, 1%: 17.31 h, 14.5%: 17.84 h, 89.5%: 18.46 h, 100%: 19.91 h}
        - until: "wed 22:45"
          counted_from: cut_off
          result: {0%: 11.94 h, 3.5%: 12.89 h, 37.5%: 14.06 h, 51%: 14.37 h, 87.5%: 14.69 h, 100%: 15.03 h}
        - until: "thu 13:45"
          counted_from: cut_off
          result: {0%: 8.26 h, 3%: 9.55 h, 14.5%: 9.93 h, 85.5%: 10.74 h, 97.5%: 11.05 h, 100%: 11.57 h}
        - until: "thu 18:45"
          counted_from: cut_off
          result: {0%: 5.54 h, 2.5%: 5.98 h, 9.5%: 6.47 h, 74%: 7.67 h, 89%: 9.03 h, 100%: 10.33 h}
        - until: "fri 07:30"
          counted_from: intake
          result: {0%: 5.89 h, 2.5%: 6.71 h, 29.5%: 8.09 h, 86%: 10.14 h, 97.5%: 11.27 h, 100%: 18.14 h}
        - until: "fri 12:30"
          counted_from: cut_off
          result: {0%: 6.15 h, 1.5%: 11.34 h, 17%: 12.15 h, 93.5%: 12.9 h, 100%: 13.81 h}
        - until: "sat 00:15"
          counted_from: cut_off
          result: {0%: 3.74 h, 1.5%: 6.68 h, 9%: 7.19 h, 93%: 8.97 h, 100%: 9.28 h}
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
