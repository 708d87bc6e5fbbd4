"""Prints Highwater's speed as ratios to baselines that run beside it. Use ./dev bench."""

import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import basket
from general_chain import Model, prepare_density
from log_reading import pandas_rate, write_log
from pool_replay import keda, kubernetes, shifts, simpy_replay, thresholds, write_days, write_jobs
from simple_queue import simpy_run
from transient_chain import uniformised_backlog

TURNS = 4
MODELS_OF_KIND = 3
N_POOLS = 15
BUILD = Path(sys.argv[1])
SEED = int(sys.argv[2]) if len(sys.argv) > 2 else 1
SERVERS = "--lambda 5 --mu 1 --servers-n 4 --servers-h 8 -u 30 -l 10 --startup 2"
PRICED = "--mu 1 --server-cost 1"
PROMISES = (
    (f"{PRICED} --lambda 31.7 --servers-n 19 --servers-h 48 --startup 20 --promise 95%:6",
     "-u 100"),
    (f"{PRICED} --lambda 47.6 --servers-n 26 --servers-h 64 --startup 100 --promise 95%:4",
     "-u 100"),
    (f"{PRICED} --lambda 8.9 --servers-n 7 --servers-h 12 --startup 60 --startup-cv 1"
     " --service-cv 0.7 --promise 95%:20", "-u 100"),
    ("--max-upper 2000 --promise 0.95:4.6", "-u 2000"))


class Timing(NamedTuple):
    seconds: float
    check: float
    peak_kb: float


def highwater(task: str, options: str, *files: str) -> Timing:
    command = [str(BUILD / "bench/bench-core"), task, *options.split(), *files]
    return Timing(*map(float, subprocess.check_output(command, text=True).split()))


def agree(ours: float, theirs: float, tolerance: float) -> None:
    if not math.isclose(ours, theirs, rel_tol=tolerance):
        sys.exit(f"The two sides disagree: {ours} against {theirs}")


def duel(task: str, options: str, baseline: Callable[[], tuple[float, float]],
         tolerance: float) -> tuple[float, float]:
    """The two sides take turns, so that a busy spell of the machine does not favour one."""
    ours = theirs = math.inf
    for _ in range(TURNS):
        timing, (seconds, check) = highwater(task, options), baseline()
        agree(timing.check, check, tolerance)
        ours, theirs = min(ours, timing.seconds), min(theirs, seconds)
    return ours, theirs


def versus(ours: float, theirs: float) -> str:
    return f"{ms(ours)}  SciPy {ms(theirs)}  {theirs / ours:6.0f}×"


def ms(seconds: float) -> str:
    return f"{1000 * seconds:8.3f} ms"


def bench_basket() -> None:
    print(f"Full solves of models drawn from the seed {SEED}, beside one uniformisation in SciPy")
    rng, ratios = random.Random(SEED), []
    for kind in basket.KINDS:
        for _ in range(MODELS_OF_KIND):
            model = kind(rng)
            options = basket.options_of(model)
            ours, theirs = duel("solve", options, prepare_density(model), 1e-6)
            ratios.append(theirs / ours)
            print(f"  {kind.__name__:<17}{versus(ours, theirs)}  {options}", flush=True)
    print(f"  geometric mean {statistics.geometric_mean(ratios):.0f}×, least {min(ratios):.0f}×")


def bench_solver() -> None:
    print("Large thresholds, l = u/2")
    large = {upper: highwater("solve", f"-u {upper}") for upper in (1000, 2000)}
    for upper, timing in large.items():
        print(f"  u {upper} {ms(timing.seconds)}  {timing.peak_kb / 1024:.0f} MB at most")
    print(f"  cost grows as u^{math.log2(large[2000].seconds / large[1000].seconds):.2f}")
    stiff = highwater("solve", "-u 2000 --rho-n 100 --rho-h 0.01")
    print(f"  u 2000, rates far apart {ms(stiff.seconds)}  {stiff.peak_kb / 1024:.0f} MB at most")


def bench_search() -> None:
    search, solve = highwater("optimize", "--max-upper 200"), highwater("solve", "-u 200")
    print(f"All 20,300 policies up to u = 200: {ms(search.seconds)},"
          f" or {search.seconds / solve.seconds:.2f} solves at u = 200")

    search, solve = highwater("optimize", SERVERS), highwater("solve", SERVERS)
    print(f"All 5,150 policies for 4 to 8 servers with start-up: {ms(search.seconds)},"
          f" or {search.seconds / solve.seconds:.1f} solves")
    print("With a promise: a good policy and the answer, in solves of the largest policy")
    for options, largest in PROMISES:
        search = highwater("advise", options)
        solve = highwater("solve", f"{options} {largest}")
        print(f"  {search.check / solve.seconds:5.1f} {search.seconds / solve.seconds:5.1f}"
              f" {ms(search.seconds)}  {options}")

    print("With a promise, up to u = 100, beside solving every policy")
    for options in ("--promise 0.95:10", "--promise 0.95:25 --cost-holding 0.01",
                    "--promise 0.95:60 --cost-holding 0.001"):
        ours, every = highwater("optimize", options), highwater("solve-all", options)
        agree(ours.check, every.check, 0)
        print(f"  {options:<40}{ms(ours.seconds)}  all {ms(every.seconds)}"
              f"  {every.seconds / ours.seconds:5.0f}×")


