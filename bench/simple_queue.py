"""The paper's model, the way one would simulate it with SimPy."""

import random
import time
from collections.abc import Iterator
from typing import Any

import simpy


def simpy_run(rho: tuple[float, float], upper: int, lower: int, count: int) -> tuple[float, float]:
    """Seconds to simulate `count` customers, and their mean sojourn."""
    rng = random.Random(1)
    env = simpy.Environment()
    line = simpy.Store(env)
    done = env.event()
    present, level, total = 0, 0, 0.0

    def serve() -> Iterator[Any]:
        nonlocal present, level, total
        for _ in range(count):
            arrival = yield line.get()
            while True:
                try:
                    yield env.timeout(rng.expovariate(1 / rho[level]))
                    break
                except simpy.Interrupt:
                    pass  # the rate changed; service has no memory
            present -= 1
            total += env.now - arrival
            if present < lower:
                level = 0
        done.succeed()

    def arrive(server: Any) -> Iterator[Any]:
        nonlocal present, level
        while True:
            yield env.timeout(rng.expovariate(1))
            line.put(env.now)
            present += 1
            if level == 0 and present > upper:
                level = 1
                server.interrupt()

    env.process(arrive(env.process(serve())))
    began = time.perf_counter()
    env.run(until=done)
    return time.perf_counter() - began, total / count
