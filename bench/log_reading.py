"""A large log, and pandas reading it with its dates parsed."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

CHUNK = 500_000


def write_log(path: Path, rows: int) -> None:
    random = np.random.default_rng(1)
    last = np.datetime64("2024-01-01T00:00:00.000")
    with path.open("w") as file:
        file.write("arrival,service\n")
        for _ in range(rows // CHUNK):
            times = last + np.cumsum(random.exponential(500, CHUNK)).astype("timedelta64[ms]")
            services = random.integers(1, 1000, CHUNK).tolist()
            file.writelines(f"{stamp},0.{service:03}\n" for stamp, service
                            in zip(np.datetime_as_string(times).tolist(), services))
            last = times[-1]


def pandas_rate(path: Path) -> tuple[float, float]:
    """The best time of three, and the arrival rate."""
    best = float("inf")
    for _ in range(3):
        began = time.perf_counter()
        arrivals = pd.read_csv(path, parse_dates=["arrival"])["arrival"]
        best = min(best, time.perf_counter() - began)
    return best, (len(arrivals) - 1) / (arrivals.max() - arrivals.min()).total_seconds()
