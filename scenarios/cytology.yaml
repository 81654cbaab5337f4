format: 1
name: Cytology lab
start: 2026-01-05
warm_up: 1 week
duration: 8 weeks
follow_up: 1 week
seed: 1
replications: 5
notes:
  published: The kinds of work and their rules follow Furian, O'Sullivan, Walker and Vössner, HCCM. It gives no figures.
  assumed: The lab is invented, as are all its people, rosters, rates, times and weights.

federates:
  clinics:
    unit: source
    streams:
      samples:
        rate: {days: mon-fri, from: "08:00", to: "16:00", rate: 60/day}
        priority: {urgent: 8%}

  cytology:
    unit: cytology
    holidays: [2026-02-06]
    levels:
      junior: {skill: 1, supervised: true, training: 4, office_work: 2}
      registrar: {skill: 2, training: 2, office_work: 3}
      consultant: {skill: 3, office_work: 5}
    pathologists:
      consultant 1:
        level: consultant
        roster: [{days: mon-fri, from: "08:00", to: "17:00", breaks: ["12:30-13:00"]}]
      consultant 2:
        level: consultant
        roster:
          shifts: [{days: mon-fri, from: "08:00", to: "17:00", breaks: ["13:00-13:30"]}]
          exceptions: [{dates: 2026-02-16 to 2026-02-20, count: 0}]   # leave
      consultant 3:
        level: consultant
        roster: [{days: mon-thu, from: "08:30", to: "17:30", breaks: ["12:00-12:30"]}]
      registrar:
        level: registrar
        roster: [{days: mon-fri, from: "08:00", to: "17:00", breaks: ["12:30-13:00"]}]
      junior:
        level: junior
        roster: [{days: mon-fri, from: "08:00", to: "16:30", breaks: ["12:30-13:00"]}]
    samples:
      cervical: {share: 45%, skill: 1, time: "lognormal(9, 4) min", second_opinion: 5%}
      fluid: {share: 30%, skill: 1, time: "lognormal(14, 6) min", second_opinion: 10%}
      aspirate: {share: 25%, skill: 2, time: "lognormal(24, 10) min", second_opinion: 25%}
    second_opinion: {skill: 3, time: "lognormal(7, 3) min"}
    call_outs:
      skill: 2
      rate: {days: mon-fri, from: "08:30", to: "16:00", rate: 2/day}
      travel: triangular(5, 10, 25) min
      time: lognormal(45, 20) min
    meetings:
      breast team:
        days: tue
        at: "09:00"
        time: 90 min
        travel: 15 min
        who: consultant
        preparation: triangular(60, 90, 150) min
      lung team:
        days: thu
        at: "14:00"
        time: 1 h
        who: [consultant, registrar]
        count: 2
        preparation: triangular(45, 60, 120) min
    clinics:
      aspiration clinic: {days: [mon, wed], at: "14:00", time: 2 h, travel: 20 min, who: [consultant, registrar]}
    staff_meetings:
      staff meeting: {days: wed, at: "10:00", time: 45 min, quorum: 4, max_wait: 45 min}
    training: {skill: 3, time: "triangular(30, 40, 60) min"}
    office_work: triangular(20, 45, 70) min

links:
  - {from: clinics, to: cytology, delay: 1 h}
