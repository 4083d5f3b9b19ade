kind: qvod
name: qvod
seed: 1
titles: 3
length: 1h40m
arrival_rate: 0.5
popularity: {zipf_skew: 0.271}
patience: 1m
amplitude: 0
channels: 100
allocation: t-prop
threshold: optimal
starts: spaced
warmup: 24h
duration: 5d
output: {step: 1s}
