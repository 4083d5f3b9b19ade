kind: capacity
name: small
seed: 1
horizon: closed
cost: {type: max}
classes: [{name: vod, deadline: 1, arrivals: [10, 0, 2]}]
