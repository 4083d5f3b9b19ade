# Lee: the channels saved against the number of popularity classes
kind: uvod
titles: 100
length: 120m
popularity: {zipf_skew: 0.271}
arrival_rate: 1
latency: 1s
method: sla
classes: 10
sweep:
  command: solve
  vary:
    method: [sla, exact]
    classes: [1, 2, 5, 10, 25, 50, 100]
  metric: saving_over_uniform
  best: none
paper:
  source: Jack Y. B. Lee, "Optimizing Channel Allocation in a Unified Video-on-Demand System"
  shows: "Fig. 12: channels saved over uniform allocation against the number of classes"
  reconstructed: The figure is lost from the text that we worked from; the arrival rate and the 100 titles are ours.
  values:
    - {label: "Saving, 2 classes", key: saving_over_uniform, at: {method: sla, classes: 2}, percent: true}
    - {label: "Saving, 10 classes", key: saving_over_uniform, at: {method: sla, classes: 10}, percent: true, published: levels off here}
    - {label: "Saving, 100 classes", key: saving_over_uniform, at: {method: sla, classes: 100}, percent: true, published: little more}
