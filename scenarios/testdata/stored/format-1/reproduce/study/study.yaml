kind: capacity
name: textbook
seed: 1
horizon: closed
cost: {type: max}
classes: [{name: vod, deadline: 1, arrivals: [10, 0, 2]}]
paper: {source: "An exercise", values: [{key: peak, published: 5}]}
