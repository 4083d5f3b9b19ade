kind: uvod
name: uvod
seed: 1
titles: 3
length: 2h
arrival_rate: 1
popularity: {zipf_skew: 0.271}
latency: 1s
method: exact
zmo: false
trace_rate: mean
scheduler: threshold
warmup: 24h
duration: 5d
output: {step: 1s}
