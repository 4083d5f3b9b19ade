# Lee: the allocation that the small-latency approximation gives to ten popularity classes
kind: uvod
titles: 100
length: 120m
popularity: {zipf_skew: 0.271}
arrival_rate: 5
latency: 1s
method: sla
classes: 10
paper:
  source: Jack Y. B. Lee, "Optimizing Channel Allocation in a Unified Video-on-Demand System"
  shows: "Table II: channels by class at 5 requests a second and a latency of 1 s"
  command: solve
  reconstructed: The approximation rounds each title's channels down, which the paper does not state but its tables imply.
  notes:
    - The paper prints the channels of a class of ten titles; they are divided by ten here. Only this row of its table is legible in the text that we worked from.
  values:
    - {label: Unicast channels, key: unicast, published: 1267}
    - {label: Multicast channels a title in class 1, key: "multicast[0]", published: 27}
    - {label: Multicast channels a title in class 2, key: "multicast[10]", published: 16}
    - {label: Multicast channels a title in class 3, key: "multicast[20]", published: 13}
    - {label: Multicast channels a title in class 4, key: "multicast[30]", published: 12}
    - {label: Multicast channels a title in class 5, key: "multicast[40]", published: 11}
    - {label: Multicast channels a title in class 6, key: "multicast[50]", published: 10}
    - {label: Multicast channels a title in class 7, key: "multicast[60]", published: 9}
    - {label: Multicast channels a title in class 8, key: "multicast[70]", published: 9}
    - {label: Multicast channels a title in class 9, key: "multicast[80]", published: 8}
    - {label: Multicast channels a title in class 10, key: "multicast[90]", published: 8}
