# Abram-Profeta and Shin: NVoD against QVoD on the same channels, for very impatient viewers
kind: qvod
titles: 10
length: 100m
popularity: {zipf_skew: 0.271}
arrival_rate: 0.5
patience: 1m
channels: 100
threshold: optimal
sweep:
  command: solve
  vary:
    allocation: [t-opt, ew-opt, t-prop]
    arrival_rate: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1]
  metric: throughput
  best: none
paper:
  source: Abram-Profeta and Shin, "Scheduling Video Programs in Near Video-on-Demand Systems"
  shows: "Figs. 13 to 15: NVoD against QVoD-enhanced NVoD, with 100 channels and a patience of 1 minute"
  reconstructed: >-
    The figures are lost from the text that we worked from; the range of arrival rates is ours. Starts are spaced, for which
    the formulas are exact. The paper simulated.
  disagreement: >-
    The paper has QVoD on EW-OPT beat the best NVoD, most of all under heavy traffic, with little effect on the offsets. Here it does so up to
    0.2 requests a second and not from 0.5, as its gain shrinks when batches grow; and at low rates its offsets are over twice NVoD's.
  values:
    - label: QVoD EW-OPT over NVoD T-OPT
      key: gain_over_best_nvod
      at: {allocation: ew-opt}
      along: arrival_rate
      percent: true
      published: [a gain, a gain, a gain, a gain, a gain, a gain, a gain]
    - {label: "Mean offset (s), NVoD T-PROP", key: nvod_mean_offset_s, at: {allocation: t-prop, arrival_rate: 0.2}}
    - {label: "QVoD EW-OPT, at 0.2 a second", key: mean_offset_s, at: {allocation: ew-opt, arrival_rate: 0.2}, published: comparable}
    - {label: "Dispersion (s), NVoD EW-OPT", key: nvod_dispersion_s, at: {allocation: ew-opt, arrival_rate: 0.2}}
    - {label: "QVoD EW-OPT, at 0.2 a second", key: dispersion_s, at: {allocation: ew-opt, arrival_rate: 0.2}, published: comparable}
  figures:
    - name: gain
      title: "Fig. 13: throughput over that of NVoD with T-OPT"
      along: arrival_rate
      x: {label: Arrival rate (1/s), scale: log}
      y: {label: Gain over NVoD T-OPT, scale: percent}
      curves:
        - {label: NVoD, key: nvod_throughput, gain_over: {allocation: t-opt}, by: allocation}
        - {label: QVoD ew-opt, key: gain_over_best_nvod, at: {allocation: ew-opt}}
        - {label: QVoD t-prop, key: gain_over_best_nvod, at: {allocation: t-prop}}
    - name: offset
      title: "Fig. 14: mean phase offset"
      along: arrival_rate
      x: {label: Arrival rate (1/s), scale: log}
      y: {label: Mean phase offset (s), scale: log}
      curves:
        - {label: NVoD, key: nvod_mean_offset_s, by: allocation}
        - {label: QVoD ew-opt, key: mean_offset_s, at: {allocation: ew-opt}}
        - {label: QVoD t-prop, key: mean_offset_s, at: {allocation: t-prop}}
    - name: dispersion
      title: "Fig. 15: dispersion"
      along: arrival_rate
      x: {label: Arrival rate (1/s), scale: log}
      y: {label: Dispersion (s), scale: log}
      curves:
        - {label: NVoD, key: nvod_dispersion_s, by: allocation}
        - {label: QVoD ew-opt, key: dispersion_s, at: {allocation: ew-opt}}
        - {label: QVoD t-prop, key: dispersion_s, at: {allocation: t-prop}}
