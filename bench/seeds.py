"""Runs a scene with seeds from 1 and prints the mean and the standard deviation of its time.

Usage: python3 bench/seeds.py [--muster PROGRAM] [--seeds N] SCENE [flags of `muster run`]
"""

import argparse
import json
import statistics
import subprocess
import sys


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--seeds", type=int, default=10)
    args, run_arguments = parser.parse_known_args()

    times_s = []
    casualties = []
    for seed in range(1, args.seeds + 1):
        command = [args.muster, "run", "--json", "--seed", str(seed), *run_arguments]
        finished = subprocess.run(command, capture_output=True, text=True)
        if finished.returncode != 0:
            sys.exit(finished.stderr)
        result = json.loads(finished.stdout)
        casualties.append(result["casualties"])
        # A run that left people behind may have ended early, so its time would flatter the mean.
        if result["ended"] == "everyone_out":
            times_s.append(result["time_s"])

    print(f"everyone out in {len(times_s)} of {args.seeds} runs", end="")
    if len(times_s) > 1:
        print(f", after {statistics.mean(times_s):.1f} s (deviation {statistics.stdev(times_s):.1f})", end="")
    print(f"; {statistics.mean(casualties):.1f} injured a run" if any(casualties) else "")


if __name__ == "__main__":
    main()
