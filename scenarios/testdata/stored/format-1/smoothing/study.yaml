kind: smoothing
name: smoothing
seed: 1
method: lexopt
step: 1s
energy_exponent: 3
streams:
  - name: a
    buffer: "8MB"
    synthetic: {duration: 20s, mean_mbps: 3, variability: 0.3, scene: 15s, frame_rate: 25}
    delay: 2s
    repeat: 1
    copies: 1
  - name: b
    buffer: "8MB"
    synthetic: {duration: 20s, mean_mbps: 2, variability: 0.3, scene: 15s, frame_rate: 25}
    delay: 2s
    repeat: 1
    copies: 1
