# The histopathology laboratory at Addenbrooke's Hospital, Cambridge, on its published figures.
# Times are pert(shortest, most likely, longest). See docs/histopathology.md.
format: 1
name: Histopathology
start: 2026-01-05
warm_up: 2 weeks
duration: 6 weeks
follow_up: 2 weeks
seed: 1
replications: 5

federates:
  source:
    unit: source
    notes:
      published: >-
        Hourly arrivals at reception and priorities, rounded, from the workbook config_base.xlsx by Yin-Chi Chan and
        Nicola Moretti (yinchi/histopath-bim-des, MIT licence).
    streams:
      cancer:
        rate: histopathology/cancer-arrivals.csv
        priority: {urgent: 9.87%, priority: 12.01%, cancer: 78.12%}
      non_cancer:
        rate: histopathology/non-cancer-arrivals.csv
        priority: {urgent: 9.25%, priority: 4.17%, routine: 86.58%}

  histology:
    unit: histopathology
    notes:
      published: >-
        The pathway and its rules from Chan et al., "A Process Simulation Model for a Histopathology Laboratory".
        Rosters, task times, batch sizes and shares from the workbook config_base.xlsx by Yin-Chi Chan and
        Nicola Moretti (yinchi/histopath-bim-des, MIT licence).
      assumed: >-
        Seven tissue processors: the workbook's five cannot keep up under these rules. Part-filled deliveries, stainer
        loads and scanner loads go after 1 h. Queues go by priority. Loads that are released together take the
        processors shortest program first.
    policies: paper

    staff:
      booking_in_staff:
        shifts:
          - {days: mon-fri, from: "07:30", to: "18:30", count: 1}
          - {days: mon-fri, from: "07:30", to: "20:00", count: 1}
          - {days: mon-fri, from: "09:00", to: "17:30", count: 2, breaks: ["12:00-14:00"]}
      bms:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["12:30-13:30"]}
      cutup_assistant:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["12:30-13:30"]}
      processing_staff:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["12:00-13:00"]}
          - {days: mon-fri, from: "09:00", to: "17:30", count: 4, breaks: ["13:00-14:00"]}
      microtomy_staff:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["12:00-13:00"]}
          - {days: mon-fri, from: "09:00", to: "17:30", count: 5, breaks: ["13:00-14:00"]}
      staining_staff:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 2, breaks: ["12:30-13:30"]}
      scanning_staff:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 3}
      qc_staff:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 3, breaks: ["12:00-13:00"]}
          - {days: mon-fri, from: "09:00", to: "17:30", count: 3, breaks: ["13:00-14:00"]}
      histopathologist:
        shifts:
          - {days: mon-fri, from: "09:00", to: "17:30", count: 9}
          - {days: mon-fri, from: "10:00", to: "16:30", count: 9, breaks: ["12:00-14:00"]}

    machines:
      bone_station: 3
      processor: 7               # assumed: the workbook lists 5, and with 5 the backlog grows without end
      stainer: 2
      coverslipper: 2
      scanner: 5
      mega_scanner: 3

    reception:
      internal: 75.6%
      sorting: pert(30, 60, 90) s
      booking_in_internal: pert(30, 60, 90) s
      booking_in_external: pert(60, 90, 120) s
      investigation_before: {share: 5%, time: "pert(5, 10, 15) min"}
      investigation_easy: {share: 5%, time: "pert(1, 2, 3) min"}
      investigation_hard: {share: 1%, time: "pert(5, 10, 15) min"}
      investigation_external: {share: 3%, time: "pert(2, 3, 5) min"}

    cutup:
      mix: {bms: 50%, pool: 25%, large: 25%}
      urgent_mix: {bms: 80%, pool: 20%, large: 0%}
      bms: pert(1, 1.5, 2) min
      pool: pert(2, 3, 5) min
      large: pert(5, 10, 30) min
      megas: 14%                 # of large specimens
      large_blocks: pert(1, 10, 50)
      mega_blocks: pert(1, 2, 5)

    processing:
      decalcification:
        run: 24 h
        bone_station: {share: 2%, blocks: 30, load: "pert(1, 2, 3) min", unload: "pert(1, 2, 3) min"}
        oven: {share: 5%, load: "pert(10, 20, 30) s", unload: "pert(10, 20, 30) s"}   # for each block
      processor:
        blocks: 300
        mega_blocks: 36
        load: pert(3, 4, 5) min
        unload: pert(3, 4, 5) min
        urgent: {run: 2 h 18 min}
        small: {run: 13 h 50 min}
        large: {run: 15 h 50 min}
        mega: {run: 26 h}
      embedding: pert(30, 60, 90) s   # for each block, as are the next two
      cooling: pert(4, 5, 6) min
      trimming: pert(20, 30, 40) s

    microtomy:                   # for each block
      levels_share: 75%          # of small blocks; the rest are serials
      levels: {time: "pert(2, 3, 4) min", slides: "pert(1, 3, 6)"}
      serials: {time: "pert(3, 4, 6) min", slides: "pert(5, 10, 20)"}
      larges: {time: "pert(1.5, 2, 2.5) min", slides: "pert(1, 3, 6)"}
      megas: {time: "pert(4, 5, 6) min", slides: "pert(1, 2, 5)"}

    staining:
      regular: {slides: 300, load: "pert(3, 4, 5) min", run: "pert(35, 40, 45) min", unload: "pert(3, 4, 5) min"}
      megas: {slides: 36, load: "pert(3, 4, 5) min", run: "pert(35, 40, 45) min", unload: "pert(3, 4, 5) min"}
      coverslipper: {load: "pert(3, 4, 5) min", run: "pert(10, 15, 20) min", unload: "pert(3, 4, 5) min"}
      mega_coverslip: pert(1, 1.5, 2) min   # by hand, for each slide

    labelling:
      slide: pert(10, 15, 20) s

    scanning:
      regular: {slides: 150, load: "pert(3, 4, 5) min", run: "pert(35, 40, 45) min", unload: "pert(3, 4, 5) min"}
      megas: {slides: 10, load: "pert(1, 2, 3) min", run: "pert(35, 40, 45) min", unload: "pert(1, 2, 3) min"}

    qc:
      check: pert(2, 5, 10) min

    reporting:
      assignment: pert(60, 90, 120) s
      report: pert(15, 20, 30) min

    deliveries:                  # each walk is one way
      pick_up: 15 s
      drop_off: 15 s
      to_cutup: {specimens: 50, walk: 8.5 s}
      to_processing: {specimens: 50, walk: 7 s}
      to_microtomy: {specimens: 50, walk: 28.1 s}
      to_staining: {specimens: 50, walk: 3.7 s}
      to_labelling: {specimens: 50, walk: 3.7 s}
      to_scanning: {specimens: 50, walk: 86.9 s}   # by lift, as is the next
      to_qc: {specimens: 50, walk: 86.9 s}

    # For rows of a hot start that give no priority: the mix of both streams together.
    hot_start_priorities: {urgent: 9.53%, priority: 7.79%, cancer: 36.12%, routine: 46.56%}

links:
  - {from: source, to: histology, delay: 0 min}
