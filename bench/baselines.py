"""The same work done with SciPy and SimPy, the way one would without Highwater."""

import math
import random
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import simpy
from scipy import sparse, special
from scipy.sparse.linalg import spsolve

State = tuple[int, int, int]  # number present, position, level


def scipy_density(rho_n: float, rho_h: float, upper: int, lower: int) -> tuple[float, float]:
    """Seconds for 512 points from one uniformisation of the paper's chain, and the pdf at the mean.

    The chain is cut where the tail above u is 1e-10. Building it is not timed, and it takes only
    the steps that the last point needs.
    """
    limit = upper + 2 + math.ceil(math.log(1e-10) / math.log(rho_h))
    mu = (1 / rho_n, 1 / rho_h)
    queue = [(n, 0) for n in range(upper + 1)] + [(n, 1) for n in range(lower, limit + 1)]

    def up(n: int, level: int) -> tuple[int, int]:
        return min(n + 1, limit), 1 if n >= upper else level

    def down(n: int, level: int) -> tuple[int, int]:
        return max(n - 1, 0), 0 if n <= lower else level

    def transposed_generator(states: list[State]) -> Any:
        index = {state: i for i, state in enumerate(states)}
        entries = []
        for (n, j, level), i in index.items():
            (more, raised), (fewer, dropped) = up(n, level), down(n, level)
            entries += [(i, i, -1 - mu[level]), (index[more, j, raised], i, 1.0)]
            if j != 1:
                entries.append((index[fewer, max(j - 1, 0), dropped], i, mu[level]))
        rows, columns, rates = zip(*entries)
        return sparse.csr_matrix((rates, (rows, columns)), shape=(len(states), len(states)))

    balance = transposed_generator([(n, 0, level) for n, level in queue]).tolil()
    balance[0, :] = 1
    steady = spsolve(balance.tocsr(), np.eye(1, len(queue))[0])
    mean = sum(p * n for p, (n, _) in zip(steady, queue))

    states = [(n, j, level) for n, level in queue for j in range(1, n + 1)]
    where = {state: i for i, state in enumerate(states)}
    start = np.zeros(len(states))
    for p, found in zip(steady, queue):
        n, level = up(*found)
        start[where[n, n, level]] += p
    rate = 1 + max(mu)
    step = (sparse.identity(len(states)) + transposed_generator(states) / rate).tocsr()
    first = np.array([i for i, (_, j, _) in enumerate(states) if j == 1])
    speeds = np.array([mu[states[i][2]] for i in first])

    # Point 200 of 512 is the mean; the last is about where Highwater's axis ends.
    events = np.maximum(rate * np.linspace(0, mean * 511 / 200, 512), 1e-300)[:, None]
    counts = np.arange(math.ceil(events[-1, 0] + 6 * math.sqrt(events[-1, 0])))
    best, pdf = math.inf, math.nan
    for _ in range(10):
        began = time.perf_counter()
        mass, leaving = start, np.empty(len(counts))
        for k in range(len(counts)):
            leaving[k] = mass[first] @ speeds
            mass = step @ mass
        weights = np.exp(counts * np.log(events) - events - special.gammaln(counts + 1))
        pdf = (weights @ leaving)[200]
        best = min(best, time.perf_counter() - began)
    return best, pdf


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
