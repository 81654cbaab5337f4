# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: chemistry
unit: chemistry
scenario: Hospital
runs: 18
labfed: "1.0.0"
made_for: {lab: "32dd45f27c89625c", streams: "2c7c6218"}
checksum: c6c1a17eabb3eeac
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [34.731, 34.909], p90: [96.515, 96.739], rejected: [0.0, 0.5]}
    - {case: demand -15%, runs: 2, mean: [32.405, 33.272], p90: [93.506, 94.409], rejected: [0.0, 1.0]}
    - {case: demand +15%, runs: 2, mean: [37.442, 37.064], p90: [106.7, 101.53], rejected: [0.0, 2.5]}
    - {case: other rounds, runs: 2, mean: [36.067, 35.484], p90: [97.074, 96.693], rejected: [302.5, 334.0]}
  demand:
    all: [1375.5, 2094.5]
    routine: [1338.8, 2038.2]
    "test: acylcarnitines": [55.5, 88.8]
    "test: antifungals": [28.8, 46.3]
    "test: calprotectin": [29.7, 47.0]
    "test: coeliac": [45.5, 72.3]
    "test: cortisol": [15.2, 32.2]
    "test: crp": [70.5, 118.5]
    "test: electrolytes": [369.8, 580.7]
    "test: ferritin": [57.2, 87.8]
    "test: igf_1": [34.3, 53.8]
    "test: liver": [106.2, 171.2]
    "test: methylmalonate": [29.8, 52.5]
    "test: osmolality": [11.2, 23.7]
    "test: steroids": [44.8, 78.2]
    "test: sweat_chloride": [6.2, 12.2]
    "test: tacrolimus": [82.8, 132.0]
    "test: tb": [298.5, 463.3]
    "test: thyroid": [114.8, 175.3]
    "test: vitamin_d": [157.7, 234.8]
    urgent: [36.7, 58.7]
  queues:
    queue_1: {capacity: 185/week, tests: [acylcarnitines]}
    queue_2:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 86.2/week
      tests: [acylcarnitines]
    queue_3: {capacity: 4340/week}
    queue_4:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 1110/week
      tests: [antifungals]
    queue_5:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 57900/week
    queue_6:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 55.6/week
      tests: [antifungals]
    queue_7: {capacity: 47.7/week, tests: [antifungals]}
    queue_8: {capacity: 51.2/week, tests: [calprotectin]}
    queue_9: {capacity: 97.9/week, tests: [coeliac]}
    queue_10: {capacity: 174000/week}
    queue_11: {capacity: 1630/week, priorities: [urgent]}
    queue_12: {capacity: 8680/week}
    queue_13:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 8680/week
    queue_14: {capacity: 14500/week}
    queue_15: {capacity: 28900/week}
    queue_16: {capacity: 814/week, priorities: [urgent]}
    queue_17: {capacity: 3960/week, tests: [electrolytes]}
    queue_18:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 505/week
      tests: [electrolytes]
    queue_19: {capacity: 57900/week}
    queue_20: {capacity: 1850/week}
    queue_21: {capacity: 5790/week}
    queue_22:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 4340/week
    queue_23:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 48.6/week
      tests: [igf_1]
    queue_24: {capacity: 1170/week, tests: [liver]}
    queue_25:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 149/week
      tests: [liver]
    queue_26: {capacity: 45.3/week, tests: [methylmalonate]}
    queue_27: {capacity: 97.7/week, priorities: [urgent]}
    queue_28:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 82.7/week
      tests: [steroids]
    queue_29: {capacity: 82.7/week, tests: [steroids]}
    queue_30:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 33.3/week
      tests: [sweat_chloride]
    queue_31:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 2120/week
    queue_32:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 14500/week
    queue_33:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 143/week
      tests: [tacrolimus]
    queue_34:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 5790/week
    queue_35:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
        - {days: sat, from: "10:00", to: "16:00"}
      capacity: 181/week
      tests: [tacrolimus]
    queue_36: {capacity: 2120/week}
    queue_37:
      hours:
        - {days: mon-fri, from: "07:00", to: "19:00"}
        - {days: sat, from: "08:00", to: "12:00"}
      capacity: 3470/week
    queue_38: {capacity: 446/week, tests: [tb]}
    queue_39:
      hours:
        - {days: mon-fri, from: "08:00", to: "17:00"}
      capacity: 446/week
      tests: [tb]
    queue_40: {capacity: 970/week, tests: [vitamin_d]}
    queue_41: {capacity: 277/week, tests: [vitamin_d]}
  pathways:
    - tests: [acylcarnitines]
      priorities: [urgent]
      hours:
        - {days: tue, from: "09:30", to: "16:30"}
        - {days: thu, from: "09:30", to: "16:30"}
      intake: queue_1
      min_turnaround: 2.75 h
      slots:
        - until: "mon 07:15"
          counted_from: intake
          result: {0%: 4 h, 16.5%: 4.04 h, 17.5%: 4.39 h, 49.5%: 4.6 h, 85%: 4.71 h, 100%: 4.93 h}
        - until: "tue 07:45"
          counted_from: intake
          result: {0%: 64.2 min, 27%: 66.7 min, 29%: 3.67 h, 44.5%: 4.7 h, 94.5%: 4.91 h, 100%: 6.33 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {
            0%: 23.2 min, 3%: 32.2 min, 12.5%: 36.7 min, 25.5%: 39.4 min, 88%: 53.8 min, 100%: 63.2 min,
            }
        - until: "sat 09:30"
          counted_from: cut_off
          result: {0%: 55.4 min, 15%: 64.8 min, 16.5%: 3.99 h, 31.5%: 4.6 h, 100%: 4.94 h}
        - until: "sun 10:45"
          counted_from: intake
          result: {0%: 33.8 min, 1.5%: 42.7 min, 22%: 61.5 min, 24%: 3.78 h, 38.5%: 4.25 h, 100%: 4.76 h}
    - tests: [acylcarnitines]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "08:00", to: "17:30"}
      backlog: {queue_2: 0.187}
      min_turnaround: 4.03 h
      slots:
        - until: "mon 11:45"
          counted_from: intake
          result: {0%: 3.34 h, 5.5%: 6.41 h, 28.5%: 7.17 h, 46.5%: 8.53 h, 87.5%: 10.04 h, 100%: 12.62 h}
        - until: "tue 07:30"
          counted_from: intake
          result: {0%: 5.16 h, 4%: 6.62 h, 37%: 8.73 h, 76%: 10.5 h, 94%: 12.23 h, 100%: 13.95 h}
        - until: "tue 13:45"
          counted_from: cut_off
          result: {0%: 3.68 h, 0.5%: 13.44 h, 8.5%: 15.31 h, 83.5%: 16.36 h, 98.5%: 17.41 h, 100%: 19.61 h}
        - until: "wed 13:15"
          counted_from: cut_off
          result: {0%: 4.95 h, 3.5%: 6.42 h, 10.5%: 6.63 h, 87%: 8.14 h, 95.5%: 8.58 h, 100%: 15.67 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 2.48 h, 4%: 3 h, 69.5%: 4.35 h, 95.5%: 5.82 h, 97%: 5.82 h, 100%: 19.58 h}
        - until: "fri 10:30"
          counted_from: cut_off
          result: {0%: 8.68 h, 1.5%: 9.3 h, 15.5%: 10 h, 23.5%: 12.35 h, 91%: 13.81 h, 100%: 15.28 h}
        - until: "fri 17:45"
          counted_from: cut_off
          result: {0%: 3.11 h, 8%: 3.47 h, 13.5%: 5.93 h, 65.5%: 7.6 h, 85.5%: 8.67 h, 100%: 11.04 h}
    - tests: [antifungals]
      priorities: [urgent]
      hours:
        - {days: mon, from: "09:00", to: "10:30"}
        - {days: thu, from: "09:00", to: "10:30"}
      intake: queue_3
      backlog: {queue_4: 1.57}
      min_turnaround: 2.27 h
      slots:
        - until: "mon 06:45"
          counted_from: intake
          result: {0%: 2.7 min, 2.5%: 16.6 min, 40.5%: 23.4 min, 48%: 29.9 min, 82.5%: 36 min, 100%: 48 min}
        - until: "tue 13:15"
          counted_from: cut_off
          result: {0%: 25 min, 1%: 30.1 min, 15.5%: 32.3 min, 26%: 41.7 min, 50%: 48 min, 100%: 70.3 min}
        - until: "thu 07:45"
          counted_from: intake
          result: {0%: 27.1 min, 10%: 40.1 min, 24.5%: 43.5 min, 58.5%: 57 min, 84%: 63.2 min, 100%: 75.6 min}
        - until: "fri 20:45"
          counted_from: cut_off
          result: {0%: 32.1 min, 4%: 32.1 min, 5.5%: 34.2 min, 27.5%: 46.4 min, 57%: 56.3 min, 100%: 62.3 min}
        - until: "sat 19:45"
          counted_from: intake
          result: {0%: 28 min, 4.5%: 36.1 min, 36.5%: 39.2 min, 75%: 45.1 min, 95%: 52.2 min, 100%: 65.7 min}
    - tests: [antifungals]
      priorities: [routine]
      hours:
        - {days: mon, from: "09:30", to: "14:00"}
        - {days: thu, from: "09:30", to: "14:00"}
      intake: queue_5
      backlog: {queue_6: 0.0736, queue_7: 0.0113}
      min_turnaround: 3.2 h
      slots:
        - until: "mon 07:30"
          counted_from: intake
          result: {0%: 39.6 min, 9.5%: 53.1 min, 28%: 66.2 min, 88%: 96.2 min, 97.5%: 102.9 min, 100%: 2.95 h}
        - until: "mon 14:45"
          counted_from: cut_off
          result: {0%: "-7 min", 3%: 11.4 min, 10%: 20.7 min, 81%: 78.6 min, 92.5%: 105.1 min, 100%: 2.88 h}
        - until: "tue 13:15"
          counted_from: intake
          result: {0%: 1.4 min, 4%: 26 min, 74.5%: 78.9 min, 88%: 109.3 min, 100%: 2.79 h}
        - until: "wed 11:00"
          counted_from: intake
          result: {0%: 24.7 min, 5%: 40.6 min, 60.5%: 86.4 min, 97%: 2.6 h, 100%: 2.81 h}
        - until: "thu 07:30"
          counted_from: intake
          result: {0%: 35.3 min, 12%: 61.1 min, 34%: 81.6 min, 90.5%: 2.61 h, 100%: 4.06 h}
        - until: "fri 09:00"
          counted_from: cut_off
          result: {
            0%: "-77.7 min", 1.5%: 12.7 min, 12.5%: 30.8 min, 43%: 43.8 min, 84.5%: 56 min, 100%: 69.1 min,
            }
        - until: "sat 09:30"
          counted_from: intake
          result: {
            0%: 18.5 min, 2%: 27.6 min, 10.5%: 36.9 min, 85.5%: 67.8 min, 96%: 75.6 min, 100%: 89.9 min,
            }
    - tests: [calprotectin]
      priorities: [routine]
      hours:
        - {days: mon-tue, from: "07:30", to: "17:30"}
        - {days: thu-fri, from: "07:30", to: "17:30"}
      backlog: {queue_8: 0.016}
      min_turnaround: 9.12 h
      slots:
        - until: "mon 08:00"
          counted_from: cut_off
          result: {0%: 7.16 h, 10.5%: 7.79 h, 62%: 8.46 h, 73%: 8.9 h, 79.5%: 10.77 h, 100%: 11.35 h}
        - until: "mon 09:15"
          counted_from: intake
          result: {0%: 25.74 h, 3%: 25.74 h, 4%: 28.37 h, 18%: 28.67 h, 53.5%: 29.07 h, 100%: 29.7 h}
        - until: "wed 11:30"
          counted_from: cut_off
          result: {0%: 7.11 h, 3%: 10.18 h, 55.5%: 11.05 h, 94%: 11.47 h, 97.5%: 11.47 h, 100%: 15.76 h}
        - until: "thu 07:00"
          counted_from: intake
          result: {0%: 8.46 h, 2%: 10.72 h, 67.5%: 11.93 h, 71.5%: 13.07 h, 85.5%: 14.28 h, 100%: 16.37 h}
    - tests: [coeliac]
      priorities: [routine]
      hours:
        - {days: tue-fri, from: "07:30", to: "17:30"}
      backlog: {queue_9: 0.0932}
      min_turnaround: 8.7 h
      slots:
        - until: "tue 06:45"
          counted_from: intake
          result: {0%: 4.33 h, 2.5%: 6.32 h, 23%: 7.84 h, 79.5%: 9.25 h, 95.5%: 10.57 h, 100%: 11.9 h}
        - until: "tue 18:30"
          counted_from: cut_off
          result: {0%: 13.63 h, 5.5%: 14.1 h, 21%: 14.47 h, 79.5%: 15.24 h, 94.5%: 16.07 h, 100%: 16.99 h}
        - until: "thu 07:30"
          counted_from: cut_off
          result: {0%: 4.64 h, 9.5%: 5.09 h, 42.5%: 6.1 h, 72.5%: 6.74 h, 95%: 7.97 h, 100%: 10.1 h}
        - until: "fri 01:00"
          counted_from: cut_off
          result: {0%: 12.7 h, 4%: 14.06 h, 15.5%: 14.8 h, 97%: 16.26 h, 100%: 16.78 h}
        - until: "sat 09:15"
          counted_from: cut_off
          result: {0%: 3.74 h, 9%: 5.76 h, 24%: 6.22 h, 74.5%: 6.87 h, 96.5%: 8.3 h, 100%: 9.64 h}
    - tests: [cortisol]
      priorities: [urgent]
      backlog: {queue_11: 0.152}
      min_turnaround: 51 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {
            0%: 54.2 min, 11.5%: 57.3 min, 88%: 60.5 min, 96%: 66 min, 98.5%: 71.2 min, 100%: 116.6 min,
            }
        - until: "sat 11:45"
          counted_from: intake
          result: {0%: 51.9 min, 8.5%: 54.5 min, 26%: 55.5 min, 87%: 59.7 min, 96%: 62 min, 100%: 69.3 min}
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 24.26 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [cortisol]
      priorities: [routine]
      backlog: {queue_12: 0.939}
      min_turnaround: 53 min
      slots:
        - until: "mon 11:15"
          counted_from: intake
          result: {0%: 53.6 min, 14%: 60.7 min, 43.5%: 71.6 min, 89%: 77.3 min, 95%: 77.3 min, 100%: 2.36 h}
        - until: "mon 14:30"
          counted_from: intake
          result: {0%: 56.3 min, 4%: 67.4 min, 19.5%: 77.5 min, 78%: 111.2 min, 91.5%: 2.03 h, 100%: 3.21 h}
        - until: "tue 10:45"
          counted_from: intake
          result: {0%: 46.9 min, 9%: 56.7 min, 41%: 71.1 min, 80%: 77.4 min, 95%: 82 min, 100%: 2.5 h}
        - until: "tue 13:00"
          counted_from: intake
          result: {0%: 63.1 min, 0.5%: 88 min, 13%: 90.9 min, 68.5%: 2.12 h, 85%: 2.26 h, 100%: 3.16 h}
        - until: "wed 11:00"
          counted_from: intake
          result: {0%: 40.8 min, 4.5%: 54.3 min, 31%: 69.8 min, 78%: 76.8 min, 93%: 93.5 min, 100%: 2.24 h}
        - until: "wed 13:00"
          counted_from: intake
          result: {0%: 35.2 min, 2.5%: 78.6 min, 4.5%: 78.6 min, 72%: 109.6 min, 86%: 2.1 h, 100%: 2.91 h}
        - until: "thu 11:15"
          counted_from: intake
          result: {0%: 41 min, 4%: 55.8 min, 32%: 68.4 min, 75.5%: 79 min, 94%: 92.6 min, 100%: 2.61 h}
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: 51.1 min, 5%: 69.1 min, 28.5%: 83.2 min, 71%: 103.4 min, 90%: 2.01 h, 100%: 2.51 h}
        - until: "thu 17:00"
          counted_from: intake
          result: {0%: 38 min, 20.5%: 43.4 min, 39%: 56.3 min, 72%: 64.6 min, 93.5%: 79.6 min, 100%: 109 min}
        - until: "fri 11:00"
          counted_from: intake
          result: {0%: 49.4 min, 8%: 57.1 min, 31%: 69.8 min, 86%: 80.9 min, 94%: 93.6 min, 100%: 2.36 h}
        - until: "fri 13:00"
          counted_from: intake
          result: {0%: 34.2 min, 3%: 69 min, 45%: 84.1 min, 67%: 114 min, 90%: 2.04 h, 100%: 3.27 h}
        - until: "sat 12:45"
          counted_from: intake
          result: {
            0%: 44.7 min, 8%: 57.3 min, 43%: 70.8 min, 83.5%: 77.6 min, 95.5%: 82.9 min, 100%: 113.2 min,
            }
        - until: "sat 13:00"
          counted_from: intake
          result: {0%: 78.2 min, 44%: 80.5 min, 59.5%: 83.5 min, 61%: 109.2 min, 88.5%: 2.44 h, 100%: 2.93 h}
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 20.94 h, share: 14.29%}
          - {age: 21.39 h, share: 58.33%}
          - {age: 23.42 h, share: 100%}
        counted_from: collection
        after: {0%: 24.01 h, 18.5%: 24.1 h, 31%: 24.35 h, 60.5%: 24.73 h, 77%: 25.35 h, 100%: 26.52 h}
    - tests: [crp]
      priorities: [urgent]
      backlog: {queue_13: 0.131}
      min_turnaround: 14 min
      slots:
        - until: "mon 07:45"
          counted_from: intake
          result: {0%: 5.9 min, 4.5%: 8.8 min, 20.5%: 9.5 min, 83%: 12.9 min, 95.5%: 16.1 min, 100%: 26.8 min}
        - until: "wed 17:00"
          counted_from: intake
          result: {
            0%: 14.4 min, 7%: 15.7 min, 72.5%: 17.6 min, 89%: 20.5 min, 95.5%: 23.3 min, 100%: 55.8 min,
            }
        - until: "fri 09:45"
          counted_from: intake
          result: {
            0%: 12.6 min, 1.5%: 15.5 min, 63.5%: 17.1 min, 88%: 18.7 min, 97%: 19.6 min, 100%: 23.7 min,
            }
        - until: "fri 13:30"
          counted_from: intake
          result: {
            0%: 13.6 min, 8%: 16.6 min, 38.5%: 18.9 min, 76.5%: 20.7 min, 95%: 26.9 min, 100%: 72.1 min,
            }
        - until: "sun 00:15"
          counted_from: intake
          result: {0%: 14 min, 6.5%: 15.3 min, 80.5%: 18.1 min, 92%: 20.6 min, 100%: 33.5 min}
        - until: "sun 11:30"
          counted_from: intake
          result: {
            0%: 10.5 min, 8.5%: 11.9 min, 58.5%: 13.7 min, 82%: 14.4 min, 97.5%: 16.9 min, 100%: 21.8 min,
            }
        - until: "sun 13:00"
          counted_from: intake
          result: {0%: 11.8 min, 18%: 13.3 min, 51.5%: 14.7 min, 66%: 16.9 min, 95%: 25.9 min, 100%: 30 min}
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 23.97 h, share: 100%}
        counted_from: collection
        after: {0%: 24.01 h, 49.5%: 24.01 h, 50%: 24.02 h, 100%: 24.02 h}
    - tests: [crp]
      priorities: [routine]
      intake: queue_15
      backlog: {queue_12: 0.859}
      min_turnaround: 15 min
      slots:
        - until: "mon 11:30"
          counted_from: intake
          result: {0%: 9.5 min, 2%: 18.3 min, 49.5%: 35.3 min, 90%: 38.7 min, 96%: 43.6 min, 100%: 83.9 min}
        - until: "mon 12:15"
          counted_from: intake
          result: {
            0%: 19.8 min, 13.5%: 50.9 min, 53.5%: 75.3 min, 85.5%: 89.4 min, 97%: 99.1 min, 100%: 2.38 h,
            }
        - until: "mon 14:45"
          counted_from: intake
          result: {
            0%: "-6.4 min", 1%: 16.9 min, 32.5%: 40.8 min, 90.5%: 80.6 min, 95.5%: 87 min, 100%: 2.26 h,
            }
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 6.9 min, 3%: 18.1 min, 15%: 24.2 min, 80.5%: 39.9 min, 94.5%: 46.3 min, 100%: 82.2 min}
        - until: "tue 13:15"
          counted_from: intake
          result: {
            0%: 11.5 min, 1.5%: 23.8 min, 17.5%: 51 min, 82.5%: 91.3 min, 92.5%: 104.7 min, 100%: 2.22 h,
            }
        - until: "tue 14:45"
          counted_from: intake
          result: {
            0%: "-43.9 min", 1.5%: 17.6 min, 27%: 31.2 min, 50.5%: 53.1 min, 91.5%: 75.6 min, 100%: 102.5 min,
            }
        - until: "wed 11:15"
          counted_from: intake
          result: {0%: 8.8 min, 3%: 16.4 min, 27.5%: 27.7 min, 81%: 39 min, 95.5%: 49.6 min, 100%: 106.6 min}
        - until: "wed 12:15"
          counted_from: intake
          result: {
            0%: 22.7 min, 4.5%: 37.9 min, 39.5%: 68.2 min, 80%: 88.6 min, 94.5%: 104.3 min, 100%: 2.34 h,
            }
        - until: "wed 14:45"
          counted_from: intake
          result: {0%: "-91.7 min", 0.5%: 16.3 min, 37%: 48.6 min, 91%: 78.1 min, 100%: 113.2 min}
        - until: "thu 11:30"
          counted_from: intake
          result: {
            0%: 5.9 min, 4.5%: 19.2 min, 53.5%: 34.5 min, 81.5%: 39 min, 94%: 47.1 min, 100%: 106.1 min,
            }
        - until: "thu 12:15"
          counted_from: intake
          result: {0%: 10.9 min, 1%: 27.3 min, 10.5%: 31.4 min, 24%: 63.4 min, 85%: 86.4 min, 100%: 118.4 min}
        - until: "thu 14:45"
          counted_from: intake
          result: {
            0%: "-71.9 min", 0.5%: 17.6 min, 20.5%: 35.3 min, 86%: 76.6 min, 98.5%: 92.8 min, 100%: 2.21 h,
            }
        - until: "fri 11:30"
          counted_from: intake
          result: {
            0%: 1.8 min, 2.5%: 16.9 min, 24.5%: 28.1 min, 77.5%: 38.7 min, 93.5%: 49.3 min, 100%: 80.8 min,
            }
        - until: "fri 12:15"
          counted_from: intake
          result: {
            0%: 22.8 min, 5%: 44.4 min, 18.5%: 59.4 min, 38.5%: 73.9 min, 85%: 88.1 min, 100%: 117.2 min,
            }
        - until: "fri 14:45"
          counted_from: intake
          result: {
            0%: "-32.9 min", 1%: 15.9 min, 4.5%: 21.5 min, 31.5%: 42.6 min, 92.5%: 76.8 min, 100%: 100.4 min,
            }
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 21.44 h, share: 11.36%}
          - {age: 22.12 h, share: 53.12%}
          - {age: 23.19 h, share: 98.6%}
        counted_from: collection
        after: {0%: 23.98 h, 21.5%: 24.18 h, 38.5%: 24.36 h, 64%: 25.15 h, 71.5%: 25.35 h, 100%: 26.71 h}
    - tests: [electrolytes]
      priorities: [urgent]
      backlog: {queue_16: 0.118}
      min_turnaround: 14 min
      slots:
        - until: "fri 12:15"
          counted_from: intake
          result: {
            0%: 13.9 min, 4.5%: 15.2 min, 79.5%: 18 min, 94%: 20.4 min, 96.5%: 20.4 min, 100%: 47.6 min,
            }
        - until: "fri 16:00"
          counted_from: intake
          result: {
            0%: 14.1 min, 11.5%: 15.8 min, 54.5%: 17.1 min, 77.5%: 19.9 min, 86.5%: 21.3 min, 100%: 67.2 min,
            }
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 6.24 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [electrolytes]
      priorities: [routine]
      backlog: {queue_14: 1.17, queue_17: 0.607, queue_18: 0.00526}
      min_turnaround: 14 min
      slots:
        - until: "mon 11:15"
          counted_from: intake
          result: {0%: 2.4 min, 2%: 17.7 min, 53%: 33.8 min, 92.5%: 38.4 min, 97.5%: 43.3 min, 100%: 78.6 min}
        - until: "mon 14:30"
          counted_from: intake
          result: {0%: 14.1 min, 22%: 41.8 min, 37.5%: 56.1 min, 88%: 83.2 min, 96.5%: 95.3 min, 100%: 2.02 h}
        - until: "mon 15:00"
          counted_from: cut_off
          result: {0%: 1 min, 7%: 11.2 min, 16%: 16.7 min, 84.5%: 42.4 min, 96.5%: 50.9 min, 100%: 80.9 min}
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 6 min, 2.5%: 18 min, 13.5%: 22.3 min, 84%: 39.1 min, 95%: 46 min, 100%: 83 min}
        - until: "tue 12:45"
          counted_from: intake
          result: {0%: 19.6 min, 8.5%: 43 min, 17%: 51.9 min, 83.5%: 87.5 min, 95.5%: 101.5 min, 100%: 2.14 h}
        - until: "tue 14:45"
          counted_from: intake
          result: {0%: 13.2 min, 4%: 24.6 min, 35%: 46.2 min, 85%: 69.8 min, 94.5%: 76.3 min, 100%: 99.5 min}
        - until: "tue 18:00"
          counted_from: intake
          result: {
            0%: 16.4 min, 8.5%: 26 min, 24.5%: 31.3 min, 85.5%: 48.5 min, 96.5%: 61.5 min, 100%: 113 min,
            }
        - until: "wed 11:15"
          counted_from: intake
          result: {0%: 7.5 min, 2.5%: 17.6 min, 23%: 24.5 min, 88%: 38.4 min, 95.5%: 43.6 min, 100%: 80 min}
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 19.5 min, 9%: 42.7 min, 20.5%: 51 min, 88.5%: 85.4 min, 97.5%: 99.2 min, 100%: 2.23 h}
        - until: "wed 14:45"
          counted_from: intake
          result: {
            0%: 12.8 min, 6%: 25.4 min, 29.5%: 42.6 min, 89.5%: 70.6 min, 96%: 77.7 min, 100%: 104.5 min,
            }
        - until: "thu 11:15"
          counted_from: intake
          result: {0%: 8.2 min, 2.5%: 18 min, 13.5%: 22.6 min, 82%: 40 min, 95%: 46.5 min, 100%: 98.9 min}
        - until: "thu 12:30"
          counted_from: intake
          result: {0%: 12 min, 3.5%: 24.9 min, 21%: 54 min, 35.5%: 62.6 min, 90.5%: 86.1 min, 100%: 117 min}
        - until: "thu 14:45"
          counted_from: intake
          result: {
            0%: 14.5 min, 3.5%: 24.8 min, 33.5%: 46.2 min, 83%: 71 min, 97.5%: 89.1 min, 100%: 114.8 min,
            }
        - until: "thu 17:45"
          counted_from: intake
          result: {
            0%: 11 min, 4.5%: 23.4 min, 20.5%: 30.9 min, 87%: 55.7 min, 95.5%: 64.1 min, 100%: 98.1 min,
            }
        - until: "fri 11:15"
          counted_from: intake
          result: {0%: 1.3 min, 1.5%: 16.7 min, 15.5%: 23 min, 81.5%: 39 min, 94.5%: 45.1 min, 100%: 63.6 min}
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 17.8 min, 4.5%: 37 min, 20%: 55.8 min, 89.5%: 88.2 min, 97%: 98.5 min, 100%: 2.2 h}
        - until: "fri 14:45"
          counted_from: intake
          result: {0%: 15.8 min, 4.5%: 25.1 min, 29.5%: 44.1 min, 88%: 68 min, 97%: 80.9 min, 100%: 108 min}
        - until: "fri 17:45"
          counted_from: intake
          result: {
            0%: 15.6 min, 4.5%: 23.7 min, 19%: 30.2 min, 79.5%: 44.6 min, 95%: 56.2 min, 100%: 86.7 min,
            }
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 4.22 h, share: 11.69%}
          - {age: 4.95 h, share: 46.26%}
          - {age: 5.25 h, share: 80.93%}
          - {age: 5.7 h, share: 99.93%}
        counted_from: collection
        after: {0%: 6 h, 4.5%: 6.02 h, 44.5%: 6.36 h, 79%: 6.88 h, 92%: 7.29 h, 100%: 8.47 h}
    - tests: [ferritin, thyroid]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "00:00", to: "24:00"}
        - {days: sat, from: "05:30", to: "23:00"}
        - {days: sun, from: "00:00", to: "24:00"}
      backlog: {queue_16: 0.12}
      min_turnaround: 51 min
      slots:
        - until: "wed 20:15"
          counted_from: intake
          result: {0%: 35.5 min, 0.5%: 52 min, 11.5%: 55.1 min, 92.5%: 60 min, 98.5%: 64 min, 100%: 95 min}
        - until: "thu 12:15"
          counted_from: intake
          result: {0%: 53.6 min, 7.5%: 57.5 min, 70%: 60.3 min, 88%: 66.7 min, 94%: 70 min, 100%: 2.39 h}
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 24.37 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [ferritin, thyroid]
      priorities: [routine]
      intake: queue_15
      backlog: {queue_14: 1.17, queue_20: 0.00167}
      min_turnaround: 53 min
      slots:
        - until: "mon 11:15"
          counted_from: intake
          result: {0%: 46 min, 4%: 56.8 min, 15.5%: 61.3 min, 89%: 80.9 min, 95.5%: 86.6 min, 100%: 2.26 h}
        - until: "mon 13:15"
          counted_from: intake
          result: {0%: 54.6 min, 9%: 79.6 min, 19.5%: 94.7 min, 86%: 2.2 h, 96.5%: 2.36 h, 100%: 3.09 h}
        - until: "mon 14:45"
          counted_from: intake
          result: {
            0%: 53.1 min, 4.5%: 73.8 min, 20%: 87.5 min, 78.5%: 107.5 min, 95.5%: 117.9 min, 100%: 2.63 h,
            }
        - until: "tue 10:45"
          counted_from: intake
          result: {0%: 52.4 min, 6%: 60.6 min, 19%: 64.5 min, 78%: 78.8 min, 94%: 89.2 min, 100%: 2.28 h}
        - until: "tue 13:15"
          counted_from: intake
          result: {0%: 58.5 min, 5%: 83.4 min, 28.5%: 102.7 min, 79.5%: 2.15 h, 93%: 2.38 h, 100%: 3.04 h}
        - until: "tue 14:45"
          counted_from: intake
          result: {
            0%: 31.9 min, 1.5%: 61.3 min, 15.5%: 82.6 min, 34%: 92.3 min, 91.5%: 110.6 min, 100%: 2.28 h,
            }
        - until: "wed 11:00"
          counted_from: intake
          result: {0%: 49.2 min, 3.5%: 58 min, 19%: 64.5 min, 82.5%: 80.2 min, 95%: 88.6 min, 100%: 2.09 h}
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 58.9 min, 5.5%: 83.5 min, 29%: 102.2 min, 91.5%: 2.21 h, 96%: 2.3 h, 100%: 3.1 h}
        - until: "wed 14:45"
          counted_from: intake
          result: {0%: "-34.5 min", 1%: 54 min, 22%: 81.7 min, 85.5%: 105 min, 96%: 116.9 min, 100%: 2.37 h}
        - until: "thu 11:15"
          counted_from: intake
          result: {
            0%: 47.2 min, 3.5%: 56.6 min, 16.5%: 62.7 min, 86.5%: 79.2 min, 94.5%: 85.4 min, 100%: 2.19 h,
            }
        - until: "thu 13:00"
          counted_from: intake
          result: {0%: 55.6 min, 5%: 78.3 min, 43%: 112 min, 87%: 2.15 h, 97%: 2.58 h, 100%: 3.06 h}
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: "-2 min", 0.5%: 55.7 min, 14.5%: 79.4 min, 93%: 113.4 min, 100%: 2.44 h}
        - until: "fri 11:00"
          counted_from: intake
          result: {
            0%: 46.1 min, 4.5%: 56.9 min, 13.5%: 61.4 min, 81.5%: 78.3 min, 96.5%: 94.4 min, 100%: 2.24 h,
            }
        - until: "fri 13:00"
          counted_from: intake
          result: {0%: 55.2 min, 2.5%: 75.8 min, 14.5%: 93.6 min, 90.5%: 2.24 h, 97%: 2.3 h, 100%: 3 h}
        - until: "fri 14:45"
          counted_from: intake
          result: {
            0%: "-16.5 min", 0.5%: 56.3 min, 19.5%: 82.8 min, 80%: 103.5 min, 95%: 114.9 min, 100%: 2.31 h,
            }
      rejection:
        intake: queue_19
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 20.47 h, share: 7.5%}
          - {age: 21.62 h, share: 37.01%}
          - {age: 23.7 h, share: 100%}
        counted_from: collection
        after: {0%: 24.02 h, 38.5%: 24.31 h, 45.5%: 24.52 h, 78%: 24.97 h, 85%: 25.27 h, 100%: 27 h}
    - tests: [igf_1]
      priorities: [routine]
      backlog: {queue_22: 1.07, queue_23: 0.00773}
      min_turnaround: 84 min
      slots:
        - until: "mon 09:15"
          counted_from: intake
          result: {0%: "-3.16 h", 1%: "-94 min", 8.5%: "-25.8 min", 50%: 52.7 min, 100%: 74.5 min}
        - until: "mon 11:00"
          counted_from: intake
          result: {
            0%: 59.6 min, 3.5%: 79.7 min, 48%: 98.9 min, 68.5%: 106.1 min, 85.5%: 118.1 min, 100%: 2.34 h,
            }
        - until: "mon 14:30"
          counted_from: intake
          result: {0%: 84.2 min, 5%: 96.3 min, 22%: 110.9 min, 82%: 2.43 h, 93%: 2.78 h, 100%: 3.42 h}
        - until: "tue 10:00"
          counted_from: intake
          result: {
            0%: 65.4 min, 1.5%: 82.3 min, 14.5%: 87 min, 74.5%: 104.5 min, 91.5%: 119 min, 100%: 2.64 h,
            }
        - until: "tue 13:00"
          counted_from: intake
          result: {0%: 86.2 min, 7.5%: 102.2 min, 22.5%: 114.2 min, 73%: 2.32 h, 93.5%: 2.66 h, 100%: 3.4 h}
        - until: "tue 14:45"
          counted_from: intake
          result: {0%: 80.7 min, 6.5%: 90.9 min, 41%: 107.8 min, 86.5%: 2.32 h, 97%: 2.55 h, 100%: 3.29 h}
        - until: "wed 09:45"
          counted_from: intake
          result: {0%: 77.8 min, 8.5%: 86.9 min, 15%: 89.3 min, 80.5%: 105.4 min, 97%: 2.03 h, 100%: 2.62 h}
        - until: "wed 11:15"
          counted_from: intake
          result: {0%: 79.2 min, 7%: 89.3 min, 37%: 106.9 min, 88%: 2.16 h, 96%: 2.37 h, 100%: 3.36 h}
        - until: "wed 13:00"
          counted_from: intake
          result: {0%: 70.7 min, 1.5%: 91.6 min, 16%: 113.1 min, 85%: 2.54 h, 97%: 3.03 h, 100%: 3.66 h}
        - until: "thu 11:15"
          counted_from: intake
          result: {
            0%: 68.7 min, 2.5%: 82.6 min, 62.5%: 104.6 min, 73.5%: 110.4 min, 88%: 2.05 h, 100%: 2.66 h,
            }
        - until: "thu 12:45"
          counted_from: intake
          result: {0%: 76.6 min, 1.5%: 93.3 min, 8.5%: 107.1 min, 79%: 2.68 h, 96%: 2.93 h, 100%: 3.57 h}
        - until: "thu 14:30"
          counted_from: intake
          result: {0%: 77.4 min, 4.5%: 97.1 min, 76%: 2.25 h, 86.5%: 2.36 h, 97%: 2.64 h, 100%: 3.59 h}
        - until: "fri 10:00"
          counted_from: intake
          result: {0%: 71.9 min, 2.5%: 83.3 min, 15.5%: 87.9 min, 79%: 108.6 min, 94%: 2.01 h, 100%: 2.73 h}
        - until: "fri 11:15"
          counted_from: intake
          result: {0%: 69.9 min, 3%: 85 min, 32.5%: 106.5 min, 68.5%: 2.16 h, 87.5%: 2.28 h, 100%: 2.82 h}
        - until: "fri 12:30"
          counted_from: intake
          result: {0%: 86.9 min, 2%: 104.9 min, 13.5%: 2.02 h, 47%: 2.24 h, 85%: 2.58 h, 100%: 3.12 h}
        - until: "fri 14:45"
          counted_from: intake
          result: {0%: 69.7 min, 2%: 85.1 min, 20%: 98.2 min, 69.5%: 2.11 h, 96.5%: 2.57 h, 100%: 2.95 h}
        - until: "sat 14:15"
          counted_from: intake
          result: {0%: 75.7 min, 4%: 86.9 min, 35.5%: 94.6 min, 78%: 107.9 min, 95%: 2.01 h, 100%: 2.74 h}
      rejection:
        intake: queue_21
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 22.62 h, share: 19.05%}
          - {age: 23.03 h, share: 95.05%}
        counted_from: collection
        after: {0%: 23.95 h, 29.5%: 24.34 h, 62.5%: 25.24 h, 71%: 25.7 h, 86.5%: 26.13 h, 100%: 26.8 h}
    - tests: [liver]
      priorities: [urgent]
      backlog: {queue_11: 0.168}
      min_turnaround: 15 min
      slots:
        - until: "wed 08:30"
          counted_from: intake
          result: {
            0%: 16.1 min, 3.5%: 16.9 min, 72%: 18.7 min, 94%: 21.2 min, 96.5%: 22.3 min, 100%: 40.8 min,
            }
        - until: "wed 14:15"
          counted_from: intake
          result: {0%: 15.5 min, 16%: 17.3 min, 44%: 18.2 min, 69%: 20.1 min, 84%: 23.2 min, 100%: 52.2 min}
        - until: "fri 11:30"
          counted_from: intake
          result: {0%: 16 min, 5%: 16.9 min, 77%: 18.7 min, 93.5%: 21.4 min, 96.5%: 22.1 min, 100%: 53.7 min}
        - until: "fri 16:30"
          counted_from: intake
          result: {
            0%: 15.3 min, 20%: 15.6 min, 70.5%: 19.3 min, 78.5%: 22.3 min, 79.5%: 32.4 min, 100%: 67.7 min,
            }
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 23.75 h, share: 87.5%}
        counted_from: collection
        after: {0%: 24.78 h, 100%: 24.78 h}
    - tests: [liver]
      priorities: [routine]
      intake: queue_15
      backlog: {queue_14: 1.18, queue_24: 0.27, queue_25: 0.00679}
      min_turnaround: 16 min
      slots:
        - until: "mon 11:30"
          counted_from: intake
          result: {0%: "-1.3 min", 2%: 18 min, 15%: 26.3 min, 87%: 41.4 min, 96.5%: 51.3 min, 100%: 96.7 min}
        - until: "mon 13:15"
          counted_from: intake
          result: {0%: 18.2 min, 20.5%: 53.8 min, 90%: 89.3 min, 96%: 99.2 min, 100%: 2.16 h}
        - until: "mon 14:45"
          counted_from: intake
          result: {
            0%: "-0.7 min", 1%: 23.2 min, 15.5%: 44.3 min, 92.5%: 76.1 min, 97.5%: 82.3 min, 100%: 2.09 h,
            }
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 8.6 min, 3%: 19.3 min, 14.5%: 25.9 min, 82%: 40.8 min, 95.5%: 51.3 min, 100%: 86 min}
        - until: "tue 13:15"
          counted_from: intake
          result: {0%: 23.4 min, 9.5%: 46 min, 19%: 56.6 min, 85.5%: 92.2 min, 96.5%: 108.8 min, 100%: 2.31 h}
        - until: "tue 14:45"
          counted_from: intake
          result: {
            0%: "-13 min", 1.5%: 23.4 min, 20.5%: 45.2 min, 37%: 53.8 min, 93%: 72.9 min, 100%: 103.8 min,
            }
        - until: "wed 11:15"
          counted_from: intake
          result: {
            0%: 9.8 min, 5.5%: 21.7 min, 37%: 31.4 min, 78.5%: 40.7 min, 92.5%: 46.4 min, 100%: 80.7 min,
            }
        - until: "wed 13:00"
          counted_from: intake
          result: {0%: 17.1 min, 4.5%: 37.6 min, 14%: 49.9 min, 88.5%: 87.6 min, 97%: 98.6 min, 100%: 2.17 h}
        - until: "wed 14:45"
          counted_from: intake
          result: {
            0%: "-47.8 min", 1%: 18.9 min, 23%: 44.7 min, 41%: 55.8 min, 90.5%: 69.5 min, 100%: 99.2 min,
            }
        - until: "thu 11:15"
          counted_from: intake
          result: {0%: 10.7 min, 4%: 21 min, 15%: 25.6 min, 78.5%: 40.1 min, 95.5%: 51.8 min, 100%: 114.5 min}
        - until: "thu 13:00"
          counted_from: intake
          result: {
            0%: 17.5 min, 9.5%: 39.4 min, 29.5%: 61.3 min, 88.5%: 87.8 min, 96%: 97.8 min, 100%: 2.15 h,
            }
        - until: "thu 14:45"
          counted_from: intake
          result: {0%: "-24.3 min", 1%: 21.3 min, 27%: 48.8 min, 83.5%: 74.3 min, 98%: 91.1 min, 100%: 2.07 h}
        - until: "fri 11:00"
          counted_from: intake
          result: {
            0%: "-1.6 min", 2%: 18.2 min, 18.5%: 27.8 min, 78%: 42.6 min, 97%: 58.1 min, 100%: 88.3 min,
            }
        - until: "fri 13:00"
          counted_from: intake
          result: {0%: 23.5 min, 5%: 41.8 min, 21.5%: 60.5 min, 90%: 92 min, 97%: 102.4 min, 100%: 2.32 h}
        - until: "fri 14:45"
          counted_from: intake
          result: {
            0%: "-77.2 min", 0.5%: 20.7 min, 25%: 48.7 min, 88.5%: 70.9 min, 97.5%: 82.5 min, 100%: 114.1 min,
            }
      rejection:
        intake: queue_19
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 21.04 h, share: 44.88%}
          - {age: 23.55 h, share: 99.26%}
        counted_from: collection
        after: {0%: 24.01 h, 38%: 24.47 h, 59.5%: 24.99 h, 94.5%: 26.43 h, 100%: 27.06 h}
    - tests: [methylmalonate]
      priorities: [routine]
      hours:
        - {days: wed-thu, from: "08:00", to: "17:30"}
      backlog: {queue_26: 0.0333}
      min_turnaround: 11.22 h
      slots:
        - until: "wed 07:30"
          counted_from: intake
          result: {0%: 3.67 h, 6%: 4.79 h, 34.5%: 6.22 h, 44%: 9.71 h, 73.5%: 11.09 h, 100%: 15.65 h}
        - until: "sun 12:45"
          counted_from: cut_off
          result: {0%: 49 min, 2.5%: 2.56 h, 29%: 3.8 h, 40.5%: 7.61 h, 88%: 11.24 h, 100%: 13.13 h}
    - tests: [osmolality]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "00:00", to: "24:00"}
        - {days: sat, from: "02:30", to: "19:30"}
        - {days: sun, from: "00:00", to: "24:00"}
      backlog: {queue_11: 0.138}
      min_turnaround: 17 min
      slots:
        - until: "mon 00:00"
          counted_from: intake
          result: {
            0%: 18 min, 6.5%: 18.5 min, 19.5%: 18.9 min, 71.5%: 20.3 min, 96%: 22.5 min, 100%: 33.2 min,
            }
      rejection:
        intake: queue_10
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 9.12 h, share: 100%}
        counted_from: collection
        after: {0%: 0 min, 100%: 0 min}
    - tests: [osmolality]
      priorities: [routine]
      backlog: {queue_12: 0.791}
      min_turnaround: 17 min
      slots:
        - until: "mon 11:30"
          counted_from: intake
          result: {
            0%: 15.6 min, 4%: 19.6 min, 50.5%: 36.6 min, 93.5%: 40 min, 97.5%: 41.6 min, 100%: 72.9 min,
            }
        - until: "mon 14:45"
          counted_from: intake
          result: {0%: 8.4 min, 2.5%: 17 min, 55%: 50.2 min, 58.5%: 71 min, 85.5%: 95.9 min, 100%: 2 h}
        - until: "tue 11:15"
          counted_from: intake
          result: {0%: 11.1 min, 2%: 17.1 min, 61.5%: 37 min, 83%: 39.1 min, 98.5%: 57.3 min, 100%: 81.8 min}
        - until: "tue 13:00"
          counted_from: intake
          result: {0%: 24.8 min, 5.5%: 44.7 min, 15.5%: 61.4 min, 30%: 65.1 min, 86%: 94.7 min, 100%: 2.34 h}
        - until: "tue 15:15"
          counted_from: intake
          result: {0%: 6.1 min, 9%: 21.9 min, 48.5%: 41 min, 50.5%: 47.2 min, 73%: 50.5 min, 100%: 99.4 min}
        - until: "wed 11:15"
          counted_from: intake
          result: {
            0%: 13.9 min, 3.5%: 17.9 min, 26%: 29.1 min, 89.5%: 42.6 min, 98.5%: 50.7 min, 100%: 93.9 min,
            }
        - until: "wed 13:15"
          counted_from: cut_off
          result: {
            0%: "-20 min", 13.5%: "-11.2 min", 38%: 6.1 min, 41%: 17.9 min, 97.5%: 33.5 min, 100%: 63.9 min,
            }
        - until: "thu 11:15"
          counted_from: intake
          result: {0%: 9.4 min, 4.5%: 18.1 min, 29%: 28.9 min, 84.5%: 42.7 min, 92%: 47.4 min, 100%: 94.6 min}
        - until: "thu 14:45"
          counted_from: intake
          result: {
            0%: 19.7 min, 28%: 38.5 min, 36.5%: 42.2 min, 66.5%: 55.6 min, 87.5%: 76.4 min, 100%: 2.14 h,
            }
        - until: "fri 11:00"
          counted_from: intake
          result: {0%: 9.2 min, 8.5%: 20.7 min, 61.5%: 36.4 min, 83%: 40.4 min, 93.5%: 47.2 min, 100%: 80 min}
        - until: "fri 13:00"
          counted_from: intake
          result: {
            0%: 14.5 min, 5.5%: 20.1 min, 11.5%: 37.6 min, 51%: 79.6 min, 85.5%: 97.2 min, 100%: 2.17 h,
            }
        - until: "sat 05:15"
          counted_from: intake
          result: {
            0%: 14.8 min, 8%: 21.2 min, 51%: 39.1 min, 82.5%: 46.6 min, 91.5%: 66.9 min, 100%: 107.8 min,
            }
      rejection:
        intake: queue_14
        by_age:
          - {age: 0 min, share: 0%}
          - {age: 5.83 h, share: 58.82%}
          - {age: 7.02 h, share: 100%}
        counted_from: collection
        after: {0%: 7.99 h, 18.5%: 8.08 h, 31%: 8.52 h, 64.5%: 8.6 h, 87.5%: 9.05 h, 100%: 9.87 h}
    - tests: [steroids]
      priorities: [urgent]
      hours:
        - {days: mon-tue, from: "09:30", to: "14:30"}
        - {days: fri, from: "09:30", to: "14:30"}
      intake: queue_27
      min_turnaround: 2.87 h
      slots:
        - until: "tue 08:30"
          counted_from: cut_off
          result: {0%: 45.6 min, 14.5%: 63.3 min, 74.5%: 85.2 min, 78%: 2.84 h, 97.5%: 3.15 h, 100%: 6.49 h}
        - until: "thu 14:45"
          counted_from: cut_off
          result: {
            0%: 32.5 min, 14.5%: 44.6 min, 36.5%: 47.9 min, 89.5%: 63.6 min, 97.5%: 85.9 min, 100%: 6.56 h,
            }
        - until: "fri 09:15"
          counted_from: intake
          result: {0%: 58.9 min, 5.5%: 66.1 min, 15%: 83.3 min, 77%: 105.4 min, 98.5%: 2.03 h, 100%: 14.46 h}
        - until: "sat 05:15"
          counted_from: cut_off
          result: {0%: 5.32 h, 10.5%: 5.52 h, 62.5%: 5.82 h, 72%: 5.92 h, 73%: 7.15 h, 100%: 7.73 h}
        - until: "sun 03:30"
          counted_from: intake
          result: {0%: 5.44 h, 11%: 5.54 h, 13%: 5.65 h, 67%: 6.04 h, 97%: 6.07 h, 100%: 7.47 h}
    - tests: [steroids]
      priorities: [routine]
      hours:
        - {days: mon-wed, from: "08:00", to: "17:30"}
        - {days: fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:30", to: "12:30"}
      backlog: {queue_28: 0.259, queue_29: 0.0365}
      min_turnaround: 5.05 h
      slots:
        - until: "mon 11:45"
          counted_from: cut_off
          result: {0%: 7.99 h, 2.5%: 8.82 h, 15%: 9.13 h, 65.5%: 10.07 h, 89.5%: 12.75 h, 100%: 14.76 h}
        - until: "tue 07:30"
          counted_from: cut_off
          result: {0%: 3.93 h, 7%: 4.42 h, 29%: 5.19 h, 50.5%: 7.39 h, 88.5%: 8.86 h, 100%: 10.18 h}
        - until: "wed 04:30"
          counted_from: cut_off
          result: {0%: 9.54 h, 3%: 10.8 h, 22%: 12.02 h, 93.5%: 12.91 h, 97%: 13.47 h, 100%: 26.25 h}
        - until: "wed 14:00"
          counted_from: cut_off
          result: {0%: 5.2 h, 5%: 6.12 h, 23.5%: 6.48 h, 85.5%: 7.32 h, 95.5%: 7.75 h, 100%: 18.88 h}
        - until: "thu 08:45"
          counted_from: cut_off
          result: {0%: 2.79 h, 4%: 3.32 h, 55.5%: 4.28 h, 62.5%: 5.11 h, 97%: 5.82 h, 100%: 15.69 h}
        - until: "fri 07:45"
          counted_from: intake
          result: {0%: 3.36 h, 18%: 5.42 h, 32%: 6.04 h, 95%: 6.83 h, 97.5%: 6.91 h, 100%: 20.48 h}
        - until: "sun 10:45"
          counted_from: cut_off
          result: {0%: 10.16 h, 3.5%: 11.45 h, 13%: 12.02 h, 65.5%: 12.79 h, 77.5%: 13.13 h, 100%: 16.76 h}
    - tests: [sweat_chloride]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "07:30", to: "17:30"}
      backlog: {queue_30: 0.388, queue_31: 0.254}
      min_turnaround: 24 min
      slots:
        - until: "mon 09:15"
          counted_from: intake
          result: {0%: 7.8 min, 3.5%: 26.2 min, 28%: 60.8 min, 69%: 99.2 min, 84%: 2.34 h, 100%: 3.76 h}
        - until: "mon 11:45"
          counted_from: intake
          result: {0%: 0.4 min, 3.5%: 12.3 min, 66.5%: 39 min, 82.5%: 100.4 min, 97%: 2.58 h, 100%: 3.47 h}
        - until: "mon 13:15"
          counted_from: intake
          result: {0%: 50.5 min, 2%: 91.3 min, 11.5%: 102.9 min, 22.5%: 2.25 h, 83%: 2.94 h, 100%: 3.65 h}
        - until: "tue 08:45"
          counted_from: intake
          result: {0%: "-4.4 min", 1%: 7.6 min, 13%: 44.4 min, 55%: 82.8 min, 86%: 116.4 min, 100%: 2.68 h}
        - until: "tue 11:30"
          counted_from: intake
          result: {0%: "-2.7 min", 4.5%: 8 min, 27%: 28.3 min, 84%: 57.3 min, 98%: 88.7 min, 100%: 2.12 h}
        - until: "tue 13:15"
          counted_from: cut_off
          result: {
            0%: "-12.2 min", 0.5%: 27.2 min, 15.5%: 55.8 min, 30.5%: 64 min, 86%: 95.3 min, 100%: 2.29 h,
            }
        - until: "tue 16:45"
          counted_from: intake
          result: {0%: 31.5 min, 8%: 31.5 min, 22.5%: 61.3 min, 67%: 106.1 min, 87%: 2.36 h, 100%: 3.16 h}
        - until: "wed 11:15"
          counted_from: intake
          result: {
            0%: "-9.3 min", 9%: 11 min, 15.5%: 17.6 min, 73%: 31.6 min, 82.5%: 37.8 min, 100%: 70.8 min,
            }
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 30.3 min, 1%: 92.6 min, 9%: 109.4 min, 21%: 116.9 min, 76%: 2.45 h, 100%: 3.17 h}
        - until: "wed 13:45"
          counted_from: intake
          result: {0%: 4.4 min, 4%: 75.3 min, 23%: 93 min, 35%: 98.6 min, 82.5%: 2.09 h, 100%: 2.62 h}
        - until: "thu 09:15"
          counted_from: intake
          result: {
            0%: 1.9 min, 4.5%: 32.3 min, 30.5%: 49.8 min, 64.5%: 80.3 min, 91.5%: 112.9 min, 100%: 3.05 h,
            }
        - until: "thu 12:00"
          counted_from: intake
          result: {
            0%: "-31.1 min", 13%: 1.2 min, 28.5%: 12.9 min, 80.5%: 36.4 min, 96.5%: 65.9 min, 100%: 2.91 h,
            }
        - until: "thu 14:30"
          counted_from: cut_off
          result: {
            0%: "-4.8 min", 11.5%: 31.4 min, 32%: 55.4 min, 76%: 86.3 min, 91.5%: 101.6 min, 100%: 2.5 h,
            }
        - until: "fri 09:15"
          counted_from: intake
          result: {
            0%: 19.8 min, 0.5%: 42.4 min, 30.5%: 74.1 min, 71.5%: 103.9 min, 85%: 118.5 min, 100%: 3.68 h,
            }
        - until: "fri 11:15"
          counted_from: intake
          result: {
            0%: "-28.7 min", 2.5%: "-9.5 min", 14%: 16.9 min, 86.5%: 40.8 min, 98%: 60 min, 100%: 91.9 min,
            }
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 48.8 min, 4%: 78.1 min, 22.5%: 2.03 h, 50%: 2.51 h, 73%: 2.59 h, 100%: 3.4 h}
    - tests: [tacrolimus]
      priorities: [urgent]
      hours:
        - {days: mon-fri, from: "10:00", to: "17:00"}
        - {days: sat, from: "12:00", to: "13:30"}
      intake: queue_32
      backlog: {queue_33: 0.0548}
      min_turnaround: 113 min
      slots:
        - until: "mon 10:45"
          counted_from: cut_off
          result: {0%: 71 min, 0.5%: 2.33 h, 25%: 2.55 h, 79%: 2.89 h, 98%: 3.32 h, 100%: 5.86 h}
        - until: "mon 19:00"
          counted_from: cut_off
          result: {0%: 106.7 min, 2%: 2.19 h, 29.5%: 2.39 h, 44.5%: 3.3 h, 94%: 3.57 h, 100%: 6.39 h}
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 110.2 min, 7%: 2.22 h, 24%: 2.4 h, 35.5%: 3.14 h, 94%: 3.61 h, 100%: 10.12 h}
        - until: "wed 11:00"
          counted_from: cut_off
          result: {0%: 67.1 min, 23.5%: 82.2 min, 31%: 2.19 h, 64%: 2.35 h, 95%: 2.44 h, 100%: 2.92 h}
        - until: "thu 07:15"
          counted_from: cut_off
          result: {0%: 2.17 h, 3.5%: 2.3 h, 21.5%: 2.54 h, 26%: 3.33 h, 90%: 3.55 h, 100%: 4.38 h}
        - until: "thu 10:30"
          counted_from: cut_off
          result: {0%: 100.7 min, 43.5%: 116 min, 44.5%: 2.6 h, 53.5%: 2.81 h, 96%: 3.01 h, 100%: 4.08 h}
        - until: "fri 11:00"
          counted_from: cut_off
          result: {0%: 68.5 min, 2.5%: 82.5 min, 21%: 88.2 min, 25%: 2.32 h, 100%: 2.56 h}
        - until: "sat 11:00"
          counted_from: cut_off
          result: {0%: 1 min, 2.5%: 13.8 min, 19%: 23.9 min, 56.5%: 33.2 min, 87%: 38.8 min, 100%: 47.1 min}
    - tests: [tacrolimus]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "10:00", to: "16:00"}
        - {days: sat, from: "12:00", to: "15:00"}
      intake: queue_34
      backlog: {queue_35: 0.161, queue_36: 0.0146}
      min_turnaround: 2.02 h
      slots:
        - until: "mon 11:00"
          counted_from: cut_off
          result: {0%: 118.2 min, 3%: 2.32 h, 13%: 2.45 h, 69%: 2.82 h, 96.5%: 3.35 h, 100%: 3.79 h}
        - until: "mon 14:45"
          counted_from: cut_off
          result: {0%: 2.78 h, 11%: 3.18 h, 22%: 3.94 h, 75.5%: 4.57 h, 96%: 4.93 h, 100%: 7.18 h}
        - until: "tue 10:45"
          counted_from: cut_off
          result: {0%: 61 min, 6%: 2.08 h, 22%: 2.46 h, 92.5%: 2.93 h, 98%: 3.24 h, 100%: 5.94 h}
        - until: "tue 11:00"
          counted_from: intake
          result: {0%: 111.9 min, 1%: 117.3 min, 48.5%: 2.86 h, 62%: 2.96 h, 70%: 7.63 h, 100%: 8.51 h}
        - until: "wed 10:45"
          counted_from: cut_off
          result: {0%: 84.4 min, 3%: 92.6 min, 5%: 2.47 h, 17.5%: 2.63 h, 84%: 2.86 h, 100%: 3.26 h}
        - until: "wed 11:00"
          counted_from: intake
          result: {0%: 114.1 min, 51.5%: 2.3 h, 75.5%: 2.71 h, 79%: 2.71 h, 80%: 7.35 h, 100%: 7.82 h}
        - until: "thu 10:45"
          counted_from: cut_off
          result: {0%: 68.1 min, 4.5%: 2.35 h, 12.5%: 2.54 h, 85%: 2.85 h, 96%: 3.13 h, 100%: 3.67 h}
        - until: "thu 11:00"
          counted_from: intake
          result: {0%: 3.24 h, 75%: 4.21 h, 78%: 4.28 h, 79%: 8.86 h, 100%: 9.62 h}
        - until: "fri 11:00"
          counted_from: cut_off
          result: {0%: 61 min, 5.5%: 2.32 h, 13.5%: 2.49 h, 93%: 2.99 h, 99%: 3.14 h, 100%: 5.19 h}
        - until: "sat 10:45"
          counted_from: cut_off
          result: {
            0%: "-13.6 min", 3%: 15.4 min, 14%: 21.5 min, 79.5%: 45.5 min, 93%: 52.7 min, 100%: 72.1 min,
            }
        - until: "sat 11:00"
          counted_from: intake
          result: {0%: 80.7 min, 70%: 2.32 h, 74%: 2.32 h, 75%: 6.94 h, 100%: 7.58 h}
    - tests: [tb]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "07:30", to: "17:30"}
      backlog: {queue_38: 0.135, queue_39: 0.471}
      min_turnaround: 22.25 h
      slots:
        - until: "mon 12:45"
          counted_from: intake
          result: {0%: 10.82 h, 4.5%: 14.64 h, 23.5%: 17.71 h, 94.5%: 22.26 h, 100%: 25.28 h}
        - until: "mon 13:00"
          counted_from: intake
          result: {0%: 4.04 h, 7.5%: 5.56 h, 78.5%: 8.44 h, 85.5%: 9.63 h, 86.5%: 14.87 h, 100%: 22.42 h}
        - until: "tue 05:15"
          counted_from: cut_off
          result: {0%: 4.95 h, 1%: 12.13 h, 15.5%: 13.64 h, 92%: 16.8 h, 96.5%: 17.21 h, 100%: 22.74 h}
        - until: "tue 12:45"
          counted_from: intake
          result: {0%: 9.7 h, 2.5%: 12.68 h, 33.5%: 15.2 h, 48%: 20.37 h, 91.5%: 25.42 h, 100%: 29.39 h}
        - until: "tue 13:00"
          counted_from: intake
          result: {0%: 8.76 h, 10.5%: 10.43 h, 33.5%: 11.47 h, 74.5%: 12.99 h, 92.5%: 15.47 h, 100%: 24.81 h}
        - until: "tue 22:30"
          counted_from: cut_off
          result: {0%: 5.6 h, 2.5%: 13.97 h, 72.5%: 19.2 h, 94%: 22.15 h, 100%: 24.62 h}
        - until: "wed 12:45"
          counted_from: intake
          result: {0%: 14.16 h, 5%: 17.18 h, 23.5%: 19.36 h, 77%: 22.1 h, 96.5%: 24.73 h, 100%: 26.51 h}
        - until: "wed 13:00"
          counted_from: intake
          result: {0%: 16.7 min, 7%: 2.1 h, 78%: 5.59 h, 84.5%: 6.21 h, 86.5%: 14.46 h, 100%: 19.92 h}
        - until: "thu 02:00"
          counted_from: cut_off
          result: {0%: 9.71 h, 2.5%: 12.04 h, 18%: 13.51 h, 71%: 16.19 h, 90.5%: 17.99 h, 100%: 20.32 h}
        - until: "thu 12:45"
          counted_from: intake
          result: {0%: 10.52 h, 5.5%: 12.84 h, 27%: 15.84 h, 56.5%: 19.3 h, 86%: 21.19 h, 100%: 24.17 h}
        - until: "thu 13:00"
          counted_from: intake
          result: {0%: 4.14 h, 7%: 5.27 h, 64.5%: 7.31 h, 84.5%: 10.24 h, 89%: 17.16 h, 100%: 24.38 h}
        - until: "thu 20:30"
          counted_from: cut_off
          result: {0%: 7 h, 3%: 10.57 h, 13%: 11.65 h, 91.5%: 17.66 h, 100%: 19.19 h}
        - until: "fri 12:45"
          counted_from: intake
          result: {0%: 7.83 h, 1%: 12.68 h, 25%: 15.49 h, 82%: 19.12 h, 92%: 20.72 h, 100%: 25.06 h}
        - until: "fri 13:00"
          counted_from: intake
          result: {
            0%: "-4.02 h", 4%: "-3.62 h", 73.5%: 36.2 min, 82.5%: 85.3 min, 83.5%: 9.12 h, 100%: 18.14 h,
            }
        - until: "sat 11:00"
          counted_from: cut_off
          result: {0%: 5.51 h, 4.5%: 7.8 h, 11%: 9.03 h, 86.5%: 15.79 h, 100%: 17.78 h}
      outcomes: {indeterminate: 2.91%}
      rejection:
        intake: queue_37
        by_age:
          - {age: 0 min, share: 0.04%}
          - {age: 3.47 h, share: 13.23%}
          - {age: 5.39 h, share: 0.64%}
          - {age: 16.06 h, share: 67.86%}
          - {age: 18.08 h, share: 99.95%}
        counted_from: intake
        after: {0%: "-4.22 h", 5%: "-90.4 min", 53.5%: "-3 min", 55.5%: 11.97 h, 98%: 14.01 h, 100%: 54.59 h}
    - tests: [vitamin_d]
      priorities: [urgent]
      hours:
        - {days: mon, from: "10:00", to: "15:30"}
        - {days: wed, from: "10:00", to: "15:30"}
        - {days: fri, from: "10:00", to: "15:30"}
      intake: queue_40
      min_turnaround: 2.87 h
      slots:
        - until: "mon 12:30"
          counted_from: intake
          result: {0%: 2.19 h, 37.5%: 2.73 h, 61%: 2.73 h, 63%: 5.52 h, 98.5%: 8.84 h, 100%: 11.07 h}
        - until: "mon 22:45"
          counted_from: cut_off
          result: {
            0%: 30.7 min, 4.5%: 48.4 min, 17.5%: 52.4 min, 70.5%: 60.8 min, 79.5%: 66.1 min, 100%: 89.1 min,
            }
        - until: "wed 07:45"
          counted_from: intake
          result: {0%: 28.9 min, 3.5%: 46.9 min, 80%: 68.2 min, 91.5%: 75.3 min, 95%: 4.6 h, 100%: 5.35 h}
        - until: "fri 07:45"
          counted_from: cut_off
          result: {
            0%: 29.4 min, 2%: 44.4 min, 11%: 56.5 min, 62.5%: 72.9 min, 87.5%: 82.5 min, 100%: 96.9 min,
            }
        - until: "sun 21:30"
          counted_from: cut_off
          result: {0%: 18.5 min, 8%: 29.4 min, 36%: 44.3 min, 81%: 58.2 min, 95%: 70.9 min, 100%: 80.6 min}
    - tests: [vitamin_d]
      priorities: [routine]
      hours:
        - {days: mon-fri, from: "08:00", to: "17:30"}
        - {days: sat, from: "10:00", to: "14:30"}
      backlog: {queue_41: 0.139}
      min_turnaround: 7.07 h
      slots:
        - until: "mon 07:30"
          counted_from: intake
          result: {0%: 4.94 h, 3%: 6.03 h, 11.5%: 6.28 h, 85%: 7.72 h, 96.5%: 8.2 h, 100%: 14.04 h}
        - until: "mon 13:15"
          counted_from: cut_off
          result: {0%: 16.58 h, 3%: 17.06 h, 53.5%: 17.55 h, 64.5%: 20.35 h, 92%: 21.43 h, 100%: 22.2 h}
        - until: "mon 22:30"
          counted_from: cut_off
          result: {0%: 13.04 h, 14.5%: 14.07 h, 59.5%: 14.65 h, 64%: 16.7 h, 82.5%: 17.55 h, 100%: 19.02 h}
        - until: "tue 12:45"
          counted_from: cut_off
          result: {0%: 9.85 h, 3%: 10.55 h, 48.5%: 11.49 h, 60%: 11.74 h, 67.5%: 14.16 h, 100%: 15.85 h}
        - until: "tue 13:15"
          counted_from: intake
          result: {0%: 8.05 h, 18%: 9.17 h, 64%: 10.5 h, 76.5%: 11.17 h, 79.5%: 12.81 h, 100%: 15 h}
        - until: "tue 21:45"
          counted_from: cut_off
          result: {0%: 5.59 h, 5.5%: 6.34 h, 45%: 7.47 h, 58.5%: 9.01 h, 93%: 10.53 h, 100%: 15.01 h}
        - until: "wed 07:30"
          counted_from: intake
          result: {0%: 5.89 h, 2.5%: 7.33 h, 14.5%: 8.21 h, 71.5%: 11.11 h, 84.5%: 12.38 h, 100%: 17.18 h}
        - until: "wed 13:15"
          counted_from: cut_off
          result: {0%: 15.21 h, 1.5%: 16.43 h, 15.5%: 17.02 h, 70%: 17.49 h, 83%: 17.64 h, 100%: 19.19 h}
        - until: "wed 23:15"
          counted_from: cut_off
          result: {0%: 12.32 h, 4%: 13.12 h, 23%: 13.97 h, 40.5%: 14.31 h, 89.5%: 14.7 h, 100%: 15.12 h}
        - until: "thu 17:45"
          counted_from: cut_off
          result: {0%: 4.91 h, 3%: 5.98 h, 23%: 6.53 h, 85.5%: 7.45 h, 89.5%: 7.78 h, 100%: 10.22 h}
        - until: "fri 07:15"
          counted_from: intake
          result: {0%: 6.08 h, 4.5%: 6.75 h, 33%: 8.4 h, 58.5%: 9.19 h, 96.5%: 10.96 h, 100%: 11.65 h}
        - until: "fri 13:15"
          counted_from: cut_off
          result: {0%: 4.42 h, 1.5%: 10.48 h, 13%: 11.74 h, 90.5%: 12.52 h, 100%: 13.64 h}
        - until: "fri 22:15"
          counted_from: cut_off
          result: {0%: 5.55 h, 2.5%: 7.69 h, 40%: 8.6 h, 94%: 9.41 h, 100%: 9.69 h}
        - until: "sat 12:45"
          counted_from: cut_off
          result: {0%: 3.65 h, 1.5%: 6.21 h, 19%: 7.56 h, 79.5%: 8.11 h, 100%: 8.58 h}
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
