"""Repeats `muster optimise` with each method, and compares the winners on their fresh seeds.

Usage: python3 bench/optimise.py [--muster PROGRAM] [--repeats N] [--enumerate] [--out DIR] [SCENE [FLAG...]]

The flags after the scene go to `muster optimise`.
Within a repeat all methods have the same seeds, and no two repeats share one. With --out the searches are kept, and
the script goes on where it was stopped. Times are only shown for searches that began from nothing.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

YARDSTICK = "random"
METHODS = ["ga", "pso", YARDSTICK]
SEEDS_PER_REPEAT = 100_000


@dataclass
class Found:
    search_fitness: float
    fresh_fitness: float
    time_s: float
    doors: int
    widths_m: list[float]
    # None for a search that was resumed.
    wall_s: float | None
    cpu_s: float


def cpu_of_children_s() -> float:
    times = os.times()
    return times.children_user + times.children_system


def search(program: str, arguments: list[str], method: str, repeat: int, out: Path) -> Found:
    folder = out / f"{method}-{repeat + 1}"
    is_new = not folder.exists()
    seed = 1 + repeat * SEEDS_PER_REPEAT
    command = [program, "optimise", *arguments, "--json", "--method", method, "--seed", str(seed), "--out", str(folder)]
    started_s, cpu_before_s = time.monotonic(), cpu_of_children_s()
    finished = subprocess.run(command, capture_output=True, text=True)
    if finished.returncode != 0:
        sys.exit(finished.stderr)
    best = json.loads(finished.stdout)["best"]
    if best["search"]["unfinished"] or best["fresh"]["unfinished"]:
        sys.exit(f"the best design in {folder} leaves people inside, so it has no fitness")
    return Found(
        search_fitness=best["search"]["fitness"],
        fresh_fitness=best["fresh"]["fitness"],
        time_s=best["fresh"]["time_s"],
        doors=best["fresh"]["doors"],
        widths_m=sorted((opening["width_m"] for opening in best["openings"]), reverse=True),
        wall_s=time.monotonic() - started_s if is_new else None,
        cpu_s=cpu_of_children_s() - cpu_before_s,
    )


def spread(values: list[float]) -> str:
    deviation = f" ({statistics.stdev(values):.2f})" if len(values) > 1 else ""
    return f"{statistics.mean(values):.2f}{deviation}"


def row(method: str, found: list[Found], yardstick: list[Found]) -> list[str]:
    leads = [other.fresh_fitness - own.fresh_fitness for own, other in zip(found, yardstick, strict=True)]
    timed = [(one.wall_s, one.cpu_s) for one in found if one.wall_s is not None]
    return [
        method,
        spread([one.search_fitness for one in found]),
        spread([one.fresh_fitness for one in found]),
        "-" if method == YARDSTICK else f"{sum(lead > 0 for lead in leads)} of {len(leads)}, by {spread(leads)}",
        f"{min(one.doors for one in found)} to {max(one.doors for one in found)}",
        spread([one.time_s for one in found]),
        " / ".join(f"{statistics.mean(column):.0f}" for column in zip(*timed, strict=True)) or "-",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--out", type=Path, help="keep the searches in this folder")
    parser.add_argument("--enumerate", action="store_true", help="also count how often the very best design is found")
    parser.add_argument("study", nargs=argparse.REMAINDER, help="the scene and its flags")
    args = parser.parse_args()
    arguments = args.study or ["evolve-room"]

    found: dict[str, list[Found]] = {method: [] for method in METHODS}
    best: list[Found] = []
    with tempfile.TemporaryDirectory() as scratch:
        out = args.out or Path(scratch)
        for repeat in range(args.repeats):
            if args.enumerate:
                best.append(search(args.muster, [*arguments, "--evaluations", "1000000"], "exhaustive", repeat, out))
            for method in METHODS:
                one = search(args.muster, arguments, method, repeat, out)
                found[method].append(one)
                widths = " + ".join(f"{width_m:g}" for width_m in one.widths_m)
                print(f"{repeat + 1} {method}: {one.fresh_fitness:.2f} with openings of {widths} m", file=sys.stderr)

    header = ["method", "fitness in the search", "on fresh seeds", "beats random", "doors", "time, s", "wall / CPU, s"]
    print("Means, with the standard deviation over the repeats in brackets\n")
    for cells in [header, ["---"] * len(header), *(row(method, found[method], found[YARDSTICK]) for method in METHODS)]:
        print(f"| {' | '.join(cells)} |")
    if args.enumerate:
        for method in METHODS:
            hits = sum(own.search_fitness == top.search_fitness for own, top in zip(found[method], best, strict=True))
            print(f"{method} found the best design in {hits} of {args.repeats} repeats")


if __name__ == "__main__":
    main()
