"""A log replayed through a pool under each kind of controller, as one would write it in SimPy.

Servers start each by itself in a constant time, and drain when they are dismissed.
"""

import math
import random
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import simpy

SERVICE, STARTUP, POLL, COOLDOWN, CYCLE = 10, 30, 15, 120, 1200

Jobs = list[tuple[float, float]]  # arrival, service
Rule = Callable[[float, int, int], int]  # from the time, N and the servers: the servers to ask for


def write_jobs(path: Path, servers: int, count: int) -> Jobs:
    """Traffic that swings between a third and nine tenths of what `servers` can do."""
    rng, now, jobs = random.Random(1), 0.0, []
    for _ in range(count):
        jobs.append((now, rng.expovariate(1 / SERVICE)))
        load = 0.62 + 0.28 * math.sin(2 * math.pi * now / CYCLE)
        now += rng.expovariate(load * servers / SERVICE)
    path.write_text("arrival,service\n" + "".join(f"{a:.9f},{s:.9f}\n" for a, s in jobs))
    return jobs


def write_days(path: Path, per_day: int, days: int) -> None:
    """A daily cycle, from 0.3 to 1.7 times the mean."""
    rng, now = random.Random(1), 0.0
    with path.open("w") as file:
        file.write("arrival,service\n")
        while now < 86400 * days:
            file.write(f"{now:.3f},{0.001 + rng.expovariate(1 / SERVICE):.3f}\n")
            now += rng.expovariate(per_day / 86400 * (1 - 0.7 * math.cos(math.tau * now / 86400)))


def thresholds(low: int, high: int, upper: int, lower: int) -> Rule:
    looks: deque[int] = deque(maxlen=COOLDOWN // POLL)

    def rule(now: float, present: int, servers: int) -> int:
        looks.append(high if present > upper else low if present < lower else servers)
        return max(looks[-1], min(servers, max(looks)))
    return rule


def kubernetes(least: int, most: int, target: float) -> Rule:
    looks = deque([least], maxlen=COOLDOWN // POLL + 1)

    def rule(now: float, present: int, servers: int) -> int:
        is_near = 0.9 <= present / (target * servers) <= 1.1
        looks.append(servers if is_near else math.ceil(present / target))
        if len(looks) == looks.maxlen:
            looks.popleft()
        wanted = min(max(servers, looks[-1]), max(looks), max(servers + 4, 2 * servers))
        return min(max(wanted, least), most)
    return rule


def keda(most: int, target: float) -> Rule:
    """The traffic never pauses, so all that KEDA does is to wake the first server."""
    hpa = kubernetes(1, most, target)
    return lambda now, present, servers: hpa(now, present, max(1, servers))


def shifts(first: int, second: int) -> Rule:
    return lambda now, present, servers: first if now % CYCLE < CYCLE / 2 else second


class Pool:
    def __init__(self, servers: int) -> None:
        self.env = simpy.Environment()
        self.line: deque[tuple[float, float]] = deque()
        self.asked = self.idle = servers
        self.busy: dict[object, None] = {}  # in the order in which their jobs began
        self.starting: list[Any] = []
        self.present = 0
        self.sojourns: list[float] = []
        self.paid = self.end = 0.0

    def work(self, me: object) -> Iterator[Any]:
        while self.line:
            arrival, service = self.line.popleft()
            yield self.env.timeout(service)
            self.end = self.env.now
            self.present -= 1
            self.sojourns.append(self.end - arrival)
            if self.busy.pop(me, True):
                self.paid += self.end
                return
            self.busy[me] = None
        del self.busy[me]
        self.idle += 1

    def wake(self) -> None:
        me = object()
        self.idle -= 1
        self.busy[me] = None
        self.env.process(self.work(me))

    def arrive(self, jobs: Jobs) -> Iterator[Any]:
        for job in jobs:
            yield self.env.timeout(max(0, job[0] - self.env.now))
            self.present += 1
            self.line.append(job)
            if self.idle:
                self.wake()

    def start(self) -> Iterator[Any]:
        try:
            yield self.env.timeout(STARTUP)
        except simpy.Interrupt:
            return
        self.starting.pop(0)
        self.idle += 1
        if self.line:
            self.wake()

    def control(self, rule: Rule, count: int) -> Iterator[Any]:
        while True:
            yield self.env.timeout(0)  # after all else at this time
            yield self.env.timeout(0)
            if len(self.sojourns) == count:
                return
            now, before = self.env.now, self.asked
            self.asked = rule(now, self.present, before)
            for _ in range(before, self.asked):
                self.paid -= now
                self.starting.append(self.env.process(self.start()))
            for _ in range(self.asked, before):
                if self.starting:
                    self.starting.pop().interrupt()
                elif self.idle:
                    self.idle -= 1
                else:
                    self.busy.popitem()
                    continue
                self.paid += now
            yield self.env.timeout(POLL)


def simpy_replay(jobs: Jobs, servers: int, rule: Rule) -> tuple[float, float]:
    """Seconds for the replay and its percentiles, and the mean sojourn times the servers paid."""
    began = time.perf_counter()
    pool = Pool(servers)
    pool.env.process(pool.arrive(jobs))
    pool.env.run(pool.env.process(pool.control(rule, len(jobs))))
    pool.sojourns.sort()
    check = sum(pool.sojourns) / len(jobs) * (pool.paid / pool.end + pool.asked)
    return time.perf_counter() - began, check
