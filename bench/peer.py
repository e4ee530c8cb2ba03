"""Runs a set-up from `muster bench --set-up` under JuPedSim's SocialForceModel, with its default parameters."""

import time
from dataclasses import dataclass
from typing import Any

import jupedsim
import shapely

STEP_S = 0.01
# The peer is given as much simulated time for a closing exit as one step of Muster's covers.
CLOSING_S = 0.05

SetUp = dict[str, Any]


@dataclass(frozen=True)
class PeerRun:
    people: int
    start_up_s: float
    simulated_s: float
    person_seconds_per_s: float
    closing_step_ms: float | None


def largest_patch(rings: list[list[list[float]]]) -> shapely.Polygon:
    """JuPedSim takes only ground that hangs together."""
    outlines = [shapely.LinearRing(ring) for ring in rings]
    shell = max((shapely.Polygon(ring) for ring in outlines if ring.is_ccw), key=lambda patch: patch.area)
    holes = [ring for ring in outlines if not ring.is_ccw and shell.contains(ring)]
    return shapely.Polygon(shell.exterior, holes)


def run(set_up: SetUp, duration_s: float) -> PeerRun:
    """As in `muster bench`, only those who are inside count. Each makes for the exit that they first chose there."""
    (floor,) = set_up["floors"]
    ground = largest_patch(floor["rings"])
    areas = [largest_patch(exit["rings"]).convex_hull for exit in set_up["exits"]]
    people = [one for one in set_up["people"] if one["exit"] is not None and ground.contains(shapely.Point(one["at"]))]

    began = time.perf_counter()
    simulation = jupedsim.Simulation(model=jupedsim.SocialForceModel(), geometry=ground, dt=STEP_S)
    stages = [simulation.add_exit_stage(area) for area in areas]
    journeys = [simulation.add_journey(jupedsim.JourneyDescription([stage])) for stage in stages]
    for person in people:
        simulation.add_agent(
            jupedsim.SocialForceModelAgentParameters(
                journey_id=journeys[person["exit"]],
                stage_id=stages[person["exit"]],
                position=tuple(person["at"]),
                orientation=(1, 0),
                radius=person["radius_m"],
                desired_speed=person["speed_m_s"],
            )
        )
    start_up_s = time.perf_counter() - began

    person_steps, steps, has_stopped = 0, 0, False
    began = time.perf_counter()
    while steps < round(duration_s / STEP_S) and not has_stopped:
        person_steps += simulation.agent_count()
        steps += 1
        has_stopped = not iterates(simulation)
    speed = person_steps * STEP_S / (time.perf_counter() - began)
    closing_ms = None if has_stopped or len(stages) < 2 else close_busiest_exit(simulation, stages, journeys)
    return PeerRun(len(people), start_up_s, steps * STEP_S, speed, closing_ms)


def iterates(simulation: jupedsim.Simulation) -> bool:
    """JuPedSim gives up when someone has been pushed through a wall."""
    try:
        simulation.iterate()
    except RuntimeError:
        return False
    return True


def close_busiest_exit(simulation: jupedsim.Simulation, stages: list[int], journeys: list[int]) -> float | None:
    """It has no exits that close, so their people are sent to the next exit. Returns the milliseconds."""
    bound_for = [[agent.id for agent in simulation.agents() if agent.stage_id == stage] for stage in stages]
    busiest = max(range(len(stages)), key=lambda exit: len(bound_for[exit]))
    other = (busiest + 1) % len(stages)
    began = time.perf_counter()
    for agent in bound_for[busiest]:
        simulation.switch_agent_journey(agent, journeys[other], stages[other])
    went_on = all(iterates(simulation) for _ in range(round(CLOSING_S / STEP_S)))
    return 1000 * (time.perf_counter() - began) if went_on else None
