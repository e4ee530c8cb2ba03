"""Runs `muster bench`, then JuPedSim on the same hall, and prints the ratio of their speeds.

Usage: python3 bench/hall.py [--muster PROGRAM] [--people N] [--duration S]
Needs `pip install jupedsim`.
"""

import argparse
import json
import subprocess
import time
from dataclasses import dataclass
from importlib.metadata import version

import jupedsim

PEER_STEP_S = 0.01


@dataclass(frozen=True)
class Hall:
    """The set-up that `muster bench --json` describes."""

    length_m: float
    width_m: float
    exit_from_x_m: float
    radius_m: float
    speed_m_s: float
    positions: list[list[float]]

    def strip(self, from_x_m: float) -> list[tuple[float, float]]:
        """The corners of the hall from this x to the far wall."""
        return [(from_x_m, 0), (self.length_m, 0), (self.length_m, self.width_m), (from_x_m, self.width_m)]


def peer_person_seconds_per_s(hall: Hall, duration_s: float) -> float:
    """As in `muster bench`, start-up is left out and only those still inside count."""
    simulation = jupedsim.Simulation(model=jupedsim.SocialForceModel(), geometry=hall.strip(0), dt=PEER_STEP_S)
    stage = simulation.add_exit_stage(hall.strip(hall.exit_from_x_m))
    journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
    for x, y in hall.positions:
        simulation.add_agent(
            jupedsim.SocialForceModelAgentParameters(
                journey_id=journey,
                stage_id=stage,
                position=(x, y),
                orientation=(1, 0),
                radius=hall.radius_m,
                desired_speed=hall.speed_m_s,
            )
        )
    person_steps = 0
    began = time.perf_counter()
    for _ in range(round(duration_s / PEER_STEP_S)):
        person_steps += simulation.agent_count()
        simulation.iterate()
    return person_steps * PEER_STEP_S / (time.perf_counter() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--muster", default="target/release/muster", help="the program to measure")
    parser.add_argument("--people", type=int, default=10_000)
    parser.add_argument("--duration", type=float, default=20, help="simulated seconds")
    args = parser.parse_args()

    command = [args.muster, "bench", "--json", "--people", str(args.people), "--duration", str(args.duration)]
    report = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    peer = peer_person_seconds_per_s(Hall(**report["hall"]), args.duration)

    print(f"{args.people} people, {args.duration:g} s simulated, {report['instructions']} instructions\n")
    print(f"{'Model':<34}{'Threads':>8}{'Person-seconds per second':>28}{'Ratio':>8}")
    print(f"{'JuPedSim ' + version('jupedsim') + ' SocialForceModel':<34}{1:>8}{peer:>28.0f}{1:>8}")
    for row in report["measurements"]:
        speed = row["person_seconds_per_s"]
        print(f"{'Muster ' + row['model']:<34}{row['threads']:>8}{speed:>28.0f}{speed / peer:>8.0f}")


if __name__ == "__main__":
    main()
