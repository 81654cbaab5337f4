# The whole hospital: the same vans serve both labs, and results go back to the sites and to the clinic.
format: 1
extends: [flu-campaign.yaml, courier-histopathology.yaml]
name: Hospital
start: 2026-01-05
warm_up: 2 weeks
duration: 6 weeks
follow_up: 2 weeks
deploy: processes
notes:
  published: >-
    The histopathology lab and its demand, and the Immulite's settings (Figure 3 of Hu and Heim, "Developing
    domain-specific simulation objects for modeling clinical laboratory operations").
  assumed: >-
    That these units belong to one hospital. Every other figure of the chemistry lab, and all those of the clinic,
    the sites and the vans. That histopathology's rates at reception are its rates of collection, and that the site
    makes a specimen internal or external. Wards, outpatients and reference clients send direct; surgeries use the
    vans. The vans, the Immulite, the LC/MS instruments and the night technologist have spare time on purpose.

federates:
  requests:
    streams:
      north_surgery: {via: [vans]}
      east_surgery: {via: [vans]}
      south_surgery: {via: [vans]}
  vans:
    labs: {histology: hospital, chemistry: hospital}

links:
  - {from: source, to: histology, delay: 15 min}
  - {from: requests, to: chemistry, delay: 10 min}
  - {from: source, to: vans}
  - {from: requests, to: vans}
  - {from: vans, to: histology}
  - {from: vans, to: chemistry}
  - {from: clinic, to: chemistry, delay: 10 min}
  # Results. A failed TB test recalls the worker to the clinic.
  - {from: chemistry, to: clinic, delay: 5 min}
  - {from: chemistry, to: requests, delay: 5 min}
  - {from: histology, to: source, delay: 5 min}
