# A coarse lab, fitted by `labfed calibrate`. Do not edit it: calibrate again.
format: 1
lab: histology
unit: histopathology
scenario: Courier and histopathology
runs: 18
labfed: "1.0.0"
made_for: {lab: "6819961531d3bad0", streams: "478bb7d3"}
checksum: edc4a6a9dcbff30f
fit:
  checks:
    - {case: as the scenario, runs: 4, mean: [91.764, 90.884], p90: [141.74, 141.73], rejected: [0.0, 0.0]}
    - {case: demand -15%, runs: 2, mean: [79.287, 81.511], p90: [120.65, 123.9], rejected: [0.0, 0.0]}
    - {case: demand +15%, runs: 2, mean: [142.76, 139.85], p90: [205.2, 226.45], rejected: [0.0, 0.0]}
    - {case: other rounds, runs: 2, mean: [101.73, 94.382], p90: [144.59, 144.6], rejected: [0.0, 0.0]}
  demand:
    all: [1181.0, 1796.8]
    cancer: [425.5, 656.0]
    priority: [87.8, 145.0]
    routine: [553.3, 837.2]
    urgent: [114.3, 172.8]
  queues:
    queue_1:
      hours:
        - {days: mon-fri, from: "09:00", to: "18:00"}
      capacity: 160/week
      priorities: [urgent]
    queue_2: {capacity: 1570/week}
    queue_3: {capacity: 839/week, priorities: [urgent, priority, cancer]}
    queue_4:
      hours:
        - {days: mon-fri, from: "09:00", to: "18:00"}
      capacity: 1040/week
      priorities: [urgent, priority, cancer]
    queue_5:
      hours:
        - {days: mon-fri, from: "09:00", to: "18:00"}
      capacity: 1800/week
  pathways:
    - priorities: [urgent]
      hours:
        - {days: mon-fri, from: "10:00", to: "18:00"}
      backlog: {queue_1: 0.0669}
      min_turnaround: 19.72 h
      slots:
        - until: "mon 11:30"
          counted_from: cut_off
          result: {0%: 5.87 h, 2.5%: 8.2 h, 12.5%: 9.05 h, 87%: 10.11 h, 96%: 10.67 h, 100%: 12.12 h}
          lab_done: {0%: 5.57 h, 2.5%: 7.7 h, 12.5%: 8.49 h, 87.5%: 9.35 h, 94.5%: 9.74 h, 100%: 11.63 h}
        - until: "mon 16:15"
          counted_from: cut_off
          result: {0%: 2.78 h, 2.5%: 4.36 h, 9%: 4.79 h, 17.5%: 5.06 h, 93.5%: 5.91 h, 100%: 7.45 h}
          lab_done: {0%: 2.06 h, 2%: 3.59 h, 12%: 4.23 h, 89.5%: 5.03 h, 96%: 5.45 h, 100%: 7.44 h}
        - until: "mon 16:30"
          counted_from: intake
          result: {0%: 3.47 h, 5%: 5.2 h, 40.5%: 5.47 h, 45%: 10.94 h, 92.5%: 13.22 h, 100%: 16.5 h}
          lab_done: {0%: 2.81 h, 6%: 4.59 h, 39.5%: 4.59 h, 45%: 10.39 h, 92%: 12.49 h, 100%: 16.1 h}
        - until: "tue 10:30"
          counted_from: cut_off
          result: {0%: 7.67 h, 1%: 8.3 h, 11%: 9.95 h, 85.5%: 11.11 h, 94.5%: 11.55 h, 100%: 13.51 h}
          lab_done: {0%: 7.2 h, 1%: 7.98 h, 12.5%: 9.5 h, 87%: 10.35 h, 95%: 11.01 h, 100%: 13.2 h}
        - until: "tue 16:15"
          counted_from: cut_off
          result: {0%: 2.58 h, 4.5%: 4.34 h, 17.5%: 5.07 h, 90%: 6.06 h, 95.5%: 6.23 h, 100%: 8.57 h}
          lab_done: {0%: 2.23 h, 5.5%: 3.76 h, 15%: 4.23 h, 83%: 5.05 h, 95%: 5.57 h, 100%: 7.88 h}
        - until: "tue 16:30"
          counted_from: intake
          result: {0%: 6.88 h, 13.5%: 7.55 h, 48%: 7.55 h, 55%: 13.03 h, 95.5%: 14.55 h, 100%: 15.86 h}
          lab_done: {0%: 6.28 h, 8%: 6.86 h, 48%: 7.29 h, 55%: 12.79 h, 96.5%: 14.34 h, 100%: 16.06 h}
        - until: "wed 10:45"
          counted_from: cut_off
          result: {0%: 7.2 h, 6.5%: 9.48 h, 26%: 9.88 h, 88%: 10.63 h, 96%: 11.1 h, 100%: 13.05 h}
          lab_done: {0%: 6.94 h, 7.5%: 9.02 h, 14%: 9.21 h, 91%: 9.99 h, 95%: 10.23 h, 100%: 12.63 h}
        - until: "wed 16:15"
          counted_from: cut_off
          result: {0%: 2.17 h, 3%: 4.33 h, 15%: 4.85 h, 93%: 5.81 h, 96.5%: 5.98 h, 100%: 8.08 h}
          lab_done: {0%: 112.6 min, 4%: 3.81 h, 19%: 4.21 h, 88%: 4.89 h, 95.5%: 5.25 h, 100%: 7.5 h}
        - until: "wed 16:30"
          counted_from: intake
          result: {0%: 3.75 h, 7%: 5.22 h, 52%: 6.1 h, 55%: 11.56 h, 96%: 13.32 h, 100%: 14.08 h}
          lab_done: {0%: 3.36 h, 9%: 4.64 h, 51.5%: 5.1 h, 55%: 11.15 h, 96%: 12.68 h, 100%: 13.65 h}
        - until: "thu 16:15"
          counted_from: cut_off
          result: {0%: 2.18 h, 2%: 3.98 h, 11%: 4.46 h, 91%: 5.85 h, 96%: 5.95 h, 100%: 7.71 h}
          lab_done: {0%: 90.5 min, 1.5%: 3.31 h, 11.5%: 3.89 h, 89.5%: 4.94 h, 95.5%: 5.29 h, 100%: 7.2 h}
        - until: "thu 16:30"
          counted_from: intake
          result: {0%: 7.56 h, 11.5%: 8.11 h, 62%: 8.61 h, 65.5%: 14.16 h, 97.5%: 15.6 h, 100%: 16.68 h}
          lab_done: {0%: 7.02 h, 1.5%: 7.81 h, 61%: 8.33 h, 65.5%: 14.08 h, 98.5%: 15.73 h, 100%: 17.4 h}
        - until: "fri 16:15"
          counted_from: cut_off
          result: {0%: 2.75 h, 4%: 4.29 h, 13.5%: 4.62 h, 74.5%: 5.51 h, 94.5%: 5.97 h, 100%: 8.38 h}
          lab_done: {0%: 115.9 min, 3.5%: 3.62 h, 14.5%: 3.97 h, 87%: 4.89 h, 95%: 5.38 h, 100%: 7.94 h}
        - until: "fri 16:30"
          counted_from: intake
          result: {0%: 4.36 h, 4%: 4.93 h, 59.5%: 6.15 h, 65%: 11.75 h, 98%: 13.41 h, 100%: 14.72 h}
          lab_done: {0%: 3.64 h, 2.5%: 4.23 h, 51.5%: 5.21 h, 60%: 5.71 h, 67%: 11.77 h, 100%: 12.81 h}
    - priorities: [priority]
      hours:
        - {days: mon-fri, from: "08:30", to: "18:00"}
      backlog: {queue_2: 0.0912}
      min_turnaround: 25.52 h
      slots:
        - until: "mon 15:00"
          counted_from: cut_off
          result: {0%: 9.27 h, 4%: 13.3 h, 65%: 15.66 h, 76%: 16.18 h, 95.5%: 25.47 h, 100%: 35.48 h}
          lab_done: {0%: 9.35 h, 5.5%: 12.81 h, 15.5%: 13.44 h, 77.5%: 15.88 h, 96%: 25.61 h, 100%: 35.74 h}
        - until: "tue 14:45"
          counted_from: cut_off
          result: {0%: 2.77 h, 4%: 11.93 h, 11.5%: 12.46 h, 81.5%: 15.1 h, 95%: 25.42 h, 100%: 36.33 h}
          lab_done: {0%: 84.5 min, 3%: 10.55 h, 13%: 12.06 h, 82.5%: 14.88 h, 96%: 26.27 h, 100%: 36.79 h}
        - until: "wed 10:30"
          counted_from: intake
          result: {0%: 4.82 h, 0.5%: 10.71 h, 10%: 17.35 h, 78.5%: 21.91 h, 92.5%: 28.46 h, 100%: 39.97 h}
          lab_done: {0%: 4.8 h, 0.5%: 10.3 h, 10%: 17.2 h, 77.5%: 21.58 h, 93%: 28.35 h, 100%: 40.27 h}
        - until: "wed 15:00"
          counted_from: intake
          result: {0%: 2.36 h, 1.5%: 12.23 h, 18.5%: 14.68 h, 71%: 18.07 h, 89%: 23.47 h, 100%: 32.71 h}
          lab_done: {0%: "-32.8 min", 1%: 11.68 h, 17%: 14.26 h, 74%: 18.28 h, 90%: 23.71 h, 100%: 32.88 h}
        - until: "thu 14:45"
          counted_from: cut_off
          result: {0%: 36.1 min, 2.5%: 9.4 h, 10%: 10.69 h, 81.5%: 13.49 h, 96%: 23.86 h, 100%: 34.63 h}
          lab_done: {0%: 3 min, 2.5%: 8.9 h, 15%: 10.39 h, 82.5%: 13.22 h, 96%: 23.53 h, 100%: 34.05 h}
        - until: "thu 16:00"
          counted_from: intake
          result: {0%: 5.84 h, 2%: 10.2 h, 22%: 11.25 h, 32%: 18.51 h, 87%: 21.84 h, 100%: 33.97 h}
          lab_done: {0%: 5.65 h, 3.5%: 9.24 h, 24%: 11.31 h, 35%: 18.31 h, 87%: 21.03 h, 100%: 33.22 h}
        - until: "fri 14:45"
          counted_from: cut_off
          result: {0%: 5.24 h, 3%: 9.51 h, 11%: 10.28 h, 84%: 13.26 h, 87.5%: 15.15 h, 100%: 26.76 h}
          lab_done: {0%: 4.25 h, 2%: 7.95 h, 14%: 9.74 h, 85%: 12.86 h, 97%: 22.82 h, 100%: 27.5 h}
        - until: "sat 16:45"
          counted_from: intake
          result: {0%: 9.12 h, 9.5%: 11.41 h, 16%: 16.78 h, 81%: 21.53 h, 94.5%: 28.59 h, 100%: 41.75 h}
          lab_done: {0%: 7.81 h, 16%: 15.11 h, 24.5%: 17.19 h, 83.5%: 21.38 h, 94%: 27.98 h, 100%: 40.93 h}
    - priorities: [cancer]
      hours:
        - {days: mon-fri, from: "09:00", to: "18:00"}
      backlog: {queue_3: 0.0867, queue_4: 1.71}
      min_turnaround: 25.52 h
      slots:
        - until: "mon 11:45"
          counted_from: intake
          result: {0%: 10.25 h, 4.5%: 15.01 h, 18%: 16.81 h, 80%: 22.14 h, 92.5%: 27.29 h, 100%: 36.86 h}
          lab_done: {0%: 9.44 h, 5.5%: 14.66 h, 18.5%: 16.13 h, 77%: 20.73 h, 91.5%: 25.64 h, 100%: 35.97 h}
        - until: "mon 15:00"
          counted_from: intake
          result: {0%: 8.81 h, 4%: 12.2 h, 17.5%: 13.89 h, 74.5%: 18.69 h, 91.5%: 24.39 h, 100%: 34.62 h}
          lab_done: {0%: 7.49 h, 4.5%: 11.77 h, 60%: 16.33 h, 75.5%: 18.17 h, 92%: 23.75 h, 100%: 34.19 h}
        - until: "tue 14:00"
          counted_from: cut_off
          result: {0%: 4.78 h, 4.5%: 11.16 h, 11%: 11.8 h, 79%: 16.76 h, 95.5%: 24.1 h, 100%: 34.6 h}
          lab_done: {0%: 3.19 h, 5%: 10.79 h, 58.5%: 13.7 h, 80.5%: 16.31 h, 94%: 21.95 h, 100%: 32.48 h}
        - until: "tue 15:30"
          counted_from: intake
          result: {0%: 8.46 h, 3.5%: 11.25 h, 50.5%: 16.27 h, 56%: 18.58 h, 91%: 24.8 h, 100%: 35.46 h}
          lab_done: {0%: 6.58 h, 2.5%: 10.58 h, 41.5%: 14.45 h, 80%: 22.31 h, 92%: 24.4 h, 100%: 35.6 h}
        - until: "wed 14:45"
          counted_from: cut_off
          result: {0%: 98.8 min, 2.5%: 9.13 h, 10.5%: 9.87 h, 84%: 15.22 h, 96%: 24.01 h, 100%: 33.24 h}
          lab_done: {0%: "-19.8 min", 2.5%: 8.36 h, 10%: 9.6 h, 57%: 12.09 h, 83%: 14.09 h, 100%: 28.12 h}
        - until: "thu 14:45"
          counted_from: cut_off
          result: {0%: 2.46 h, 3.5%: 8.86 h, 10%: 10.08 h, 81%: 15.23 h, 96%: 23.58 h, 100%: 34.68 h}
          lab_done: {0%: 89.7 min, 4%: 8.66 h, 13.5%: 9.8 h, 80.5%: 14.38 h, 95%: 22.09 h, 100%: 33.06 h}
        - until: "fri 11:15"
          counted_from: intake
          result: {0%: 9.9 h, 6.5%: 14.1 h, 17.5%: 15.25 h, 79%: 20.29 h, 89%: 22.92 h, 100%: 33.4 h}
          lab_done: {0%: 8.89 h, 8%: 13.85 h, 19%: 14.93 h, 81.5%: 19.72 h, 89.5%: 22.74 h, 100%: 32.65 h}
        - until: "fri 15:00"
          counted_from: intake
          result: {0%: 7.94 h, 3.5%: 10.8 h, 16%: 12.35 h, 76%: 16.29 h, 93%: 22.16 h, 100%: 32.33 h}
          lab_done: {0%: 6.74 h, 3.5%: 10.54 h, 16.5%: 11.98 h, 75.5%: 15.64 h, 92.5%: 21.51 h, 100%: 31.72 h}
    - priorities: [routine]
      hours:
        - {days: mon-fri, from: "08:30", to: "18:00"}
      backlog: {queue_2: 0.264, queue_5: 2.43}
      min_turnaround: 43.55 h
      slots:
        - until: "mon 14:00"
          counted_from: cut_off
          result: {0%: 11.44 h, 4%: 14.9 h, 81%: 27.12 h, 97%: 35.24 h, 100%: 47.45 h}
          lab_done: {0%: "-10.92 h", 1.5%: 10.47 h, 9%: 12.72 h, 78%: 21.5 h, 92.5%: 26.28 h, 100%: 37.52 h}
        - until: "tue 11:30"
          counted_from: intake
          result: {0%: 14.78 h, 5%: 19.12 h, 52%: 25.66 h, 77%: 30.37 h, 93%: 35.18 h, 100%: 47.99 h}
          lab_done: {0%: "-7.54 h", 2%: 13.78 h, 11%: 16.78 h, 83%: 26.39 h, 94.5%: 31.65 h, 100%: 43.39 h}
        - until: "wed 11:30"
          counted_from: intake
          result: {0%: 11.47 h, 3%: 15.11 h, 11%: 16.91 h, 76.5%: 26.39 h, 92%: 31.66 h, 100%: 43.16 h}
          lab_done: {0%: "-13.7 h", 2%: 11.44 h, 8.5%: 13.56 h, 80.5%: 22.97 h, 94%: 28.77 h, 100%: 40.02 h}
        - until: "wed 15:00"
          counted_from: intake
          result: {0%: 5.05 h, 1.5%: 11.48 h, 33%: 16.98 h, 76.5%: 22.65 h, 95.5%: 29.96 h, 100%: 41.48 h}
          lab_done: {0%: "-23 h", 1.5%: 8.56 h, 8.5%: 9.91 h, 81.5%: 20.11 h, 94.5%: 26.12 h, 100%: 37.21 h}
        - until: "thu 14:15"
          counted_from: cut_off
          result: {0%: 3.35 h, 3%: 9.16 h, 12%: 11.01 h, 83.5%: 20.17 h, 92.5%: 23.67 h, 100%: 38.45 h}
          lab_done: {0%: "-23.57 h", 2%: 3.47 h, 8.5%: 7.33 h, 81.5%: 15.37 h, 93.5%: 20.67 h, 100%: 33.49 h}
        - until: "fri 11:30"
          counted_from: intake
          result: {0%: 6.29 h, 2%: 12.21 h, 11%: 14.21 h, 72.5%: 22.22 h, 91.5%: 28.3 h, 100%: 39.13 h}
          lab_done: {0%: "-21.7 h", 2%: 7.08 h, 9%: 10.36 h, 78.5%: 19.24 h, 93.5%: 24.89 h, 100%: 34.49 h}
        - until: "fri 15:00"
          counted_from: intake
          result: {0%: 6.31 h, 3%: 10.32 h, 11%: 11.41 h, 79.5%: 21.05 h, 95.5%: 29.06 h, 100%: 37.78 h}
          lab_done: {0%: "-28.11 h", 1.5%: 5.58 h, 7.5%: 7.57 h, 80%: 17.4 h, 93%: 22.86 h, 100%: 30.61 h}
        - until: "sun 11:15"
          counted_from: intake
          result: {0%: 8.14 h, 3.5%: 14.17 h, 12%: 16.07 h, 81.5%: 27.21 h, 95.5%: 33.87 h, 100%: 45.92 h}
          lab_done: {
            0%: "-14.17 h", 2.5%: 8.18 h, 10.5%: 12.16 h, 86.5%: 23.58 h, 95%: 28.15 h, 100%: 40.56 h,
            }
