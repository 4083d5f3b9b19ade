# Aggarwal et al., Fig. 10: the peak falls by a quarter when VoD moves out of the bursts.
kind: iptv
scheduler: shift
shift: {burst: 1m, smoothing: 10m}

paper:
  source: Aggarwal, Gopalakrishnan, Jana, Ramakrishnan and Vaishampayan, "Optimizing Cloud Resources for Delivering IPTV Services through Virtualization"
  shows: "Fig. 10: the load with VoD rescheduled"
  synthetic: The day of prime-time, fitted to the peaks of Fig. 1.
  reconstructed: >-
    Moved chunks are spread evenly over the smoothing window, as the paper's setup describes. Its account of this figure
    moves them all to the window's start, which would make a burst of its own.
  values:
    - {label: Peak before, key: baseline_peak, published: 36324}
    - {label: Peak after, key: peak.total, published: 27813}
    - {label: Cut in the peak, key: reduction, published: 23.4%, note: "From the two peaks; the text says about 24%."}
  figures:
    - name: fig10
      title: The evening, with a 1-minute burst window and 10 minutes of smoothing
      table: load
      along: t
      from: 64800          # 18:00
      to: 86400
      x: {label: Time of day, scale: clock}
      y: {label: Load (streams)}
      curves:
        - {label: Not rescheduled, key: baseline, muted: true}
        - {label: Rescheduled, key: total}
