format: 1
name: A reference lab in Node.js
notes:
  assumed: Every figure here is made up for the example.
start: 2026-01-05
duration: 1 week
follow_up: 1 day
replications: 2

federates:
  wards:
    unit: source
    streams:
      routine: {rate: 4/h}
  reference:
    external: true
    minutes: 10        # keys of an external federate are passed to it as they stand

links:
  - {from: wards, to: reference, delay: 2 h}
  - {from: reference, to: wards, delay: 1 min}
