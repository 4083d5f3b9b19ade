# Thouin's Fig. 4.2: how far his heuristics are from the optimum on networks of up to five sites
kind: equipment
generate: {sites: 3, models: 1}
compare: [gs, irh, igs]

sweep:
  vary:
    generate.sites: 1..5
    generate.models: 1..3
  reps: 30
  metric: [compare.gs.over_exact, compare.irh.over_exact, compare.igs.over_exact]
  best: none

paper:
  source: Frédéric Thouin, "Video-on-demand Equipment Allocation"
  shows: "Fig. 4.2: the cost of each heuristic over the optimum, as a mean of 30 networks"
  synthetic: The networks are drawn from the ranges of the thesis' Table 4.3; its own draws are not published.
  reconstructed: >-
    The hit-ratio coefficients are ours, as the thesis does not print its own. A server costs its streaming and its
    storage at the two drawn prices, a rule that the thesis implies but does not state. IRH sizes each site by a line
    search in place of sequential quadratic programming. The optimum comes from the exact method, not from full search.
  disagreement: >-
    The means stay within the published limits, but the order differs. The thesis finds GS the worst everywhere; here it
    is the best once there is a choice of models. It chooses the origin's model anew at every move, while IRH and IGS
    fix it after their first step, and in a small network the origin is a large part of the cost.
  values:
    - {label: GS over the optimum, key: compare.gs.over_exact, percent: true, at: {generate.sites: 5, generate.models: 1}, published: within 8%, note: "5 sites, 1 model"}
    - {label: IRH over the optimum, key: compare.irh.over_exact, percent: true, at: {generate.sites: 5, generate.models: 1}, published: within 4%, note: "5 sites, 1 model"}
    - {label: IGS over the optimum, key: compare.igs.over_exact, percent: true, at: {generate.sites: 5, generate.models: 1}, published: within 4%, note: "5 sites, 1 model"}
    - {label: GS over the optimum, key: compare.gs.over_exact, percent: true, at: {generate.sites: 3, generate.models: 3}, published: within 8%, note: "3 sites, 3 models"}
    - {label: IRH over the optimum, key: compare.irh.over_exact, percent: true, at: {generate.sites: 3, generate.models: 3}, published: within 4%, note: "3 sites, 3 models"}
    - {label: IGS over the optimum, key: compare.igs.over_exact, percent: true, at: {generate.sites: 3, generate.models: 3}, published: within 4%, note: "3 sites, 3 models"}
  figures:
    - name: gap-by-sites
      title: Cost over the optimum with one server model
      along: generate.sites
      x: {label: Sites}
      y: {label: Cost over the optimum, scale: percent}
      curves:
        - {label: GS, key: compare.gs.over_exact, at: {generate.models: 1}}
        - {label: IRH, key: compare.irh.over_exact, at: {generate.models: 1}}
        - {label: IGS, key: compare.igs.over_exact, at: {generate.models: 1}}
    - name: gap-by-models
      title: Cost over the optimum with three sites
      along: generate.models
      x: {label: Server models}
      y: {label: Cost over the optimum, scale: percent}
      curves:
        - {label: GS, key: compare.gs.over_exact, at: {generate.sites: 3}}
        - {label: IRH, key: compare.irh.over_exact, at: {generate.sites: 3}}
        - {label: IGS, key: compare.igs.over_exact, at: {generate.sites: 3}}
