# Aggarwal et al., Fig. 12: the effect of the burst window.
kind: iptv
scheduler: shift
shift: {smoothing: 10m}
sweep:
  vary:
    shift.burst: [1m, 2m]

paper:
  source: Aggarwal, Gopalakrishnan, Jana, Ramakrishnan and Vaishampayan, "Optimizing Cloud Resources for Delivering IPTV Services through Virtualization"
  shows: "Fig. 12: the effect of the burst window"
  synthetic: The day of prime-time, fitted to the peaks of Fig. 1.
  notes:
    - >-
      As in the paper, the longer window does nothing for the peak. It moves chunks that were not in the way, which
      raises the load before the burst and leaves a trough after it.
  values:
    - {label: Peak, key: peak.total, along: shift.burst, published: [27813, 27813], note: The paper gives these with Figs. 10 and 11.}
    - {label: Chunks moved, key: chunks.moved, along: shift.burst, published: [null, many more]}
  figures:
    - name: fig12
      title: The day's highest burst, with 10 minutes of smoothing
      table: load
      along: t
      from: 74880          # 20:48
      to: 75900            # 21:05
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.burst: 1m}, muted: true}
        - {label: Burst window, key: total, by: shift.burst}
    - name: fig12-late
      title: The same at a smaller burst
      table: load
      along: t
      from: 83880          # 23:18
      to: 84900            # 23:35
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.burst: 1m}, muted: true}
        - {label: Burst window, key: total, by: shift.burst}
