"""A backlog in the paper's model, by uniformising its explicit chain with scipy.sparse."""

import math
import time

import numpy as np
from scipy import sparse, stats

from general_chain import Model, State, explore


def uniformised_backlog(model: Model, backlog: int, until: float) -> tuple[float, float]:
    """Seconds for one pass that keeps just four averages of each step; and the mean at 3/4."""
    states = [State(backlog, 0, 1)]
    limit = backlog + 50  # passed with a probability below 1e-11
    generator = explore(model, limit, states)[0]
    rate = -generator.diagonal().min()
    step = (sparse.identity(len(states)) + generator / rate).tocsr()
    rewards = np.array([(s.n, s.n ** 2, s.n == 0, s.requested) for s in states], float).T.copy()
    n_steps = int(stats.poisson.isf(1e-11, rate * until))

    best, sums = math.inf, np.zeros((n_steps, 4))
    for _ in range(5):
        mass = np.zeros(len(states))
        mass[0] = 1
        began = time.perf_counter()
        for k in range(n_steps):
            sums[k] = rewards @ mass
            mass = step @ mass
        best = min(best, time.perf_counter() - began)
    return best, stats.poisson.pmf(np.arange(n_steps), 0.75 * rate * until) @ sums[:, 0]
