# A synthetic IPTV day of 18 million requests, with VoD shifted out of the half-hourly bursts.
kind: iptv