parameters:
  policies: paper
  staff:
    booking_in_staff:
      shifts:
        - {days: mon-fri, from: "07:30", to: "18:30", count: 1}
        - {days: mon-fri, from: "07:30", to: "20:00", count: 1}
        - {days: mon-fri, from: "09:00", to: "17:30", count: 2, breaks: ["12:00-14:00"]}
    bms:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["12:30-13:30"]}
    cutup_assistant:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["12:30-13:30"]}
    processing_staff:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["12:00-13:00"]}
        - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["13:00-14:00"]}
    microtomy_staff:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["12:00-13:00"]}
        - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["13:00-14:00"]}
    staining_staff:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 2, breaks: ["12:30-13:30"]}
    scanning_staff:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 3}
    qc_staff:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 3, breaks: ["12:00-13:00"]}
        - {days: mon-fri, from: "09:00", to: "17:30", count: 3, breaks: ["13:00-14:00"]}
    histopathologist:
      shifts:
        - {days: mon-fri, from: "09:00", to: "17:30", count: 9}
        - {days: mon-fri, from: "10:00", to: "16:30", count: 9, breaks: ["12:00-14:00"]}
  machines: {bone_station: 3, processor: 7, stainer: 2, coverslipper: 2, scanner: 5, mega_scanner: 3}
  reception:
    internal: 75.6%
    sorting: "pert(30, 60, 90) s"
    booking_in_internal: "pert(30, 60, 90) s"
    booking_in_external: "pert(60, 90, 120) s"
    investigation_before: {share: 5%, time: "pert(5, 10, 15) min"}
    investigation_easy: {share: 5%, time: "pert(1, 2, 3) min"}
    investigation_hard: {share: 1%, time: "pert(5, 10, 15) min"}
    investigation_external: {share: 3%, time: "pert(2, 3, 5) min"}
  cutup:
    mix: {bms: 50%, pool: 25%, large: 25%}
    urgent_mix: {bms: 80%, pool: 20%, large: 0%}
    bms: "pert(1, 1.5, 2) min"
    pool: "pert(2, 3, 5) min"
    large: "pert(5, 10, 30) min"
    megas: 14%
    large_blocks: "pert(1, 10, 50)"
    mega_blocks: "pert(1, 2, 5)"
  processing:
    decalcification:
      run: 24 h
      bone_station: {share: 2%, blocks: 30, load: "pert(1, 2, 3) min", unload: "pert(1, 2, 3) min"}
      oven: {share: 5%, load: "pert(10, 20, 30) s", unload: "pert(10, 20, 30) s"}
    processor:
      blocks: 300
      mega_blocks: 36
      load: "pert(3, 4, 5) min"
      unload: "pert(3, 4, 5) min"
      urgent: {run: 2 h 18 min}
      small: {run: 13 h 50 min}
      large: {run: 15 h 50 min}
      mega: {run: 26 h}
    embedding: "pert(30, 60, 90) s"
    cooling: "pert(4, 5, 6) min"
    trimming: "pert(20, 30, 40) s"
  microtomy:
    levels_share: 75%
    levels: {time: "pert(2, 3, 4) min", slides: "pert(1, 3, 6)"}
    serials: {time: "pert(3, 4, 6) min", slides: "pert(5, 10, 20)"}
    larges: {time: "pert(1.5, 2, 2.5) min", slides: "pert(1, 3, 6)"}
    megas: {time: "pert(4, 5, 6) min", slides: "pert(1, 2, 5)"}
  staining:
    regular:
      slides: 300
      load: "pert(3, 4, 5) min"
      run: "pert(35, 40, 45) min"
      unload: "pert(3, 4, 5) min"
    megas: {slides: 36, load: "pert(3, 4, 5) min", run: "pert(35, 40, 45) min", unload: "pert(3, 4, 5) min"}
    coverslipper: {load: "pert(3, 4, 5) min", run: "pert(10, 15, 20) min", unload: "pert(3, 4, 5) min"}
    mega_coverslip: "pert(1, 1.5, 2) min"
  labelling: {slide: "pert(10, 15, 20) s"}
  scanning:
    regular:
      slides: 150
      load: "pert(3, 4, 5) min"
      run: "pert(35, 40, 45) min"
      unload: "pert(3, 4, 5) min"
    megas: {slides: 10, load: "pert(1, 2, 3) min", run: "pert(35, 40, 45) min", unload: "pert(1, 2, 3) min"}
  qc: {check: "pert(2, 5, 10) min"}
  reporting: {assignment: "pert(60, 90, 120) s", report: "pert(15, 20, 30) min"}
  deliveries:
    pick_up: 15 s
    drop_off: 15 s
    to_cutup: {specimens: 50, walk: 8.5 s}
    to_processing: {specimens: 50, walk: 7 s}
    to_microtomy: {specimens: 50, walk: 28.1 s}
    to_staining: {specimens: 50, walk: 3.7 s}
    to_labelling: {specimens: 50, walk: 3.7 s}
    to_scanning: {specimens: 50, walk: 86.9 s}
    to_qc: {specimens: 50, walk: 86.9 s}
  hot_start_priorities: {urgent: 9.53%, priority: 7.79%, cancer: 36.12%, routine: 46.56%}
