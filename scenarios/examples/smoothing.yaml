# Three synthetic films on one link, sent at the flattest total rate that buffers and access lines allow
#
#   iptvsim solve smoothing --out out/smoothing
kind: smoothing
method: lexopt            # or minmax, single, none; the result compares all four
step: 1s                  # frames are summed into steps of this length

streams:
  - name: drama
    synthetic: {duration: 30m, mean_mbps: 3, variability: 0.3}
    delay: 2s             # playing begins this long after time 0
    buffer: 8MB           # leave a limit out if there is none
    link_rate: 8Mbps
  - name: action
    synthetic: {duration: 30m, mean_mbps: 5, variability: 0.5}
    delay: 2s
    buffer: 16MB
    link_rate: 25Mbps
  - name: late-viewer
    synthetic: {duration: 25m, mean_mbps: 4, variability: 0.4}
    start: 5m             # nothing can be sent before this
    delay: 5m2s
    buffer: 8MB
    link_rate: 16Mbps

  # In place of synthetic, a stream can play a file of frame sizes, or amounts step by step:
  #   trace: {path: film.dat, unit: bytes, frame_rate: 25}
  #   demand: [1MB, 400kB, 2MB]
