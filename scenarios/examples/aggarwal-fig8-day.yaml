# Aggarwal et al., Fig. 8: servers under a piecewise linear cost, for a synthetic day of ICC and VoD.
kind: capacity
slot: 1s
horizon: open
cost: {type: piecewise, k: 20000, c: 1}  # the schedules are the same for every c above 0
causal: true  # the paper's rule: k servers, and extra ones for what reaches its deadline
classes:
  - name: icc
    deadline: 0
    arrivals:
      daily:
        base: 6600
        curve: {floor: 0.12, peaks: [{at: 21h, width: 3h, height: 0.88}, {at: 13h, width: 3h, height: 0.2}]}
        bursts: {period: 30m, offset: 32s, width: 14.65s, heights: [18202, 12100]}
  - name: vod
    deadline: 15
    arrivals:
      daily:
        base: 11618
        curve: {floor: 0.12, peaks: [{at: 21h35m, width: 3h, height: 0.88}, {at: 13h35m, width: 3h, height: 0.2}]}
sweep:
  vary:
    causal: [true, false]
    cost.k: [20000, 25000, 30000]
  metric: [peak, cost]
  best: none
paper:
  source: Aggarwal, Gopalakrishnan, Jana, Ramakrishnan and Vaishampayan, "Optimizing Cloud Resources for Delivering IPTV Services through Virtualization"
  shows: "Fig. 8: servers when those above K cost more, for a day of ICC and a VoD deadline of 15 s"
  synthetic: Both series. The paper's operational day is unpublished; ours is a smooth daily curve with half-hourly bursts, fitted to its ICC and VoD peaks.
  reconstructed: The values of K, which the paper's text does not give.
  disagreement: >-
    The spikes at a small K do not come from the cost, but from the paper's rule, which buys extra servers only at the
    last moment. With the arrivals known, one level schedule costs the same at every K and has the least possible peak.
  values:
    - {label: "Peak, K = 20,000", key: peak, at: {causal: true, cost.k: 20000}, published: 36000, note: "at the smaller K, to two digits"}
    - {label: Requests at the higher price, key: surcharge.requests, at: {causal: true}, along: cost.k, note: more as K falls}
    - {label: "Peak of the most level schedule, any K", key: peak, at: {causal: false, cost.k: 20000}}
    - {label: "Cost at K = 20,000, the paper's rule", key: cost, at: {causal: true, cost.k: 20000}}
    - {label: "Cost at K = 20,000, most level", key: cost, at: {causal: false, cost.k: 20000}}
  figures:
    - name: day
      title: Servers through the day, for each K
      table: servers
      along: t
      x: {label: Time of day, scale: clock}
      y: {label: Servers (concurrent sessions)}
      curves:
        - {label: VoD alone, key: arrivals_vod, at: {causal: true, cost.k: 20000}, muted: true}
        - {label: K =, key: servers, by: cost.k, at: {causal: true}}
    - name: burst
      title: The burst at 21:00, for each K
      table: servers
      along: t
      from: 75570
      to: 75780
      x: {label: Time of day, scale: clock}
      y: {label: Servers (concurrent sessions)}
      curves:
        - {label: VoD alone, key: arrivals_vod, at: {causal: true, cost.k: 20000}, muted: true}
        - {label: K =, key: servers, by: cost.k, at: {causal: true}}
    - name: level
      title: Two schedules of the same cost, at K = 20,000
      table: servers
      along: t
      from: 75570
      to: 75780
      x: {label: Time of day, scale: clock}
      y: {label: Servers (concurrent sessions)}
      curves:
        - {label: "The paper's rule", key: servers, at: {causal: true, cost.k: 20000}}
        - {label: Most level, key: servers, at: {causal: false, cost.k: 20000}}
