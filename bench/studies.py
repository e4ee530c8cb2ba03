"""Times a sweep and round C on one thread and on two, and measures a sweep's peak memory against its number of runs.

Usage: python3 bench/studies.py [--muster PROGRAM] [--seeds N] [--evaluations N] [--repeats N] [--runs N...]
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# Runs of a few milliseconds, so that very many can be made.
TINY_SCENE = """Scene(version: 1, floors: [Floor(
    walkable: [Rect(0, 0, 3, 2)],
    exits: [Exit(name: "Door", area: Rect(2, 0, 3, 2))],
    crowds: [Crowd(area: Rect(0, 0, 2, 2), count: 3)],
)])"""


@dataclass
class Cost:
    elapsed_s: float
    processor_s: float


def measure(program: str, study: list[str], threads: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        started_s, before = time.perf_counter(), os.times()
        command = [program, *study, "--threads", str(threads), "--out", folder]
        finished = subprocess.run(command, capture_output=True, text=True)
        elapsed_s, after = time.perf_counter() - started_s, os.times()
    if finished.returncode != 0:
        sys.exit(finished.stderr)
    return Cost(elapsed_s, after.children_user + after.children_system - before.children_user - before.children_system)


def side_by_side_s(program: str, study: list[str]) -> float:
    """Two processes of one thread share nothing, so they show what the machine's second core is worth."""
    started_s = time.perf_counter()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: measure(program, study, 1), range(2)))
    return time.perf_counter() - started_s


def peak_mb(program: str, study: list[str]) -> float:
    """Watches Linux's /proc, because the peak that `wait4` gives is never less than Python's own."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as messages:
        command = [program, *study, "--threads", "2", "--out", folder]
        process, peak_kib = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages), 0
        while process.poll() is None:
            if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
                peak_kib = int(found[1])
            time.sleep(0.005)
        if process.returncode != 0:
            messages.seek(0)
            sys.exit(messages.read())
    return peak_kib * 1024 / 1e6


def compare_threads(program: str, study: list[str], repeats: int) -> None:
    print("muster", *study)
    # By turns, so that a change in the machine's load falls on both alike.
    pairs, ceilings = [], []
    for _ in range(repeats):
        pairs.append([measure(program, study, threads) for threads in (1, 2)])
        ceilings.append(2 * pairs[-1][0].elapsed_s / side_by_side_s(program, study))
    for threads, costs in enumerate(zip(*pairs, strict=True), start=1):
        elapsed_s = statistics.median(cost.elapsed_s for cost in costs)
        processor_s = statistics.median(cost.processor_s for cost in costs)
        print(f"  --threads {threads}: {elapsed_s:.1f} s, using {processor_s:.1f} s of processor time")
    ratio = statistics.median(one.elapsed_s / two.elapsed_s for one, two in pairs)
    print(f"  two threads against one: {ratio:.2f}")
    print(f"  two separate processes against one: {statistics.median(ceilings):.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--seeds", type=int, default=40, help="runs in the timed sweep")
    parser.add_argument("--evaluations", type=int, default=400, help="designs in the timed search, of 20 runs each")
    parser.add_argument("--repeats", type=int, default=3, help="timings, of which the median counts")
    parser.add_argument("--runs", type=int, nargs="*", default=[100, 1_000, 10_000, 30_000], help="for memory")
    args = parser.parse_args()

    if args.repeats:
        compare_threads(args.muster, ["sweep", "one-room", "--seeds", str(args.seeds)], args.repeats)
        compare_threads(args.muster, ["optimise", "evolve-room", "--evaluations", str(args.evaluations)], args.repeats)

    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder) / "tiny.ron"
        scene.write_text(TINY_SCENE, encoding="utf-8")
        for runs in args.runs:
            memory_mb = peak_mb(args.muster, ["sweep", str(scene), "--seeds", str(runs)])
            print(f"{runs} runs: {memory_mb:.1f} MB at the peak", flush=True)


if __name__ == "__main__":
    main()
