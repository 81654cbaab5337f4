format: 1
name: Patient transit
start: 2026-01-05
duration: 5 days
follow_up: 6 h
seed: 1
replications: 5
notes:
  published: >-
    A transit is requested 40 minutes before its appointment, and the patient should arrive 15 to 0 minutes early
    (Furian, O'Sullivan, Walker and Vössner, HCCM). The three dispatch policies are theirs.
  assumed: The hospital is invented, as are all its corridors, rosters, rates and times.

federates:
  hospital:
    unit: transit
    policy: nearest-free     # or first-there, or milp
    base: lodge
    wards: [emergency, medical, surgical, cardiac, elderly care, orthopaedic]
    corridors:
      - {from: lodge, to: main hall, time: 1 min}
      - {from: main hall, to: emergency, time: 3 min}
      - {from: main hall, to: x-ray, time: 2 min}
      - {from: emergency, to: ct, time: 2 min}
      - {from: x-ray, to: ct, time: 1 min}
      - {from: main hall, to: east lifts, time: 3 min}
      - {from: main hall, to: west lifts, time: 4 min}
      - {from: east lifts, to: medical, time: 2 min}
      - {from: east lifts, to: cardiac, time: 3 min}
      - {from: east lifts, to: endoscopy, time: 2 min}
      - {from: east lifts, to: laboratory, time: 2 min}
      - {from: west lifts, to: surgical, time: 2 min}
      - {from: west lifts, to: orthopaedic, time: 2.5 min}
      - {from: west lifts, to: elderly care, time: 3.5 min}
      - {from: west lifts, to: mri, time: 2 min}
      - {from: cardiac, to: surgical, time: 5 min}
    facilities:
      x-ray: {treatment: "triangular(10, 15, 30) min"}
      ct: {treatment: "triangular(15, 20, 40) min"}
      mri: {treatment: "triangular(30, 45, 70) min"}
      endoscopy: {treatment: "triangular(40, 60, 100) min"}
    pick_up: triangular(2, 3, 7) min
    drop_off: triangular(1, 2, 3) min
    slowing: 1.25
    orderlies:
      - {days: mon-fri, from: "07:30", to: "18:30", count: 5}
      - {count: 1}           # all day and night
    nurses:
      medical: [{days: mon-fri, from: "07:30", to: "18:30"}]
      surgical: [{days: mon-fri, from: "07:30", to: "18:30"}]
      emergency: 1
    patients:
      x-ray: {to: x-ray, rate: {days: mon-fri, from: "07:30", to: "16:00", rate: 2.5/h}, nurse: 10%}
      ct: {to: ct, rate: {days: mon-fri, from: "07:30", to: "16:00", rate: 1.5/h}, nurse: 15%}
      mri: {to: mri, rate: {days: mon-fri, from: "07:30", to: "15:30", rate: 1/h}, nurse: 15%}
      endoscopy:
        from: [medical, surgical, elderly care]
        to: endoscopy
        rate: {days: mon-fri, from: "07:30", to: "15:00", rate: 1/h}
        nurse: 25%
      emergency ct:
        kind: emergency
        to: ct
        rate: [{rate: 0.15/h}, {days: mon-fri, from: "08:00", to: "17:00", rate: 0.6/h}]
        nurse: 50%
    specimens:
      labs: {lab: laboratory}
      pick_up: 1 min

  wards:
    unit: source
    streams:
      medical: {rate: {from: "07:30", to: "17:30", rate: 0.6/h}, priority: {urgent: 10%}, tests: [electrolytes]}
      surgical: {rate: {from: "07:30", to: "17:30", rate: 0.4/h}, priority: {urgent: 10%}, tests: [electrolytes]}

  lab:
    unit: chemistry
    stations:
      analyser: {type: single, count: 2, run: 12 min}
    tests:
      electrolytes: {route: [analyser], target: 90 min}

links:
  - {from: wards, to: hospital, delay: 0 min}
  - {from: hospital, to: lab, delay: 0 min}
