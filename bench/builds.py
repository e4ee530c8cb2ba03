"""Times whole commands with two builds of Muster, in turns, and prints the medians side by side.

Usage: python3 bench/builds.py EARLIER [--muster PROGRAM] [--data FOLDER] [--repeats N] [CASE...]
Both builds simulate for the same time, so that a quicker evacuation does not pass for a quicker program.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

FRESH_FOLDER = "FOLDER"


@dataclass(frozen=True)
class Cost:
    time_s: float
    memory_mb: float


def cases(data: Path) -> dict[str, list[str]]:
    return {
        "museum": ["run", "museum", "--duration", "400"],
        "ship": ["run", str(data / "ship-11-decks/run1_standard_small_outflow.conf"), "--duration", "640"],
        "museum-fire": ["run", "museum-fire"],
        "tiny": ["sweep", "evolve-room", "--seeds", "1000", "--out", FRESH_FOLDER],
    }


def measure(program: str, words: list[str]) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, *(folder if word == FRESH_FOLDER else word for word in words)]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"`{' '.join(command)}` failed")
        return Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6)


def median(costs: tuple[Cost, ...]) -> Cost:
    return Cost(statistics.median(cost.time_s for cost in costs), statistics.median(cost.memory_mb for cost in costs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("earlier", help="the program to compare with")
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(cases(Path())))
    parser.add_argument("--muster", default="target/release/muster", help="the program to measure")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="the folder of the real plans")
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_intermixed_args()
    known = cases(args.data)
    for unknown in set(args.names) - set(known):
        parser.error(f"there is no case `{unknown}`")
    for name in args.names or known:
        turns = [
            [measure(program, known[name]) for program in (args.earlier, args.muster)] for _ in range(args.repeats)
        ]
        before, now = map(median, zip(*turns, strict=True))
        print(
            f"{name}: {now.time_s:.2f} s against {before.time_s:.2f} ({now.time_s / before.time_s:.2f}x),",
            f"{now.memory_mb:.0f} MB against {before.memory_mb:.0f} ({now.memory_mb / before.memory_mb:.2f}x)",
        )


if __name__ == "__main__":
    main()
