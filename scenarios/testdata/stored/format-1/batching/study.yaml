kind: batching
name: batching
seed: 1
titles: 3
length: 1h40m
arrival_rate: 0.05
popularity: {zipf_skew: 0.271}
patience: 10m
amplitude: 0
channels: 50
scheduler: mfql
warmup: 0s
duration: 20m
output: {step: 1s}
