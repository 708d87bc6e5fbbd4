"""Models that are drawn from a seed, so that nothing can be tuned to them."""

import math
import random
from collections.abc import Callable

from general_chain import Model


def log_uniform(rng: random.Random, low: float, high: float) -> float:
    return round(math.exp(rng.uniform(math.log(low), math.log(high))), 2)


def plain(rng: random.Random) -> Model:
    upper = round(log_uniform(rng, 20, 200))
    return Model(1, (log_uniform(rng, 0.7, 1.1), log_uniform(rng, 1.15, 2)), (1, 1),
                 (upper,), (rng.randint(1, upper),))


def levels(rng: random.Random) -> Model:
    count, step = rng.randint(3, 5), rng.randint(8, 30)
    slowest, fastest = log_uniform(rng, 0.6, 0.9), log_uniform(rng, 1.2, 2)
    rates = (round(slowest + (fastest - slowest) * m / (count - 1), 3) for m in range(count))
    uppers, gap = tuple(step * m for m in range(1, count)), rng.randrange(step)
    return Model(1, tuple(rates), (1,) * count, uppers, tuple(upper - gap for upper in uppers))


def variable_service(rng: random.Random) -> Model:
    return plain(rng)._replace(work_phases=rng.choice((2, 3, 4)))


def servers_for(rng: random.Random, least: float, most: float) -> Model:
    """The normal level is near the load or short of it, and the high one well above."""
    load = log_uniform(rng, least, most)
    few, many = round(load * rng.uniform(0.8, 1.1)), math.ceil(load * rng.uniform(1.3, 1.8))
    upper = few + round(log_uniform(rng, 5, 40))
    return Model(load, (1, 1), (few, many), (upper,), (rng.randint(1, upper),))


def pool(rng: random.Random) -> Model:
    return servers_for(rng, 4, 40)._replace(startup=log_uniform(rng, 1, 10))


def unlike_servers(rng: random.Random) -> Model:
    return servers_for(rng, 3, 20)._replace(mu=(1, log_uniform(rng, 1.1, 1.6)))


def patience(rng: random.Random) -> Model:
    return servers_for(rng, 10, 100)._replace(patience=log_uniform(rng, 0.5, 4))


def bursts(rng: random.Random) -> Model:
    return servers_for(rng, 4, 30)._replace(burst_factor=log_uniform(rng, 1.5, 3),
                                            burst_time=log_uniform(rng, 0.5, 3))


KINDS: tuple[Callable[[random.Random], Model], ...] = (
    plain, levels, variable_service, pool, unlike_servers, patience, bursts)


def options_of(model: Model) -> str:
    options = f"--lambda {model.arrivals} -u {model.upper[0]} -l {model.lower[0]}"
    options += f" --servers-n {model.servers[0]} --servers-h {model.servers[1]}"
    is_alike = len(set(model.mu)) == 1
    options += " --mu 1" if is_alike else f" --mu-n {model.mu[0]} --mu-h {model.mu[1]}"
    for mu, upper, lower in zip(model.mu[2:], model.upper[1:], model.lower[1:]):
        options += f" --level mu={mu}:u={upper}:l={lower}"
    if model.startup:
        options += f" --startup {model.startup}"
    if model.work_phases > 1:
        options += f" --service-cv {model.work_phases ** -0.5}"
    if math.isfinite(model.patience):
        options += f" --patience {model.patience}"
    if model.burst_factor > 1:
        options += f" --burst-factor {model.burst_factor} --burst-time {model.burst_time}"
    return options


def real_pool(rng: random.Random) -> str:
    """The options of a pool as people run them. Most such pools are simulated."""
    options = options_of(servers_for(rng, 3, 100)._replace(startup=log_uniform(rng, 1, 30)))
    for more in (f"--service-cv {log_uniform(rng, 0.4, 2)}", "--startup-cv 0",
                 f"--poll {log_uniform(rng, 0.2, 3)} --cooldown {log_uniform(rng, 2, 20)}",
                 f"--patience {log_uniform(rng, 2, 20)}"):
        options += f" {more}" * (rng.random() < 0.4)
    return options
