# Thouin's Figs. 3.3 and 3.6: a replica's hit ratio over his grid, and the errors of its fit
kind: cache
files: [1000, 2500, 5000, 6500, 8000, 10000]
new_files_per_week: [0, 10, 25, 50, 75, 100]
cache_share: [0.1, 0.2, 0.3, 0.5, 0.7, 0.9]
runs: 4
weeks: 26
clients: 10000
new_clients_per_week: 100

paper:
  source: Frédéric Thouin, "Video-on-demand Equipment Allocation"
  shows: "Figs. 3.3 and 3.6: the hit ratio against the cache's share of the library, and the errors of the fit"
  synthetic: All requests are drawn from the fetch-at-most-once model, as in the thesis.
  reconstructed: >-
    The thesis gives neither the weeks, nor the clients, nor its coefficients. We take the lowest weekly hit ratio of
    26 weeks, with 10,000 clients and 100 more a week. We chose 26 because it gives about the published errors, so
    their agreement is a calibration and no independent check. The six cache shares of a run see the same requests.
  disagreement: >-
    Leaving out the library of 1,000 files removes the worst errors, but does not make the fit as close as the thesis
    reports. The thesis finds that the length of the simulation hardly matters, whereas here the errors grow with it.
    A shorter one, fitted to the larger libraries alone, comes near the published share:
    try --set weeks=13 --set 'files=[2500,5000,6500,8000,10000]'.
  values:
    - {label: Points, key: errors.points, published: 864}
    - {label: Error under 0.02, key: errors.under_0_02, published: 85%}
    - {label: Error under 0.05, key: errors.under_0_05, published: 99%}
    - {label: "Error under 0.015, from 2,500 files", key: errors_large.under_0_015, published: 98%}
    - {label: Worst error, key: errors.worst}
