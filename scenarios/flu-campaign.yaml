# A flu campaign at the occupational-health clinic. Healthcare workers also give blood for a TB test,
# which shares the chemistry lab's DS2 with its other ELISA tests.
format: 1
extends: chemistry.yaml
name: Flu and TB campaign
start: 2026-10-05
duration: 4 weeks

federates:
  clinic:
    unit: clinic
    notes:
      published: >-
        The shape of the campaign is Case 3 of Hu and Heim, "Developing domain-specific simulation objects for
        modeling clinical laboratory operations". That paper gives no figures for it.
      assumed: >-
        Every figure, the recalls, and that breaks are covered. The campaign goes on throughout the run, so the
        results are those of a campaign in full swing.
    hours: {days: mon-fri, from: "08:00", to: "16:00"}
    stay_late: 1 h
    staff:
      receptionist:
        - {days: mon-fri, from: "08:00", to: "16:00", count: 1}
      nurse:
        - {days: mon-fri, from: "08:00", to: "16:00", count: 2}
      phlebotomist:
        - {days: mon-fri, from: "08:00", to: "16:00", count: 1}
    check_in: {staff: receptionist, time: "triangular(0.5, 1, 2) min"}
    services:
      flu_shot: {staff: nurse, time: "uniform(2, 4) min"}
      tb_draw: {staff: phlebotomist, time: "lognormal(4.3, 0.9) min", tests: [tb]}
    visitors:
      patients:
        services: [flu_shot]
        rate: {days: mon-fri, from: "08:00", to: "16:00", rate: 150/day}
        patience: triangular(15, 30, 60) min
      workers:
        services: [tb_draw, flu_shot]
        booked: {days: mon-fri, from: "08:00", to: "16:00", every: 15 min}
        no_show: 8%
        early: uniform(0, 10) min
        rate:                 # busiest after the night shift and at lunchtime
          - {days: mon-fri, from: "08:00", to: "09:00", rate: 8/h}
          - {days: mon-fri, from: "09:00", to: "12:00", rate: 3/h}
          - {days: mon-fri, from: "12:00", to: "14:00", rate: 9/h}
          - {days: mon-fri, from: "14:00", to: "16:00", rate: 3/h}
        patience: triangular(10, 25, 45) min
    dispatch: {days: mon-fri, at: ["10:00", "12:00", "14:30", "17:15"]}
    recall: {after: "uniform(1, 3) days", max: 1}

links:
  - {from: requests, to: chemistry, delay: 10 min}
  - {from: clinic, to: chemistry, delay: 10 min}
  - {from: chemistry, to: clinic, delay: 5 min}
