format: 1
name: A later van
scenario: scenario.yaml
variants:
  later: {federates.vans.policy.timetable.at: ["12:00"]}
headline: [vans/all/van_wait]
tables: none
