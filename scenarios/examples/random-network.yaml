# The proven optimum of a synthetic network of 100 sites, beside Thouin's heuristics
kind: equipment
seed: 1
# Draws the sites from the ranges of Thouin's Table 4.3, and also whichever of these the study leaves out:
# models, prices, library.files, library.new_files_per_week, origin.startup_kusd.
generate: {sites: 100, models: 10}
compare: [cofdh, gs, irh, igs, irh+igs]
