kind: capacity
classes: [{name: vod, deadline: 1, arrivals: [10, 0, 2]}]
name: small
sweep: {vary: {"classes[0].deadline": [0, 1]}, reps: 1, command: solve}