def bench_transient() -> None:
    model = Model(1, (1 / 1.2, 1 / 0.6), (1, 1), (10,), (5,))
    baseline = partial(uniformised_backlog, model, 500, 1000)
    print("200 instants of a backlog of 500:",
          versus(*duel("transient", "--backlog 500 --until 1000", baseline, 1e-8)))
    print(f"  of a backlog of 50,000: {ms(highwater('transient', '--backlog 50000').seconds)}")


def bench_logs() -> None:
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        path = Path(folder, "log.csv")
        write_log(path, 1_000_000)
        turns = [(highwater("fit", "", str(path)), pandas_rate(path)) for _ in range(TURNS)]
        ours, (seconds, rate) = min(turn[0] for turn in turns), min(turn[1] for turn in turns)
        agree(ours.check, rate, 1e-9)
        print(f"A million rows, read and fitted: {ms(ours.seconds)}, {ours.peak_kb / 1024:.0f} MB"
              f"  pandas {ms(seconds)}  {seconds / ours.seconds:.1f}×")
        write_log(path, 10_000_000)
        more = highwater("fit", "", str(path))
        print(f"  ten million: {ms(more.seconds)}, {more.peak_kb / 1024:.0f} MB,"
              f" or {more.seconds / ours.seconds:.1f} times as long")


def bench_simulator() -> None:
    ours = highwater("simulate", "")
    seconds, mean = simpy_run((1.2, 0.6), 10, 5, 300_000)
    agree(ours.check, mean, 0.03)
    fast, slow = 2_000_000 / ours.seconds, 300_000 / seconds
    print(f"Simulation: {fast:,.0f} customers/s, SimPy {slow:,.0f}  {fast / slow:.0f}×")


def bench_controllers() -> None:
    print("A replay of 400,000 jobs, beside SimPy; memory for 0.2 and 2 million simulated ones")
    for most in (20, 2000):
        half, upper, lower = most // 2, most * 6 // 10, most * 4 // 10
        polled = "--poll 15 --cooldown 120"
        controllers = (
            ("thresholds", f"--servers-n {half} --servers-h {most} -u {upper} -l {lower} {polled}",
             half, thresholds(half, most, upper, lower)),
            ("HPA", f"--target 1.25 --min-servers {half} --max-servers {most} {polled}",
             half, kubernetes(half, most, 1.25)),
            ("KEDA", f"--target 1.25 --min-servers 0 --max-servers {most} {polled}",
             0, keda(most, 1.25)),
            ("shifts", f"--shift 0:{most} --shift 600:{upper} --period 1200",
             most, shifts(most, upper)))
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            path = Path(folder, "jobs.csv")
            jobs = write_jobs(path, most, 400_000)
            for name, options, first, rule in controllers:
                options += (f" --lambda {0.062 * most} --mu 0.1 --time-unit s --startup 30"
                            " --startup-cv 0 --startup-each --drain")
                ours = highwater("replay", options, str(path))
                seconds, check = simpy_replay(jobs, first, rule)
                agree(ours.check, check, 1e-6)
                brief, long = (highwater(task, options).peak_kb / 1024
                               for task in ("simulate-briefly", "simulate"))
                print(f"  {name:<11}{most:5} servers {ms(ours.seconds)}  SimPy {ms(seconds)}"
                      f"  {seconds / ours.seconds:3.0f}×  {brief:.1f} and {long:.1f} MB")


def bench_plan() -> None:
    print("Plans for days of 250,000 jobs, in single replays of one day")
    options = "--lambda 2.9 --mu 0.1 --time-unit s --startup 30 --startup-cv 0 --promise 95%:40"
    options += " --servers 60 --fixed normal"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        path = Path(folder, "days.csv")
        write_days(path, 250_000, 1)
        one = highwater("replay", options, str(path)).seconds
        print(f"  one replay {ms(one)}")
        for days, platform in ((1, "kubernetes"), (1, "any"), (30, "kubernetes")):
            write_days(path, 250_000, days)
            plan = highwater("plan", f"{options} --for {platform}", str(path))
            print(f"  {days:2} days, {platform:<11}first {plan.check / one:4.0f}, final"
                  f" {plan.seconds / one:5.0f}, or {plan.seconds:.1f} s, in"
                  f" {plan.peak_kb / 1024:.0f} MB")


def window(*arguments: str) -> str:
    with_display = Path(__file__).parent.parent / "tests/support/with-display"
    environment = {**os.environ, "GSETTINGS_SCHEMA_DIR": str(BUILD / "data")}
    return subprocess.check_output([with_display, BUILD / "bench/bench-frame", *arguments],
                                   env=environment, text=True)


def bench_pools() -> None:
    print(f"The first picture and the final one, for real pools drawn from the seed {SEED}")
    rng = random.Random(SEED)
    pools = [basket.real_pool(rng) for _ in range(N_POOLS)]
    times = [tuple(map(float, line.split())) for line in window("--pools", *pools).splitlines()]
    for (first, final), options in zip(times, pools):
        print(f"  {ms(first)} {ms(final)}  {options}")
    for name, column in zip(("first", "final"), zip(*times)):
        print(f"  {name}: median {ms(statistics.median(column))}, worst {ms(max(column))}")


def bench_frame() -> None:
    print("From a slider's change to the painted frame, drawn in software under Xvfb", flush=True)
    print(window(), end="")


if __name__ == "__main__":
    bench_basket()
    bench_pools()
    bench_solver()
    bench_search()
    bench_transient()
    bench_logs()
    bench_simulator()
    bench_controllers()
    bench_plan()
    bench_frame()
