"""The replay in SimPy, with default settings and unlimited servers: replay_simpy.py TRACE.csv jit|shift

It prints its figures as JSON. `seconds` is the time of the simulation alone, without reading the trace.
"""
import csv
import json
import random
import sys
import time

import simpy

ICC, CHUNK, WINDOW = 15_000, 30_000, 25  # times are in milliseconds
PERIOD, BURST, SMOOTHING = 1_800_000, 60_000, 600_000


class Server:
    def __init__(self, env):
        self.env, self.streams, self.since, self.peak, self.work, self.moved = env, 0, 0, 0, 0, 0

    def change(self, streams):
        now = self.env.now
        if now > self.since:  # only a load that lasts counts, so the order within an instant does not matter
            self.peak = max(self.peak, self.streams)
            self.work += self.streams * (now - self.since)
            self.since = now
        self.streams += streams


def channel_change(env, server):
    server.change(1)
    yield env.timeout(ICC)
    server.change(-1)


def jit(now, due, duration):
    return due


def shift(now, due, duration):
    burst = -(-max(due - BURST + 1, now + SMOOTHING) // PERIOD) * PERIOD
    if burst >= due + duration:
        return due
    return burst - SMOOTHING + random.randint(0, SMOOTHING - duration)


def request_slot(env, server, policy, chunks, stop):
    """One of a viewer's open requests: it asks for the next chunk when its last one has arrived."""
    for due, duration in chunks:
        start = policy(env.now, due, duration)
        if start >= stop:
            return
        yield env.timeout(start - env.now)
        server.moved += start < due
        server.change(1)
        yield env.timeout(min(duration, stop - start))
        server.change(-1)
        if env.now == stop:
            return


def arrivals(env, server, policy, requests):
    for start, watched, length in requests:
        yield env.timeout(start - env.now)
        if watched is None:
            env.process(channel_change(env, server))
            continue
        chunks = iter([(start + at, min(CHUNK, length - at)) for at in range(0, length, CHUNK)])
        for _ in range(min(WINDOW, -(-length // CHUNK))):
            env.process(request_slot(env, server, policy, chunks, start + watched))


def milliseconds(cell):
    return round(float(cell) * 1000) if cell else None


def main(path, policy):
    with open(path, newline="") as file:
        requests = [[milliseconds(row[name]) for name in ("time", "duration", "length")] for row in csv.DictReader(file)]
    random.seed(1)
    began = time.perf_counter()
    env = simpy.Environment()
    server = Server(env)
    env.process(arrivals(env, server, {"jit": jit, "shift": shift}[policy], requests))
    env.run()
    seconds = time.perf_counter() - began
    print(json.dumps({"requests": len(requests), "peak": server.peak, "stream_seconds": server.work / 1000, "moved": server.moved, "seconds": seconds}))


main(*sys.argv[1:])
