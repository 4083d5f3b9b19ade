kind: equipment
name: metro-network
seed: 1
library: {files: 8000, new_files_per_week: 40, file_gb: 2.53}
method: exact
transport:
  interface_kusd: 10
  dwdm_kusd: 25
  amplifier_kusd: 10
  fiber_kusd_per_km: 0.006
  wavelengths: 16
  channel_gbps: 10
  amplifier_km: 75
  owned: false
  origin_usage_kusd_per_gbps: 0
  client_usage_kusd_per_gbps: 0
origin: {startup_kusd: 20}
min_hit_ratio: 0
bitrate_mbps: 3.75
models:
  - {name: edge, streaming_gbps: 2, storage_tb: 3, price_kusd: 6.5}
  - {name: streamer, streaming_gbps: 5, storage_tb: 1.5, price_kusd: 14}
  - {name: vault, streaming_gbps: 3, storage_tb: 10, price_kusd: 11}
sites:
  - {name: Centre, demand_gbps: 32, startup_kusd: 30, origin_km: 4, client_km: 1}
  - {name: Harbour, demand_gbps: 18, startup_kusd: 14, origin_km: 12, client_km: 2}
  - {name: Airport, demand_gbps: 3, startup_kusd: 22, origin_km: 28, client_km: 3}
  - {name: Campus, demand_gbps: 12, startup_kusd: 6, origin_km: 9, client_km: 1}
  - {name: Lakeside, demand_gbps: 7.5, startup_kusd: 8, origin_km: 35, client_km: 4}
  - {name: "Old Town", demand_gbps: 9, startup_kusd: 34, origin_km: 6, client_km: 1}
  - {name: Hills, demand_gbps: 2, startup_kusd: 12, origin_km: 48, client_km: 5}
  - {name: Westfield, demand_gbps: 24, startup_kusd: 16, origin_km: 22, client_km: 3}
  - {name: Junction, demand_gbps: 14, startup_kusd: 10, origin_km: 41, client_km: 2}
  - {name: Northgate, demand_gbps: 5, startup_kusd: 18, origin_km: 17, client_km: 2}
