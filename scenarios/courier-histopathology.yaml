# The histopathology lab, with a quarter of its specimens fetched by van from four outside sites.
format: 1
extends: histopathology.yaml
name: Courier and histopathology
deploy: processes
notes:
  published: The lab, the total hourly demand, the priorities, and that 75.6% of specimens are internal.
  assumed: >-
    That the published rates, which are arrivals at reception, are the rates of collection. That the site makes a
    specimen internal or external: in-house ones are internal and reach reception in 15 min, and those that come by
    van are external. The four outside sites, their shares, and everything about the vans.

federates:
  source:
    streams:
      # `scale` is each site's share of the published rate.
      cancer: {site: hospital, scale: 0.756, internal: true, via: []}
      non_cancer: {site: hospital, scale: 0.756, internal: true, via: []}
      north_cancer: &cancer
        site: north_surgery
        scale: 0.04
        internal: false
        via: [vans]
        rate: histopathology/cancer-arrivals.csv
        priority: {urgent: 9.87%, priority: 12.01%, cancer: 78.12%}
      north_non_cancer: &non_cancer
        site: north_surgery
        scale: 0.04
        internal: false
        via: [vans]
        rate: histopathology/non-cancer-arrivals.csv
        priority: {urgent: 9.25%, priority: 4.17%, routine: 86.58%}
      east_cancer: {<<: *cancer, site: east_surgery}
      east_non_cancer: {<<: *non_cancer, site: east_surgery}
      south_cancer: {<<: *cancer, site: south_surgery}
      south_non_cancer: {<<: *non_cancer, site: south_surgery}
      community_cancer: {<<: *cancer, site: community_hospital, scale: 0.124}
      community_non_cancer: {<<: *non_cancer, site: community_hospital, scale: 0.124}

  vans:
    unit: courier
    notes:
      assumed: >-
        Every figure. The vans stand idle between rounds on purpose, and have room for a whole day's specimens, so
        that the timetable alone sets the wait. What is collected after Friday's last round waits until Monday.
    depot: hospital
    roads:
      - {from: hospital, to: ring_road, time: "triangular(4, 6, 12) min", distance: 3 km}
      - {from: ring_road, to: north_surgery, time: "triangular(9, 12, 20) min", distance: 9 km}
      - {from: north_surgery, to: community_hospital, time: "triangular(10, 13, 20) min", distance: 12 km}
      - {from: community_hospital, to: ring_road, time: "triangular(15, 19, 30) min", distance: 18 km}
      - {from: ring_road, to: east_surgery, time: "triangular(11, 14, 23) min", distance: 11 km}
      - {from: east_surgery, to: south_surgery, time: "triangular(9, 11, 18) min", distance: 8 km}
      - {from: south_surgery, to: hospital, time: "triangular(10, 13, 22) min", distance: 9 km}
    pick_up: triangular(2, 4, 8) min
    drop_off: triangular(3, 5, 8) min
    staff:
      driver:
        - {days: mon-fri, from: "08:00", to: "18:30", count: 2}
    vans:
      van: {count: 2, capacity: 200, driver: driver, cost_per_km: 0.3, cost_per_hour: 18}
    rounds:
      north: {stops: [community_hospital, north_surgery]}
      south: {stops: [east_surgery, south_surgery]}
    policy:
      timetable: {days: mon-fri, at: ["10:30", "13:30", "17:00"]}

links:
  - {from: source, to: histology, delay: 15 min}
  - {from: source, to: vans}
  - {from: vans, to: histology}
