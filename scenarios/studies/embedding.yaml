# Figure 7 of Chan et al. See "Isolated steps" in docs/histopathology.md.
format: 1
name: Embedding 400 blocks
question: How long do two to five processing staff take to embed and trim 400 blocks?
notes:
  published: The experiment is Figure 7 of Chan et al., "A Process Simulation Model for a Histopathology Laboratory".
scenario: histopathology
replications: 500
seed: 1

base:
  warm_up: 0 min
  duration: 8 h                  # only a limit: each run stops when the lab is empty
  follow_up: 0 min
  federates.source: null
  links: []
  federates.histology.isolate: {blocks: 400, from: embedding, to: trimming, ignore_shifts: true}

grid:
  staff: {key: federates.histology.staff.processing_staff, values: [2, 3, 4, 5]}
baseline: staff=2

headline:
  - {figure: histology/all/time_to_empty, better: lower, label: Time to embed and trim}
