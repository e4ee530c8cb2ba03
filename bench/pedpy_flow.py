"""Loads the tracks in folders of `muster run --out` with PedPy, and prints what it finds as JSON.

For each file: whether all points lie in the walkable area, and the flow across a line. The walkable area comes from
the SQLite files; for the text, which holds all floors, it is their union.
"""

import argparse
import json
from pathlib import Path

import pedpy
import shapely

Findings = dict[str, bool | float | None]


def examine(tracks: pedpy.TrajectoryData, area: pedpy.WalkableArea, line: pedpy.MeasurementLine) -> Findings:
    _, crossings = pedpy.compute_n_t(traj_data=tracks, measurement_line=line)
    span_s = (crossings.frame.max() - crossings.frame.min()) / tracks.frame_rate
    return {
        "is_valid": bool(pedpy.is_trajectory_valid(traj_data=tracks, walkable_area=area)),
        "crossings": len(crossings),
        "flow_per_s": float((len(crossings) - 1) / span_s) if span_s > 0 else None,
    }


def examine_folder(folder: Path, line: pedpy.MeasurementLine) -> dict[str, Findings]:
    findings, floors = {}, []
    for file in sorted(folder.glob("trajectories*.sqlite")):
        area = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=file)
        findings[file.name] = examine(pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=file), area, line)
        floors.append(area.polygon)
    for file in folder.glob("trajectories.txt"):
        area = pedpy.WalkableArea(shapely.union_all(floors))
        findings[file.name] = examine(pedpy.load_trajectory_from_txt(trajectory_file=file), area, line)
    return findings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--line", nargs=4, type=float, required=True, metavar=("X0", "Y0", "X1", "Y1"))
    arguments = parser.parse_args()
    line = pedpy.MeasurementLine([arguments.line[:2], arguments.line[2:]])
    print(json.dumps({str(folder): examine_folder(folder, line) for folder in arguments.folders}, indent=2))


if __name__ == "__main__":
    main()
