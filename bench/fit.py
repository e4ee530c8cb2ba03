"""Fits the default model to measured doors, corridors, corners and stairs together.

Usage: python3 bench/fit.py [--muster PROGRAM] [--rounds N] [--samples N] [--scenes SCENE ...]

`muster verify` gives each measurement's deviation in units of its tolerance. A round tries parameters at random around
the present ones, each on a seed of its own, fits a plane to each deviation, and moves to where the worst is least.
The corner of 3 m and the tracks at the gate are kept out, so that they show a prediction.
"""

import argparse
import json
import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
SCENES = [f"measured-{name}" for name in ["door", "exit", "corridor", "two-way", "corner", "stair"]]
# Past this many tolerances a run has broken down, and says little about the slope.
WORST_DEVIATION = 4.0
# The deviations are summed at this power, so that the worst counts most.
POWER = 8
# The price of a step, which keeps parameters that change little where they are.
STEP_COST = 0.02


@dataclass(frozen=True)
class Parameter:
    name: str
    start: float
    # A round looks this far either way, in the natural logarithm.
    reach: float
    most: float = math.inf


PARAMETERS = [
    Parameter("crowd_flow", 4.81, 0.05),
    Parameter("standstill_density", 3.36, 0.07),
    # A longer range takes in more neighbours, and slows every step.
    Parameter("density_range", 1.29, 0.08, most=1.3),
    Parameter("foresight", 0.71, 0.25),
    Parameter("time_gap", 0.262, 0.2),
    Parameter("trust", 0.96, 0.25, most=1.2),
    Parameter("relaxation_time", 0.144, 0.15),
    Parameter("repulsion", 44.0, 0.3),
    Parameter("sidestep", 1.09, 0.2),
    Parameter("wall_cost", 0.545, 0.25, most=0.7),
]


def deviations(program: str, scenes: list[str], values: Numbers, seed: int) -> dict[str, float]:
    changes = [f"--set=social_force.{one.name}={value:.4g}" for one, value in zip(PARAMETERS, values, strict=True)]
    command = [program, "verify", *scenes, "--json", "--threads=1", "--seeds=1", f"--set=seed={seed}", *changes]
    finished = subprocess.run(command, capture_output=True, text=True)
    if not finished.stdout:
        sys.exit(finished.stderr)
    return {row["name"]: row["deviation"] for row in json.loads(finished.stdout) if row["deviation"] is not None}


def best_step(planes: Numbers, furthest: Numbers) -> Numbers:
    """By projected gradient descent. `planes` has the deviations at the centre, and then each parameter's slopes."""
    step = np.zeros(len(PARAMETERS))
    for _ in range(20_000):
        predicted = planes[0] + step @ planes[1:]
        weights = (predicted / np.linalg.norm(predicted, POWER)) ** (POWER - 1)
        step = np.clip(step - 0.02 * (planes[1:] @ weights + 2 * STEP_COST * step), -1, furthest)
    return step


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--samples", type=int, default=100)
    parser.add_argument("--scenes", nargs="+", default=SCENES)
    arguments = parser.parse_args()

    centre, most = np.log([one.start for one in PARAMETERS]), np.log([one.most for one in PARAMETERS])
    reach, draws = np.array([one.reach for one in PARAMETERS]), np.random.default_rng(1)
    for number in range(arguments.rounds):
        steps = draws.uniform(-1, 1, (arguments.samples, len(PARAMETERS)))
        # `verify` judges seeds from 1, and these stay clear of them.
        seeds = draws.integers(1000, 1_000_000, arguments.samples)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            tries = zip(np.exp(centre + steps * reach), seeds, strict=True)
            runs = list(pool.map(lambda one: deviations(arguments.muster, arguments.scenes, *one), tries))
        names = sorted({name for run in runs for name in run})
        found = np.array([[run.get(name, WORST_DEVIATION) for name in names] for run in runs])
        found = np.clip(found, -WORST_DEVIATION, WORST_DEVIATION)
        planes = np.linalg.lstsq(np.c_[np.ones(len(steps)), steps], found, rcond=None)[0]
        step = best_step(planes, np.clip((most - centre) / reach, -1, 1))
        centre += step * reach

        values = (f"{one.name}: {value:.3g}" for one, value in zip(PARAMETERS, np.exp(centre), strict=True))
        print(f"Round {number + 1}: SocialForce({', '.join(values)})")
        for name, deviation in zip(names, planes[0] + step @ planes[1:], strict=True):
            print(f"  {name:36}{deviation:+.2f}", flush=True)


if __name__ == "__main__":
    main()
