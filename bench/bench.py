"""Prints Highwater's speed as ratios to baselines that run beside it. Use ./dev bench."""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from baselines import scipy_density, simpy_run
from general_chain import Model, uniformised_density
from log_reading import pandas_rate, write_log
from pool_replay import keda, kubernetes, shifts, simpy_replay, thresholds, write_days, write_jobs
from transient_chain import uniformised_backlog

TURNS = 4
BUILD = Path(sys.argv[1])
SERVERS = "--lambda 5 --mu 1 --servers-n 4 --servers-h 8 -u 30 -l 10 --startup 2"
POOL = "--lambda 50 --mu 12 --servers-n 4 --servers-h 8 -u 116 -l 1 --startup 30"
CALLS = "--lambda 52 --mu 1 --servers-n 50 --servers-h 60 -u 60 -l 52 --patience 2"
BURSTS = ("--lambda 9 --mu 1 --servers-n 8 --servers-h 16 -u 20 -l 10"
          " --burst-factor 3 --burst-time 2")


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
         tolerance: float) -> str:
    """The two sides take turns, so that a busy spell of the machine does not favour one."""
    ours = theirs = math.inf
    for _ in range(TURNS):
        timing, (seconds, check) = highwater(task, options), baseline()
        agree(timing.check, check, tolerance)
        ours, theirs = min(ours, timing.seconds), min(theirs, seconds)
    return f"{ms(ours)}  SciPy {ms(theirs)}  {theirs / ours:6.0f}×"


def ms(seconds: float) -> str:
    return f"{1000 * seconds:8.3f} ms"


def bench_solver() -> None:
    print("Full solve with a 512-point density, ρn = 1.2, beside one uniformisation in SciPy")
    for rho_h, upper, lower in ((0.6, 40, 20), (0.6, 200, 100), (0.95, 40, 20)):
        options = f"--rho-h {rho_h} -u {upper} -l {lower}"
        baseline = partial(scipy_density, 1.2, rho_h, upper, lower)
        print(f"  {options:<28}{duel('solve', options, baseline, 1e-6)}")

    print("Large thresholds, l = u/2")
    large = {upper: highwater("solve", f"-u {upper}") for upper in (1000, 2000)}
    for upper, timing in large.items():
        print(f"  u {upper} {ms(timing.seconds)}  {timing.peak_kb / 1024:.0f} MB at most")
    print(f"  cost grows as u^{math.log2(large[2000].seconds / large[1000].seconds):.2f}")
    stiff = highwater("solve", "-u 2000 --rho-n 100 --rho-h 0.01")
    print(f"  u 2000, rates far apart {ms(stiff.seconds)}  {stiff.peak_kb / 1024:.0f} MB at most")


def bench_general() -> None:
    print("Models beyond the paper's, beside one uniformisation with scipy.sparse")
    for options, model in (
            ("-u 40 -l 20 --service-cv 0.5", Model(1, (1 / 1.2, 1 / 0.6), (1, 1), 40, 20, 0, 4)),
            ("-u 200 -l 100 --service-cv 0.5",
             Model(1, (1 / 1.2, 1 / 0.6), (1, 1), 200, 100, 0, 4)),
            (SERVERS, Model(5, (1, 1), (4, 8), 30, 10, 2)),
            (CALLS, Model(52, (1, 1), (50, 60), 60, 52, patience=2)),
            (BURSTS, Model(9, (1, 1), (8, 16), 20, 10, burst_factor=3, burst_time=2))):
        baseline = partial(uniformised_density, model)
        print(f"  {options}\n  {duel('solve', options, baseline, 1e-7)}")
    pool = highwater("solve", POOL)
    print(f"  The worker pool: {ms(pool.seconds)}")


def bench_search() -> None:
    search, solve = highwater("optimize", "--max-upper 200"), highwater("solve", "-u 200")
    print(f"All 20,300 policies up to u = 200: {ms(search.seconds)},"
          f" or {search.seconds / solve.seconds:.2f} solves at u = 200")

    search, solve = highwater("optimize", SERVERS), highwater("solve", SERVERS)
    print(f"All 5,150 policies for 4 to 8 servers with start-up: {ms(search.seconds)},"
          f" or {search.seconds / solve.seconds:.1f} solves")
    pool = highwater("optimize", f"{POOL} --cost-n 4 --cost-h 8 --cost-up 0 --cost-down 0"
                     " --cost-holding 0 --promise 0.95:4 --max-upper 120")
    print(f"The worker pool, with its promise: {ms(pool.seconds)}")

    print("With a promise, up to u = 100, beside solving every policy")
    for options in ("--promise 0.95:10", "--promise 0.95:25 --cost-holding 0.01",
                    "--promise 0.95:60 --cost-holding 0.001"):
        ours, every = highwater("optimize", options), highwater("solve-all", options)
        agree(ours.check, every.check, 0)
        print(f"  {options:<40}{ms(ours.seconds)}  all {ms(every.seconds)}"
              f"  {every.seconds / ours.seconds:5.0f}×")


def bench_transient() -> None:
    model = Model(1, (1 / 1.2, 1 / 0.6), (1, 1), 10, 5)
    baseline = partial(uniformised_backlog, model, 500, 1000)
    print("200 instants of a backlog of 500:",
          duel("transient", "--backlog 500 --until 1000", baseline, 1e-8))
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


def bench_frame() -> None:
    print("From a slider's change to the painted frame, drawn in software under Xvfb", flush=True)
    with_display = Path(__file__).parent.parent / "tests/support/with-display"
    environment = {**os.environ, "GSETTINGS_SCHEMA_DIR": str(BUILD / "data")}
    subprocess.run([with_display, BUILD / "bench/bench-frame"], env=environment, check=True)


if __name__ == "__main__":
    bench_solver()
    bench_general()
    bench_search()
    bench_transient()
    bench_logs()
    bench_simulator()
    bench_controllers()
    bench_plan()
    bench_frame()
