"""Runs `muster bench` and then JuPedSim on the same cases, and prints their speeds side by side.

Usage: python3 bench/speed.py [--muster PROGRAM] [--data FOLDER] [--repeats N] [--brief] [CASE...]
Needs `pip install jupedsim`. The plan, the deck and the ship need the real plans in --data.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import peer

BOTH_MODELS = ("social-force", "panic")
BUW_EXITS = ["--exit", "South=30.1,8.3,32,8.9", "--exit", "East=58.1,26.9,58.7,28.8"]
BRIEF = ["--people", "200"]
BRIEF_S = 0.2


@dataclass(frozen=True)
class Case:
    arguments: list[str]
    duration_s: float
    models: tuple[str, ...] = BOTH_MODELS
    has_a_peer: bool = True


def cases(data: Path, plan: Path) -> dict[str, Case]:
    return {
        "hall": Case(["--people", "10000"], 10),
        "large-hall": Case(["--people", "100000"], 10, has_a_peer=False),
        "jam": Case([str(Path(__file__).with_name("jam.ron"))], 30),
        "plan": Case([str(plan)], 20),
        "deck": Case([str(data / "ship-deck/costa_voyager_22.conf")], 5, ("panic",)),
        # JuPedSim has no stairs.
        "ship": Case([str(data / "ship-11-decks/run1_standard_small_outflow.conf")], 100, ("panic",), has_a_peer=False),
    }


def bench(muster: str, arguments: list[str]) -> dict[str, Any]:
    return dict(json.loads(subprocess.run([muster, "bench", *arguments], check=True, capture_output=True).stdout))


def medians(rows: tuple[dict[str, Any], ...]) -> dict[str, Any]:
    """Of each figure, over the repeats."""
    return {
        field: statistics.median(row[field] for row in rows) if isinstance(value, float) else value
        for field, value in rows[0].items()
    }


def cell(value: float | None, decimals: int, ratio: float | None = None) -> str:
    figure = "" if value is None else f"{value:,.{decimals}f}"
    return figure if ratio is None else f"{figure} ({ratio:.{0 if ratio >= 10 else 1}f}x)"


def print_row(*cells: str) -> None:
    widths = [-12, -14, 8, 8, 20, 16, 16, 14, 10]
    print(
        "".join(f"{text:{'<' if width < 0 else '>'}{abs(width)}}" for text, width in zip(cells, widths, strict=False))
    )


def compare(name: str, case: Case, muster: str, repeats: int) -> None:
    timed = [*case.arguments, "--json", "--duration", str(case.duration_s)]
    reports = [[bench(muster, [*timed, "--model", model]) for _ in range(repeats)] for model in case.models]
    other = peer.run(bench(muster, [*case.arguments, "--set-up"]), case.duration_s) if case.has_a_peer else None
    if other:
        figures = [cell(other.person_seconds_per_s, 0), cell(other.start_up_s, 2), cell(other.closing_step_ms, 1)]
        print_row(name, "JuPedSim", "1", cell(other.simulated_s, 1), *figures)
    for repeated in reports:
        for row in map(medians, zip(*(report["measurements"] for report in repeated), strict=True)):
            speed, start_up_s, closing_ms = row["person_seconds_per_s"], row["start_up_s"], row["closing_step_ms"]
            closes_sooner = (
                other.closing_step_ms / closing_ms if other and other.closing_step_ms and closing_ms else None
            )
            print_row(
                name,
                row["model"],
                str(row["threads"]),
                cell(row["simulated_s"], 1),
                cell(speed, 0, speed / other.person_seconds_per_s if other else None),
                cell(start_up_s, 2, other.start_up_s / start_up_s if other else None),
                cell(closing_ms, 1, closes_sooner),
                cell(row["longest_step_ms"], 1),
                cell(repeated[0]["peak_memory_mb"], 0),
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(cases(Path(), Path())))
    parser.add_argument("--muster", default="target/release/muster", help="the program to measure")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="the folder of the real plans")
    parser.add_argument("--repeats", type=int, default=3, help="of Muster's runs, which are short; the median counts")
    parser.add_argument("--brief", action="store_true", help="few people and a moment, only to see that it works")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "buw.ron"
        known = cases(args.data, plan)
        names = args.names or list(known)
        for unknown in set(names) - set(known):
            parser.error(f"there is no case `{unknown}`")
        if "plan" in names:
            words = ["import", str(args.data / "cad/BUW.wkt"), "-o", str(plan), "--people", "1000", *BUW_EXITS]
            subprocess.run([args.muster, *words], check=True, capture_output=True)
        print(f"JuPedSim {version('jupedsim')}. In brackets: how many times as fast as JuPedSim.\n")
        print_row(
            "Case",
            "Model",
            "Threads",
            "Run, s",
            "Person-s/s",
            "Start-up, s",
            "Exit closes, ms",
            "Longest, ms",
            "Peak, MB",
        )
        for name in names:
            case = known[name]
            if args.brief:
                scene = case.arguments[:1] if case.arguments[0] != "--people" else []
                case = Case([*scene, *BRIEF], BRIEF_S, case.models, case.has_a_peer)
            compare(name, case, args.muster, args.repeats)


if __name__ == "__main__":
    main()
