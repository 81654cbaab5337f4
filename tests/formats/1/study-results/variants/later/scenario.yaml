format: 1
name: One bench and a van
start: 2026-01-05
warm_up: 1 day
duration: 1 day
follow_up: 1 day
seed: 1
replications: 2
federates:
  sites:
    unit: source
    streams:
      wards:
        rate: {days: mon-fri, from: "07:00", to: "16:00", rate: 3/h}
        priority: {urgent: 10%}
        tests: [tsh]
      surgery: {at: [33 h, 34 h], tests: [tsh]}
  vans:
    unit: courier
    depot: lab
    roads:
      - {from: lab, to: surgery, time: 20 min, distance: 12 km}
    vans:
      van: {count: 1, capacity: 100}
    rounds:
      town: {stops: [surgery]}
    policy:
      timetable: {days: mon-fri, at: ["12:00"]}
  lab:
    unit: chemistry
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
links:
  - {from: sites, to: lab, delay: 5 min}
  - {from: sites, to: vans}
  - {from: vans, to: lab}
deploy: inline
