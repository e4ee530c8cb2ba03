"""Measures what ten times the vertices or pixels cost `muster import` and `muster check`, on plans that it draws.

Usage: python3 bench/imports.py [--muster PROGRAM] [--vertices N] [--pixels N] [--repeats N] [--file FILE] [PLAN...]
"""

import argparse
import json
import math
import os
import re
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

Ring = list[tuple[float, float]]


@dataclass
class Cost:
    processor_s: float
    peak_mb: float


@dataclass
class Plan:
    """`draw` takes the number of vertices or pixels."""

    extension: str
    draw: Callable[[int], bytes]
    flags: tuple[str, ...] = ()


def box(x0: float, y0: float, x1: float, y1: float) -> Ring:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def lattice(count: int) -> Iterator[tuple[int, int]]:
    """The first so many cells of a square."""
    side = math.ceil(math.sqrt(count))
    return ((index % side, index // side) for index in range(count))


def pillars(vertices: int) -> tuple[float, list[Ring]]:
    """The side of a hall, and its pillars of 16 corners. A hall with more of them is larger."""
    count = vertices // 16
    turns = [math.tau * corner / 16 for corner in range(16)]
    rings = [
        [(2 * column + 2 + 0.3 * math.cos(turn), 2 * row + 2 + 0.3 * math.sin(turn)) for turn in turns]
        for column, row in lattice(count)
    ]
    return 2 * math.ceil(math.sqrt(count)) + 2, rings


def wkt(rings: list[Ring]) -> bytes:
    lists = (", ".join(f"{x:.4f} {y:.4f}" for x, y in [*ring, ring[0]]) for ring in rings)
    return f"POLYGON (({'), ('.join(lists)}))".encode()


def pillars_wkt(vertices: int) -> bytes:
    side, rings = pillars(vertices)
    return wkt([box(0, 0, side, side), *rings])


def shore_wkt(vertices: int) -> bytes:
    """One wavy outline of a fixed size, drawn ever more finely."""
    turns = (math.tau * corner / vertices for corner in range(vertices))
    polar = ((30 + math.sin(40 * turn), turn) for turn in turns)
    return wkt([[(radius * math.cos(turn), radius * math.sin(turn)) for radius, turn in polar]])


def dxf(entities: list[str]) -> bytes:
    header = "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 ENTITIES"
    return " ".join([header, *entities, "0 ENDSEC 0 EOF"]).replace(" ", "\n").encode()


def outline(layer: str, ring: Ring) -> str:
    return f"0 LWPOLYLINE 8 {layer} 70 1 " + " ".join(f"10 {x:.4f} 20 {y:.4f}" for x, y in ring)


def line(layer: str, x0: float, y0: float, x1: float, y1: float) -> str:
    return f"0 LINE 8 {layer} 10 {x0:.4f} 20 {y0:.4f} 11 {x1:.4f} 21 {y1:.4f}"


def pillars_dxf(vertices: int) -> bytes:
    """In JuPedSim's layers, with a start area at every tenth pillar."""
    side, rings = pillars(vertices)
    starts = [outline("distributions", box(x, y, x + 1, y + 1)) for x, y in (ring[0] for ring in rings[::10])]
    return dxf([outline("walkablearea", box(0, 0, side, side)), *(outline("obstacles", r) for r in rings), *starts])


def rooms_dxf(vertices: int, faces: tuple[float, ...]) -> bytes:
    """Rooms of 3 m, each with doors over its south and west walls. A wall is one line, or its two faces."""
    side = round(math.sqrt(vertices / (4 + 4 * len(faces))))
    entities = []
    for along, across in ((3 * along, 3 * across) for along in range(side) for across in range(side + 1)):
        for face in faces:
            entities.append(line("wall", along, across + face, along + 3, across + face))
            entities.append(line("wall", across + face, along, across + face, along + 3))
        if 0 < across < 3 * side:
            entities.append(line("door", along + 1, across, along + 2, across))
            entities.append(line("door", across, along + 1, across, along + 2))
    return dxf(entities)


def pillars_scenario(vertices: int) -> bytes:
    side, rings = pillars(vertices)
    obstacles = [{"shape": {"type": "POLYGON", "points": [{"x": x, "y": y} for x, y in ring]}} for ring in rings]
    attributes = {"bounds": {"x": 0, "y": 0, "width": side, "height": side}, "boundingBoxWidth": 0.5}
    return json.dumps({"scenario": {"topography": {"attributes": attributes, "obstacles": obstacles}}}).encode()


def rooms_png(pixels: int) -> bytes:
    """Black walls on white: rooms of 60 pixels, with a gap in each inner wall. A larger picture has more rooms."""
    side = 60 * round(math.sqrt(pixels) / 60) + 4
    is_wall = [at % 60 < 4 for at in range(side)]
    is_rim = [at < 4 or at >= side - 4 for at in range(side)]
    is_gap = [22 <= at % 60 < 42 for at in range(side)]

    def row(y: int) -> bytes:
        inner = (is_wall[x] and not is_gap[y] or is_wall[y] and not is_gap[x] for x in range(side))
        return bytes(0 if is_inner or is_rim[x] or is_rim[y] else 255 for x, is_inner in enumerate(inner))

    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    rows = [row(y) for y in range(64)]
    lines = b"".join(b"\0" + rows[0 if is_rim[y] else (y - 4) % 60 + 4] for y in range(side))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(lines)) + chunk(b"IEND", b"")


DRAWINGS = {
    "wkt-pillars": Plan("wkt", pillars_wkt),
    "wkt-shore": Plan("wkt", shore_wkt),
    "dxf-pillars": Plan("dxf", pillars_dxf),
    "dxf-lines": Plan("dxf", lambda vertices: rooms_dxf(vertices, (0,))),
    "dxf-faces": Plan("dxf", lambda vertices: rooms_dxf(vertices, (-0.1, 0.1))),
    "vadere-pillars": Plan("scenario", pillars_scenario),
}
PICTURES = {"png-rooms": Plan("png", rooms_png, ("--scale", "0.05"))}


def measure(command: list[str]) -> Cost:
    """Watches Linux's /proc, because the peak that `wait4` gives is never less than Python's own."""
    with tempfile.TemporaryFile("w+") as messages:
        process, peak_kib = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages), 0
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
                peak_kib = int(found[1])
            time.sleep(0.005)
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            messages.seek(0)
            sys.exit(messages.read())
    return Cost(usage.ru_utime + usage.ru_stime, peak_kib * 1024 / 1e6)


