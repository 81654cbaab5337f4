# Three LC/MS instruments of different capacities, with each test run on set weekdays.
format: 1
name: LC/MS bench
start: 2026-01-05
warm_up: 1 week
duration: 8 weeks
follow_up: 2 weeks
seed: 1
replications: 5
notes:
  published: >-
    The shape of the bench is Case 1 of Hu and Heim, "Developing domain-specific simulation objects for modeling
    clinical laboratory operations". That paper gives no figures for it.
  assumed: >-
    Every figure: demand, tests, days, times, targets, capacities and the roster. The instruments stand idle for much
    of the week on purpose: each plate waits for its day, and technologists are the scarce resource.

federates:
  requests:
    unit: source
    streams:
      wards:
        rate: {from: "06:00", to: "20:00", rate: 220/week}
        tests: {tacrolimus: 50%, antifungals: 10%, acylcarnitines: 10%, steroids: 10%, vitamin_d: 20%}
      reference_clients:
        rate: {days: mon-fri, from: "09:00", to: "17:00", rate: 300/week}
        tests: {vitamin_d: 50%, acylcarnitines: 17%, steroids: 14%, methylmalonate: 14%, antifungals: 5%}

  chemistry:
    unit: chemistry
    staff:
      lcms_technologist:
        - {days: mon-fri, from: "08:00", to: "17:00", count: 2, breaks: ["12:30-13:30"]}
        - {days: sat, from: "10:30", to: "15:30", count: 1}
    benches: {fume_hood: 2}
    stations:
      fridge:
        type: storage
        orders:                # a test leaves only on its own days, which are in the catalogue
          - {days: mon-sat, at: "08:00", tests: [acylcarnitines, antifungals, methylmalonate, steroids, vitamin_d]}
          - {days: mon-sat, at: "11:00", tests: [tacrolimus]}     # after the morning's trough levels
      extraction:
        type: manual
        staff: lcms_technologist
        bench: fume_hood
        batching: {max: 80}
        mix_tests: false
        hands_on: triangular(25, 35, 50) min
        per_specimen: 1 min
        hands_off: 30 min
      lcms_1: &lcms
        type: rack
        staff: lcms_technologist
        batching: {max: 80}
        mix_tests: false
        load: triangular(15, 20, 30) min       # includes the change of method
        unload: 5 min
        verify: triangular(0.5, 1.5, 3) min
        report: 30 s
        maintenance: {days: mon-fri, at: "08:00", time: 10 min, controls: 30 min}
        breakdowns: {between: exponential(60) days, repair: "lognormal(8, 6) h"}
      lcms_2: {<<: *lcms, batching: {max: 48}}
      lcms_3: {<<: *lcms, batching: {max: 24}}
    tests: lcms-bench/tests.csv

links:
  - {from: requests, to: chemistry, delay: 10 min}
