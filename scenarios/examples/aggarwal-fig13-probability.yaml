# Aggarwal et al., Fig. 13: moving only a share of the chunks.
kind: iptv
scheduler: shift
shift: {burst: 2m, smoothing: 10m}
sweep:
  vary:
    shift.probability: [0.25, 0.5, 0.75, 1]

paper:
  source: Aggarwal, Gopalakrishnan, Jana, Ramakrishnan and Vaishampayan, "Optimizing Cloud Resources for Delivering IPTV Services through Virtualization"
  shows: "Fig. 13: the effect of the probability of moving a chunk"
  synthetic: The day of prime-time, fitted to the peaks of Fig. 1.
  notes:
    - >-
      As in the paper, moving more chunks lowers the load in a burst and raises it in the smoothing window. The paper
      prints no values for this figure; the one for probability 1 is that of Fig. 11.
  values:
    - {label: Peak, key: peak.total, along: shift.probability, published: [highest, null, null, 27813]}
  figures:
    - name: fig13
      title: The day's highest burst, with a 2-minute burst window and 10 minutes of smoothing
      table: load
      along: t
      from: 74880          # 20:48
      to: 75900            # 21:05
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.probability: 1}, muted: true}
        - {label: Probability, key: total, by: shift.probability}
    - name: fig13-late
      title: The same at a smaller burst
      table: load
      along: t
      from: 83880          # 23:18
      to: 84900            # 23:35
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.probability: 1}, muted: true}
        - {label: Probability, key: total, by: shift.probability}
