"""Varies the floor field's parameters one at a time, and prints the time to empty a scene over many seeds.

Usage: python3 bench/floor_field.py [--muster PROGRAM] [--seeds N] [--scene SCENE] [flags of `muster run`]
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SWEEPS = {
    "k_s": ["1", "1.5", "2", "2.5", "4"],
    "k_d": ["0", "1", "2", "3"],
    "k_v": ["0", "0.1", "0.3", "0.5", "1"],
    "sight_radius": ["2", "3", "4"],
    "variant": ["Basic", "DirectionalFlow", "VisualField", "RemainderVisualField"],
}
CHANCES_OF_A_WOMAN = [0.5, 0.35, 0.2]


@dataclass
class Outcome:
    is_empty: bool
    time_s: float
    women_later_s: float | None


def run_once(command: list[str]) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        finished = subprocess.run([*command, "--json", "--out", folder], capture_output=True, text=True)
        if finished.returncode != 0:
            sys.exit(finished.stderr)
        with (Path(folder) / "people.csv").open(encoding="utf-8") as table:
            leavers = [row for row in csv.DictReader(table) if row["outcome"] == "evacuated"]
    result = json.loads(finished.stdout)
    women, men = ([float(row["time_s"]) for row in leavers if row["crowd"] == name] for name in ("Women", "Men"))
    later_s = statistics.mean(women) - statistics.mean(men) if women and men else None
    return Outcome(result["ended"] == "everyone_out", result["time_s"], later_s)


def with_interval(values: list[float]) -> str:
    """The mean and its 95 % confidence interval."""
    if len(values) < 2:
        return "-"
    return f"{statistics.mean(values):.1f} ± {1.96 * statistics.stdev(values) / math.sqrt(len(values)):.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--scene", default="study-hall", help="contests are varied only in study-hall")
    args, flags = parser.parse_known_args()

    def report(label: str, change: str) -> None:
        command = [args.muster, "run", args.scene, "--model", "floor-field", "--threads", "1", *flags, "--set", change]
        with ThreadPoolExecutor(max_workers=2) as pool:
            outcomes = list(pool.map(run_once, ([*command, "--seed", str(seed + 1)] for seed in range(args.seeds))))
        # A run that left people behind may have ended early, so its time would flatter the mean.
        emptied = [outcome for outcome in outcomes if outcome.is_empty]
        line = f"{label}: {with_interval([outcome.time_s for outcome in emptied])} s"
        if label.startswith("Pc"):
            later_s = [outcome.women_later_s for outcome in emptied if outcome.women_later_s is not None]
            line += f", women leave {with_interval(later_s)} s later than men"
        print(f"{line} ({len(emptied)} of {args.seeds} runs emptied)", flush=True)

    for parameter, values in SWEEPS.items():
        for value in values:
            report(f"{parameter} {value}", f"floor_field.{parameter}={value}")
    if args.scene == "study-hall":
        for chance in CHANCES_OF_A_WOMAN:
            report(f"Pc {chance}", f"profiles.women.contest_weight={chance / (1 - chance)}")


if __name__ == "__main__":
    main()
