# The fewest servers for a synthetic day of channel changes and VoD, when VoD can wait a minute.
# Run it with `iptvsim solve capacity-day`.
kind: capacity
slot: 1s          # the length of a slot; deadlines count slots
horizon: open     # requests near the end keep their whole deadline; `closed` serves all by the last slot
cost: {type: max} # pay for the peak. The other costs add up over the slots:
#   {type: linear}
#   {type: piecewise, k: 25000, c: 2}     servers above k cost 1 + c
#   {type: exponential, scale: 5000}      exp(servers / scale)
#   {type: power, exponent: 0.8}          convex from 1 upwards, concave below
#   {type: tiered, tiers: [{up_to: 20000, price: 1}, {price: 0.6}]}

# A request is one stream for one slot, so a series of concurrent streams serves as arrivals. They may also be:
#   arrivals: [10, 0, 10, 0]
#   arrivals: {file: load.parquet, column: icc}
#   arrivals: {pulse: {width: 15, height: 12000, period: 1800}}
classes:
  - name: icc
    deadline: 0   # a channel change cannot wait
    arrivals:
      daily:      # curve * (base + bursts)
        base: 6600
        curve: {floor: 0.12, peaks: [{at: 21h, width: 3h, height: 0.88}, {at: 13h, width: 3h, height: 0.2}]}
        bursts: {period: 30m, offset: 32s, width: 14.65s, heights: [18202, 12100]}  # on the hour, at the half
  - name: vod
    deadline: 60
    arrivals:
      daily:
        base: 11618
        curve: {floor: 0.12, peaks: [{at: 21h35m, width: 3h, height: 0.88}, {at: 13h35m, width: 3h, height: 0.2}]}
