format: 1
name: Courier batching
question: What do the number, times and policy of van rounds do to turnaround in both labs?
notes:
  published: >-
    Chan et al., "A Process Simulation Model for a Histopathology Laboratory", assume Poisson arrivals at reception.
    The comparator `poisson` tests that assumption.
  assumed: Every timetable and policy, like all else about the vans in the scenario hospital.
scenario: hospital
base: {duration: 4 weeks, follow_up: 10 days}
replications: 30
precision: {within: 45 min, max_replications: 200}

baseline: three_rounds           # the scenario's own: 10:30, 13:30 and 17:00
variants:
  one_round:
    description: One round a day, at 17:00.
    federates.vans.policy: {timetable: {days: mon-fri, at: ["17:00"]}}
  two_rounds:
    description: Two rounds a day, at 12:00 and 17:00.
    federates.vans.policy: {timetable: {days: mon-fri, at: ["12:00", "17:00"]}}
  three_earlier:
    description: Three rounds a day, the last in time for the 16:30 processor run.
    federates.vans.policy: {timetable: {days: mon-fri, at: ["09:30", "12:00", "14:30"]}}
  every_90_min:
    description: A round every 90 minutes from 09:30 to 17:00, six a day.
    federates.vans.policy: {every: 90 min, hours: &day {days: mon-fri, from: "09:30", to: "17:00"}}
  full_or_3_h:
    description: A round leaves when 40 specimens wait for it, or one has waited 3 hours.
    federates.vans.policy: {when_waiting: 40, max_wait: 3 h, hours: *day}
  urgent_on_demand:
    description: The three rounds, and a van sent for each urgent specimen.
    federates.vans.policy: {timetable: {days: mon-fri, at: ["10:30", "13:30", "17:00"]}, on_urgent: true, hours: *day}
  poisson:
    description: No vans. Specimens reach reception singly, at the hourly rates that the three rounds give.
    arrivals: poisson

headline:
  - figure: histology/all/turnaround
    label: Histology turnaround
    parts:
      - {figure: histology/all/turnaround_van_wait, label: waiting for the van}
      - {figure: histology/all/turnaround_travel, label: travel}
      - {figure: histology/all/turnaround_in_lab, label: in the lab}
    beside:
      - {figure: histology/all/rejected, label: rejected}
      - {figure: histology/booking_in_staff/peak_queue, label: peak queue at reception}
      - {figure: vans/all/distance_per_day, label: distance driven}
  - figure: chemistry/all/turnaround
    label: Chemistry turnaround
    parts:
      - {figure: chemistry/all/turnaround_van_wait, label: waiting for the van}
      - {figure: chemistry/all/turnaround_travel, label: travel}
      - {figure: chemistry/all/turnaround_in_lab, label: in the lab}
    beside:
      - {figure: chemistry/all/rejected, label: rejected}
      - {figure: chemistry/reception/peak_queue, label: peak queue at reception}
      - {figure: vans/all/distance_per_day, label: distance driven}
  - {figure: histology/all/time_in_lab, label: Time in the histology lab}
  - {figure: chemistry/all/time_in_lab, label: Time in the chemistry lab}
  - {figure: chemistry/all/within_target, label: Chemistry results within their targets}
