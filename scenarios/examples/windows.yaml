# A sweep of the burst and smoothing windows of `shift`, on a synthetic day at a twentieth of its size.
# Run it with `iptvsim sweep windows`. Any study can have such a sweep section.
kind: iptv
workload: {scale: 0.05}
scheduler: shift
output: {step: 10s}

sweep:
  vary:                            # every combination is a point
    shift.burst: [30s, 1m, 2m]     # a list
    shift.smoothing: 2m..10m:2m    # a range, FROM..TO:STEP
  reps: 3                          # seeds for each point; all points share them
  metric: [peak.total, reduction]  # keys of a run's summary; the first picks the best point
  best: least                      # or most, or none
