# A whole chemistry lab, from reception to LC/MS, serving wards, surgeries and reference clients.
format: 1
extends: lcms-bench.yaml
name: Chemistry lab
notes:
  published: >-
    The shape of the lab is Case 2 of Hu and Heim, "Developing domain-specific simulation objects for modeling
    clinical laboratory operations". The Immulite's batching, capacities, sampling time, maintenance and controls
    are its Figure 3.
  assumed: >-
    Every other figure, and that all specimens reach the lab ten minutes after collection. Spare capacity is on
    purpose: the Immulite can sample 200 assays an hour, far more than is asked of it; the DS2 and the LC/MS
    instruments run on set days; and one technologist is on all night for the wards.

federates:
  requests:
    streams:
      wards:
        rate:
          - {from: "06:00", to: "20:00", rate: 440/week}
          - {from: "20:00", to: "06:00", rate: 60/week}
        priority: {urgent: 10%}
        tests: chemistry/ward-orders.csv
      outpatients:
        rate: {days: mon-fri, from: "08:30", to: "16:30", rate: 100/week}
        tests: {tb: 35%, sweat_chloride: 10%, calprotectin: 25%, coeliac: 15%, igf_1: 15%}
      north_surgery: &surgery
        rate: {days: mon-fri, from: "08:00", to: "17:00", rate: 150/week}
        tests: chemistry/surgery-orders.csv
      east_surgery: *surgery
      south_surgery: *surgery
      reference_clients:
        rate: {rate: 350/week}
        tests: chemistry/reference-orders.csv

  chemistry:
    staff:
      assistant:
        credentials: [specimen_handling]
        shifts:
          - {days: mon-fri, from: "07:00", to: "19:00", breaks: ["12:00-13:00"]}
          - {days: sat, from: "08:00", to: "12:00"}
      technologist:
        credentials: [specimen_handling, automation]
        count: 1               # day and night
        works_holidays: true
      specialist:
        credentials: [automation, elisa, manual_tests]
        shifts:
          - {days: mon-fri, from: "08:00", to: "17:00", breaks: ["13:00-14:00"]}
    benches: {wet_bench: 2}
    stations:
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
        run: 1 min             # for each test; the catalogue gives the longer ones
        verify: triangular(0.25, 0.5, 1.5) min
        verified_by: automation
        maintenance: {at: "04:00", time: 15 min, controls: 20 min, staff: automation}
        breakdowns: {between: exponential(45) days, repair: "lognormal(2, 1) h"}
      immulite:
        type: hybrid
        staff: automation
        # Published, down to the maintenance.
        batching: {min: 5, max: 15, max_wait: "triangular(2, 5, 8) min", wait_for_next: 5 min}
        load_capacity: 75
        processing_capacity: 120
        sampling: 18 s
        maintenance: {first: 0 h, every: 24 h, time: 20 min, controls: "triangular(30, 60, 90) min"}
        # Assumed.
        incubation: 35 min
        load: 1 min
        verify: triangular(0.5, 1, 2) min
        report: 15 s
      incubator:               # has room for all
        type: manual
        staff: assistant
        batching: {min: 20, max_wait: 30 min}
        hands_on: 3 min
        hands_off: uniform(16, 24) h
      elisa_fridge:
        type: storage
        orders: {days: mon-fri, at: "08:00"}
      ds2:                     # one instrument: the count is its two plates
        type: batch
        count: 2
        staff: elisa
        batching: {max: 22}
        mix_tests: false
        load: triangular(10, 15, 25) min
        per_specimen: 20 s
        run: 3 h
        unload: 5 min
        verify: triangular(0.5, 1, 2) min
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
        hands_on: triangular(10, 15, 25) min
        hands_off: 10 min
        verify: 3 min
      osmometer: {type: single, staff: automation, load: 2 min, run: 2 min, verify: 1 min}
    tests: chemistry/tests.csv
