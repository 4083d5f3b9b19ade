# Aggarwal et al., Fig. 11: the effect of the smoothing window.
kind: iptv
scheduler: shift
shift: {burst: 2m}
sweep:
  vary:
    shift.smoothing: [2m, 5m, 10m]

paper:
  source: Aggarwal, Gopalakrishnan, Jana, Ramakrishnan and Vaishampayan, "Optimizing Cloud Resources for Delivering IPTV Services through Virtualization"
  shows: "Fig. 11: the effect of the smoothing window"
  synthetic: The day of prime-time, fitted to the peaks of Fig. 1.
  notes:
    - >-
      As in the paper, 5 minutes beat 10 at the highest burst, because fewer viewers start after the chunks are moved,
      and 10 minutes win at smaller bursts. With 2 minutes the moved chunks make a burst of their own.
  values:
    - {label: Peak, key: peak.total, along: shift.smoothing, published: [highest, 26979, 27813]}
  figures:
    - name: fig11
      title: The day's highest burst, with a 2-minute burst window
      table: load
      along: t
      from: 74880          # 20:48
      to: 75900            # 21:05
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.smoothing: 10m}, muted: true}
        - {label: Smoothing, key: total, by: shift.smoothing}
    - name: fig11-late
      title: The same at a smaller burst
      table: load
      along: t
      from: 83880          # 23:18
      to: 84900            # 23:35
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, at: {shift.smoothing: 10m}, muted: true}
        - {label: Smoothing, key: total, by: shift.smoothing}
