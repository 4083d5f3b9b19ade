kind: cache
name: hit-ratio
seed: 1
files: [200, 400]
new_files_per_week: [2, 4]
cache_share: [0.2, 0.6]
runs: 1
weeks: 4
clients: 300
new_clients_per_week: 3
