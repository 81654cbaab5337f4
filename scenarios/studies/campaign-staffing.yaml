format: 1
name: Campaign staffing
question: How many nurses and phlebotomists does the flu campaign need, and what does it do to the lab's other tests?
notes:
  published: The question is Case 3 of Hu and Heim, which gives no figures.
  assumed: Every figure, as in the scenario flu-campaign.
scenario: flu-campaign
replications: 6
seed: 1

baseline: nurses=2, phlebotomists=1
grid:
  nurses: {key: federates.clinic.staff.nurse.0.count, values: [1, 2, 3]}
  phlebotomists: {key: federates.clinic.staff.phlebotomist.0.count, values: [1, 2]}
variants:
  no_campaign:
    description: The lab alone, with the same requests and no clinic.
    federates.clinic: null
    links: [{from: requests, to: chemistry, delay: 10 min}]

headline:
  - figure: clinic/all/walk_out_share
    label: Visitors who give up
    better: lower
    beside: [clinic/workers/visitor_wait, clinic/patients/visitor_wait, clinic/nurse/overtime]
  - figure: chemistry/coeliac/turnaround
    label: Coeliac tests, which share the DS2
    better: lower
    beside: [chemistry/calprotectin/turnaround, chemistry/tb/turnaround, chemistry/ds2/utilisation]
  - figure: chemistry/electrolytes/turnaround
    label: Electrolytes, which share reception and the centrifuges
    better: lower
