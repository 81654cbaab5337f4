format: 1
name: Dispatch policies
question: Which way of giving jobs to orderlies brings most patients to their appointments on time?
notes:
  published: The three policies are those of Furian, O'Sullivan, Walker and Vössner, HCCM. It gives no results.
  assumed: The hospital and the MILP's costs are invented, so the ranking holds for this hospital only.
scenario: patient-transit
replications: 20
seed: 1

baseline: nearest-free
variants:
  nearest-free:
    description: The nearest free orderly
    federates.hospital.policy: nearest-free
  first-there:
    description: Whoever can be there first, counting jobs in hand
    federates.hospital.policy: first-there
  milp:
    description: The best plan for the next six jobs
    federates.hospital.policy: milp

headline:
  - figure: hospital/all/on_time
    label: Patients 15 to 0 minutes early
    better: higher
    beside: [hospital/all/lateness, hospital/all/return_wait, hospital/all/milp_fallback_share]
  - {figure: hospital/all/emergency_response, label: Emergency response, better: lower}
  - figure: hospital/all/empty_walking
    label: Empty walking
    better: lower
    beside: [hospital/orderly/utilisation]
