# Synthetic films smoothed layer by layer: from two proxies to clients, from the server to the proxies, from its disks
#
#   iptvsim solve smoothing-proxies --out out/smoothing-proxies
kind: smoothing
step: 1s

streams:
  - name: film
    synthetic: {duration: 30m, mean_mbps: 4, variability: 0.5}
    copies: 6             # each copy is another synthetic film
    stagger: 20s          # and starts this much after the one before
    delay: 5s
    buffer: 8MB
    proxy: north
    disk: films           # without this key, a video is striped over all disks
  - name: series
    synthetic: {duration: 30m, mean_mbps: 3, variability: 0.3}
    copies: 4
    stagger: 30s
    delay: 5s
    buffer: 4MB
    proxy: south
    disk: series

proxies:                  # what each sends becomes its demand on the server, or on the proxy that it names
  - {name: north, buffer: 64MB, link_rate: 50Mbps}
  - {name: south, buffer: 32MB, link_rate: 25Mbps}

disks:
  - {name: films, link_rate: 60Mbps}
  - {name: series, link_rate: 30Mbps}
shared_buffer: 256MB      # the server's, which the disks fill