def costs(program: str, plan: Plan, size: int, repeats: int) -> dict[str, Cost]:
    """The least of the repeats, since other work on the machine only ever adds."""
    with tempfile.TemporaryDirectory() as folder:
        file, scene = Path(folder) / f"plan.{plan.extension}", str(Path(folder) / "plan.ron")
        file.write_bytes(plan.draw(size))
        commands = {
            "import": [program, "import", str(file), "-o", scene, "--force", "--exit", "1,1", *plan.flags],
            "check": [program, "check", scene],
        }
        return {
            name: min((measure(command) for _ in range(repeats)), key=lambda cost: cost.processor_s)
            for name, command in commands.items()
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "plans", nargs="*", metavar="PLAN", help=f"of {', '.join(DRAWINGS | PICTURES)}; by default, all"
    )
    parser.add_argument("--muster", default="target/release/muster", help="the program to run")
    parser.add_argument("--vertices", type=int, default=5_000, help="of the smaller drawing")
    parser.add_argument("--pixels", type=int, default=1_000_000, help="of the smaller picture")
    parser.add_argument("--repeats", type=int, default=3, help="measurements, of which the quickest counts")
    parser.add_argument("--file", type=Path, help="measure the import of this file instead")
    args = parser.parse_args()

    if args.file:
        with tempfile.TemporaryDirectory() as folder:
            arguments = [args.muster, "import", str(args.file), "-o", f"{folder}/plan.ron", "--force"]
            cost = min((measure(arguments) for _ in range(args.repeats)), key=lambda cost: cost.processor_s)
        print(f"{args.file.name}: {cost.processor_s:.2f} s, {cost.peak_mb:.0f} MB")
        return
    for name in args.plans or DRAWINGS | PICTURES:
        plan, size = (PICTURES[name], args.pixels) if name in PICTURES else (DRAWINGS[name], args.vertices)
        smaller, larger = (costs(args.muster, plan, factor * size, args.repeats) for factor in (1, 10))
        for command, small in smaller.items():
            large = larger[command]
            print(
                f"{name:15} {command:7}"
                f"{small.processor_s:6.2f} to {large.processor_s:6.2f} s: {large.processor_s / small.processor_s:4.1f}"
                f"{small.peak_mb:7.0f} to {large.peak_mb:5.0f} MB: {large.peak_mb / max(small.peak_mb, 1):4.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
