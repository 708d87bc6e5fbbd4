"""The explicit chain of a queue beyond the paper's, solved with scipy.sparse."""

import math
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse, stats
from scipy.sparse.linalg import spsolve

STARTUP_PHASES = 4  # a CV of 0.5
BURST_SHARE = 0.1
TAIL = 1e-11


class Model(NamedTuple):
    arrivals: float
    mu: tuple[float, float]
    servers: tuple[int, int]
    upper: int
    lower: int
    startup: float = 0
    work_phases: int = 1
    patience: float = math.inf
    burst_factor: float = 1
    burst_time: float = 0


class State(NamedTuple):
    n: int
    position: int  # 0 if no customer is followed
    stage: int  # 0 at the normal level; then the phases of a start-up; then the high level
    work: int
    burst: bool = False


# The ways in which the followed customer leaves.
SERVED, GAVE_UP = State(-1, 0, 0, 0), State(-2, 0, 0, 0)


def arrival_rate(model: Model, state: State) -> float:
    calm = model.arrivals / (1 + BURST_SHARE * (model.burst_factor - 1))
    return calm * model.burst_factor if state.burst else calm


def after_arrival(model: Model, state: State) -> State:
    return state._replace(n=state.n + 1, stage=state.stage or int(state.n >= model.upper))


def moves(model: Model, limit: int, state: State) -> Iterator[tuple[State, float]]:
    """Where a state leads, and at what rate."""
    n, position, stage, work, burst = state
    high = STARTUP_PHASES + 1 if model.startup else 1
    rate, busy = model.mu[stage == high] * model.work_phases, min(n, model.servers[stage == high])
    fewer = state._replace(n=n - 1, stage=stage if n > model.lower else 0)
    if n < limit:
        yield after_arrival(model, state), arrival_rate(model, state)
    if 0 < stage < high:
        yield state._replace(stage=stage + 1), STARTUP_PHASES / model.startup
    if model.burst_factor > 1:
        odds = 1 if burst else BURST_SHARE / (1 - BURST_SHARE)
        yield state._replace(burst=not burst), odds / model.burst_time
    if busy and work + 1 < model.work_phases:
        yield state._replace(work=work + 1), rate
    elif busy:
        ahead, own = min(busy, max(0, position - 1)), int(0 < position <= busy)
        yield fewer._replace(position=position - 1, work=0), rate * ahead
        yield SERVED, rate * own
        yield fewer._replace(work=0), rate * (busy - ahead - own)
    ahead, own = max(0, position - 1 - busy), int(position > busy)
    yield fewer._replace(position=position - 1), ahead / model.patience
    yield GAVE_UP, own / model.patience
    yield fewer, (n - busy - ahead - own) / model.patience


def explore(model: Model, limit: int, states: list[State]) -> tuple[Any, Any]:
    """The transposed generator of all that `states` lead to, which are added; and the exits."""
    index = {state: i for i, state in enumerate(states)}
    entries, exits = [], []
    for i, state in enumerate(states):
        exits.append(0.0)
        for to, rate in moves(model, limit, state):
            if rate > 0 and to not in (SERVED, GAVE_UP):
                if index.setdefault(to, len(states)) == len(states):
                    states.append(to)
                entries.append((index[to], i, rate))
            exits[i] += rate * (to == SERVED)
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
        equations = sparse.vstack([np.ones((1, len(states))), generator[1:]]).tocsc()
        steady = spsolve(equations, np.eye(1, len(states))[0])
        if sum(p for p, state in zip(steady, states) if state.n == limit) < TAIL:
            return limit, states, steady


def uniformised_density(model: Model) -> tuple[float, float]:
    """Seconds for the steps of one uniformisation alone, and the sojourn's pdf at its mean."""
    limit, queue, steady = steady_state(model)
    entering: dict[State, float] = {}
    for p, found in zip(steady, queue):
        if found.n < limit:
            state = after_arrival(model, found)._replace(position=found.n + 1)
            share = p * arrival_rate(model, found) / model.arrivals
            entering[state] = entering.get(state, 0) + share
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
    steps, weights = np.arange(len(leaving)), np.array(leaving) / sum(leaving)
    return best, rate * (stats.poisson.pmf(steps, (steps + 1) @ weights) @ weights)
