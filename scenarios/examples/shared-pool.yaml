# What one shared fleet saves over dedicated ones for ICC and VoD, on the synthetic day.
#
# `run` replays the shared fleet, and sets it beside the two fleets that dedicated servers would need.
# `sweep` tries both modes at several sizes, and shows where channel changes begin to wait.
kind: iptv
scheduler: edf             # fills the set-top buffers, so that VoD can give up its servers during a burst
pool:
  mode: shared             # or dedicated, or elastic
  streams_per_server: 1000
  servers: 28
  repurpose: 20s           # a server serves nobody for this long when it changes service
  cost: {type: linear}     # server seconds; any cost of a capacity study works here

sweep:
  vary:
    pool.mode: [dedicated, shared]
    pool.servers: [24, 28, 32, 38]
  metric: [icc_wait.count, stalls.count, pool.server_hours]
  best: none
