"""Reruns the published experiments with columns before a door, over many seeds.

Usage: python3 bench/columns.py [--muster PROGRAM] [--seeds N] [--panic-seeds N]

Each cell is a mean with the half width of its 95 % interval, by the normal approximation.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

Point = tuple[float, float]
RADIUS_M = 0.3
# The middles of the doors of `column-room` and `panic-room`. Distances from them are to a column's centre.
DOOR: Point = (5, 5)
PANIC_DOOR: Point = (15, 7.5)


@dataclass
class Run:
    out: int
    # None unless everyone left.
    time_s: float | None
    clogging: float | None
    flow_per_s: float | None


def before(door: Point, *distances_m: float) -> Callable[[int], list[Point]]:
    return lambda _seed: [(door[0] - distance_m, door[1]) for distance_m in distances_m]


def four_at_random(seed: int) -> list[Point]:
    """Other places for each seed, far enough from the walls to let a body by."""
    draws = random.Random(seed)
    return [(round(draws.uniform(1, 4), 2), round(draws.uniform(1, 9), 2)) for _ in range(4)]


def run_all(program: str, arguments: list[str], columns: Callable[[int], list[Point]], seeds: int) -> list[Run]:
    runs = []
    for seed in range(1, seeds + 1):
        circles = ", ".join(f"Circle(({x}, {y}), {RADIUS_M})" for x, y in columns(seed))
        command = [program, "run", *arguments, "--json", "--seed", str(seed), f"--set=floors.0.obstacles=[{circles}]"]
        finished = subprocess.run([*command, "--threads", "1"], capture_output=True, text=True)
        if finished.returncode != 0:
            sys.exit(finished.stderr)
        result = json.loads(finished.stdout)
        time_s = result["time_s"] if result["ended"] == "everyone_out" else None
        door = result["exits"][0]
        runs.append(Run(result["evacuated"], time_s, door["clogging_factor"], door["flow_per_s"]))
    return runs


def mean(values: list[float | None]) -> str:
    known = [value for value in values if value is not None]
    if len(known) < 2:
        return "-"
    margin = 1.96 * statistics.stdev(known) / math.sqrt(len(known))
    missing = f" ({len(values) - len(known)} runs without)" if len(known) < len(values) else ""
    return f"{statistics.mean(known):.2f} ± {margin:.2f}{missing}"


def middle_95(values: list[float | None]) -> str:
    known = [value for value in values if value is not None]
    if len(known) < 2:
        return "-"
    cuts = statistics.quantiles(known, n=40, method="inclusive")
    return f"{cuts[0]:.1f} to {cuts[-1]:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--panic-seeds", type=int, default=40, help="for the room of 200 people")
    args = parser.parse_args()

    layouts = {
        "none": before(DOOR),
        "four at random": four_at_random,
        "three on the axis, from 1.5 m": before(DOOR, 1.5, 2.75, 4),
        "one, 1 m before the door": before(DOOR, 1),
        "one, 1.3 m before the door": before(DOOR, 1.3),
    }
    print("| columns | clogging in 15 s | 95 % of single runs | out in 15 s | time to empty, s |")
    print("|---|---|---|---|---|")
    for name, columns in layouts.items():
        cut = run_all(args.muster, ["column-room", "--duration", "15"], columns, args.seeds)
        whole = run_all(args.muster, ["column-room"], columns, args.seeds)
        clogging = [run.clogging for run in cut]
        out, time_s = mean([run.out for run in cut]), mean([run.time_s for run in whole])
        print(f"| {name} | {mean(clogging)} | {middle_95(clogging)} | {out} | {time_s} |", flush=True)

    calm = run_all(args.muster, ["column-room", "--set=floors.0.crowds.0.speed=Fixed(0.8)"], before(DOOR), args.seeds)
    print(f"\nAt 0.8 m/s with no column: {mean([run.flow_per_s for run in calm])} people a second\n")

    print("| columns in panic-room | time to empty, s |\n|---|---|")
    for name, columns in {"none": before(PANIC_DOOR), "one, 1.3 m before the door": before(PANIC_DOOR, 1.3)}.items():
        runs = run_all(args.muster, ["panic-room"], columns, args.panic_seeds)
        print(f"| {name} | {mean([run.time_s for run in runs])} |", flush=True)


if __name__ == "__main__":
    main()
