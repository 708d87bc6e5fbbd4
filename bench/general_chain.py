"""The explicit chain of a queue with servers, start-up or Erlang work, solved with scipy.sparse."""

import math
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse, stats
from scipy.sparse.linalg import spsolve

STARTUP_PHASES = 4  # a CV of 0.5
TAIL = 1e-11


class Model(NamedTuple):
    arrivals: float
    mu: tuple[float, float]
    servers: tuple[int, int]
    upper: int
    lower: int
    startup: float = 0
    work_phases: int = 1


class State(NamedTuple):
    n: int
    position: int  # 0 if no customer is followed
    stage: int  # 0 at the normal level; then the phases of a start-up; then the high level
    work: int


def moves(model: Model, limit: int, state: State) -> Iterator[tuple[State | None, float]]:
    """Where a state leads, and at what rate. None is the followed customer's departure."""
    n, position, stage, work = state
    high = STARTUP_PHASES + 1 if model.startup else 1
    rate, busy = model.mu[stage == high] * model.work_phases, min(n, model.servers[stage == high])
    if n < limit:
        yield State(n + 1, position, stage or int(n >= model.upper), work), model.arrivals
    if 0 < stage < high:
        yield state._replace(stage=stage + 1), STARTUP_PHASES / model.startup
    if busy and work + 1 < model.work_phases:
        yield state._replace(work=work + 1), rate
    elif busy:
        after = stage if n > model.lower else 0
        ahead, own = min(busy, max(0, position - 1)), int(0 < position <= busy)
        yield State(n - 1, position - 1, after, 0), rate * ahead
        yield None, rate * own
        yield State(n - 1, position, after, 0), rate * (busy - ahead - own)


def explore(model: Model, limit: int, states: list[State]) -> tuple[Any, Any]:
    """The transposed generator of all that `states` lead to, which are added; and the exits."""
    index = {state: i for i, state in enumerate(states)}
    entries, exits = [], []
    for i, state in enumerate(states):
        exits.append(0.0)
        for to, rate in moves(model, limit, state):
            if rate > 0 and to is not None:
                if index.setdefault(to, len(states)) == len(states):
                    states.append(to)
                entries.append((index[to], i, rate))
            exits[i] += rate * (to is None)
            entries.append((i, i, -rate))
    rows, columns, rates = zip(*entries)
    return sparse.csr_matrix((rates, (rows, columns))), np.array(exits)


def steady_state(model: Model) -> tuple[int, list[State], Any]:
    """The chain is cut at the first multiple of 5 that leaves less than TAIL there."""
    limit = model.upper // 5 * 5
    while True:
        limit += 5
        states = [State(0, 0, 0, 0)]
        generator = explore(model, limit, states)[0].tocsc()
        steady = np.append(1, spsolve(generator[1:, 1:], -generator[1:, 0].toarray()))
        steady /= steady.sum()
        if sum(p for p, state in zip(steady, states) if state.n == limit) < TAIL:
            return limit, states, steady


def uniformised_density(model: Model) -> tuple[float, float]:
    """Seconds for the steps of one uniformisation alone, and the sojourn's pdf at its mean."""
    limit, queue, steady = steady_state(model)
    mean = sum(p * state.n for p, state in zip(steady, queue)) / model.arrivals
    entering: dict[State, float] = {}
    for p, (n, _, stage, work) in zip(steady, queue):
        if n < limit:
            state = State(n + 1, n + 1, stage or int(n >= model.upper), work)
            entering[state] = entering.get(state, 0) + p
    states = list(entering)
    generator, exits = explore(model, limit, states)
    rate = -generator.diagonal().min()
    step = (sparse.identity(len(states)) + generator / rate).tocsr()
    last = np.flatnonzero(exits)
    chances = exits[last] / rate

    best, leaving = math.inf, [0.0]
    for _ in range(5):
        mass = np.zeros(len(states))
        mass[:len(entering)] = list(entering.values())
        leaving = []
        began = time.perf_counter()
        while len(leaving) % 16 or mass.sum() > TAIL:
            leaving.append(mass[last] @ chances)
            mass = step @ mass
        best = min(best, time.perf_counter() - began)
    return best, rate * (stats.poisson.pmf(np.arange(len(leaving)), rate * mean) @ leaving)
