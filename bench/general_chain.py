"""The explicit chain of a queue beyond the paper's, solved with scipy.sparse."""

import itertools
import math
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse, stats
from scipy.sparse.linalg import spsolve

STARTUP_PHASES = 4  # a CV of 0.5
BURST_SHARE = 0.1
TAIL = 1e-11


class Model(NamedTuple):
    arrivals: float
    mu: tuple[float, ...]  # by level
    servers: tuple[int, ...]
    upper: tuple[int, ...]
    lower: tuple[int, ...]
    startup: float = 0
    work_phases: int = 1
    patience: float = math.inf
    burst_factor: float = 1
    burst_time: float = 0


class State(NamedTuple):
    n: int
    position: int  # 0 if no customer is followed
    requested: int = 0
    stage: int = 0  # the phases of start-ups that are over, on the way to the requested level
    work: int = 0
    burst: bool = False


# The ways in which the followed customer leaves.
SERVED, GAVE_UP = State(-1, 0), State(-2, 0)


def arrival_rate(model: Model, state: State) -> float:
    calm = model.arrivals / (1 + BURST_SHARE * (model.burst_factor - 1))
    return calm * model.burst_factor if state.burst else calm


def after_arrival(model: Model, state: State) -> State:
    rises = state.requested < len(model.upper) and state.n >= model.upper[state.requested]
    return state._replace(n=state.n + 1, requested=state.requested + rises)


def moves(model: Model, limit: int, state: State) -> Iterator[tuple[State, float]]:
    """Where a state leads, and at what rate."""
    n, position, requested, stage, work, burst = state
    level = stage // STARTUP_PHASES if model.startup else requested
    rate, busy = model.mu[level] * model.work_phases, min(n, model.servers[level])
    lowered = requested - (requested > 0 and n <= model.lower[requested - 1])
    fewer = state._replace(n=n - 1, requested=lowered, stage=min(stage, lowered * STARTUP_PHASES))
    if n < limit:
        yield after_arrival(model, state), arrival_rate(model, state)
    if level < requested:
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
    """The chain is cut where it leaves less than TAIL, which a longer one shows."""
    def solve(limit: int) -> tuple[int, list[State], Any]:
        states = [State(0, 0)]
        generator = explore(model, limit, states)[0].tocsc()
        equations = sparse.vstack([np.ones((1, len(states))), generator[1:]]).tocsc()
        return limit, states, spsolve(equations, np.eye(1, len(states))[0])

    start = model.upper[-1] + 2
    for doubling in itertools.count():
        limit, states, steady = solve(start + (40 << doubling))
        chances = np.bincount([state.n for state in states], steady)
        if chances[limit] < TAIL:
            break
    return solve(start + int(np.argmax(chances[start:] < TAIL)))


def prepare_density(model: Model) -> Callable[[], tuple[float, float]]:
    """Builds the chain. The result times one uniformisation, and gives the pdf at the mean."""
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

    def uniformise() -> tuple[float, float]:
        mass = np.zeros(len(states))
        mass[:len(entering)] = list(entering.values())
        leaving: list[float] = []
        began = time.perf_counter()
        while len(leaving) % 16 or mass.sum() > TAIL:
            leaving.append(mass[last] @ chances)
            mass = step @ mass
        seconds = time.perf_counter() - began
        steps, weights = np.arange(len(leaving)), np.array(leaving) / sum(leaving)
        return seconds, rate * (stats.poisson.pmf(steps, (steps + 1) @ weights) @ weights)
    return uniformise
