"""One run of a scene."""

import copy
import io
import json
import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Self, get_args

from . import _native
from ._arrays import Frame, Grid
from ._scene import FilePath, Scene, as_scene, warn
from ._spelling import Item, spell_changes

# These take longer to import than a small scene takes to run.
if TYPE_CHECKING:
    import pandas as pd
    import pedpy

Growth = Literal["Slow", "Medium", "Fast", "UltraFast"]
Table = Literal["people", "exits", "lines", "areas", "tenability", "fires"]


def run(scene: Scene | FilePath, **fields: object) -> "Run":
    """Runs a scene to its end, with fields such as `seed`, `people` or `model` changed."""
    return Run(scene, **fields).finish()


class Run:
    """A run that goes only as far as it is told to.

    Floors, exits and doors are given by name, or by number from 0. A floor may be left out if there is only one.
    Commands take effect in the next step. A run ends once nobody has a way out, but `time_s` goes on as it is told to,
    and the run does too if an exit or a door is then opened.
    """

    def __init__(self, scene: Scene | FilePath, **fields: object) -> None:
        self._run = _native.Run(as_scene(scene).changed(fields)._document)
        self._results: _native.Results | None = None
        warn(self._run.take_warnings())

    def __repr__(self) -> str:
        return f"<Run {'ended ' if self.has_ended else ''}at {self.time_s:.2f} s>"

    @property
    def time_s(self) -> float:
        return self._run.time_s()

    @property
    def step_s(self) -> float:
        return self._run.step_s()

    @property
    def has_ended(self) -> bool:
        return self._run.has_ended()

    @property
    def state_hash(self) -> str:
        """Equal for two runs that went alike."""
        return self._run.state_hash()

    @property
    def floor_names(self) -> list[str]:
        return self._run.floor_names()

    @property
    def exit_names(self) -> list[str]:
        return self._run.exit_names()

    @property
    def door_names(self) -> list[str]:
        """Of the doors that can be locked."""
        return self._run.door_names()

    def step(self) -> Self:
        """Goes on by `step_s`."""
        return self.run_until(self.time_s + self.step_s)

    def run_until(self, time_s: float) -> Self:
        """Goes on to the first step at or after this time, or to the end. After Ctrl-C, the run can go on."""
        if math.isnan(time_s):
            raise _native.InputError("the time to run until is not a number")
        self._changing().run_until(time_s)
        warn(self._run.take_warnings())
        return self

    def finish(self) -> Self:
        return self.run_until(math.inf)

    def copy(self) -> Self:
        """Another run that goes on from here, exactly as this one would."""
        return copy.copy(self)

    def __copy__(self) -> Self:
        other = type(self).__new__(type(self))
        other._run, other._results = self._run.copy(), self._results
        return other

    def __deepcopy__(self, _: object) -> Self:
        return self.copy()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Run cannot be pickled; pass on its summary, its tables or its replay")

    def close_exit(self, exit: int | str) -> None:
        self._changing().set_exit(exit, False)

    def open_exit(self, exit: int | str) -> None:
        self._changing().set_exit(exit, True)

    def lock_door(self, door: int | str) -> None:
        self._changing().set_door(door, True)

    def unlock_door(self, door: int | str) -> None:
        self._changing().set_door(door, False)

    def stop_lift(self, lift: int | str) -> None:
        self._changing().set_lift(lift, False)

    def start_lift(self, lift: int | str) -> None:
        self._changing().set_lift(lift, True)

    def stop_escalator(self, stair: int | str) -> None:
        self._changing().stop_escalator(stair)

    def start_fire(self, at: Sequence[float], floor: int | str | None = None, growth: Growth | Item = "Medium") -> None:
        self._changing().start_fire(self._floor(floor), tuple(at), str(growth))

    def block(self, at: Sequence[float], radius_m: float, floor: int | str | None = None) -> None:
        """Turns a circle into an obstacle. For `density` and `to_pedpy` it is still floor."""
        self._changing().block(self._floor(floor), tuple(at), radius_m)

    def announce(self, at: Sequence[float], floor: int | str | None = None) -> None:
        """Everyone within 10 m learns of every exit, and sets off within seconds of the alarm."""
        self._changing().announce(self._floor(floor), tuple(at))

    def tune(self, path: str, value: object) -> None:
        """Changes a parameter, such as `factors.speed` or `routing`."""
        for change in spell_changes({path: value}):
            self._changing().tune(*change)

    def frame(self) -> Frame:
        return Frame(**self._run.frame())

    def density(self, floor: int | str | None = None) -> Grid:
        """People per m². Each is spread over about 0.9 m, but not through walls. Those on stairs are left out."""
        return Grid(**self._run.grid(self._floor(floor), _native.GridKind.Density))

    def smoke(self, floor: int | str | None = None) -> Grid:
        """The extinction coefficient at head height, in 1/m."""
        return Grid(**self._run.grid(self._floor(floor), _native.GridKind.Smoke))

    def temperature(self, floor: int | str | None = None) -> Grid:
        """Of the hot layer, in °C."""
        return Grid(**self._run.grid(self._floor(floor), _native.GridKind.Temperature))

    @property
    def summary(self) -> dict[str, Any]:
        """What `muster run --json` prints, for the run so far."""
        return dict(json.loads(self._results_so_far().summary_json()))

    def table(self, name: Table) -> "pd.DataFrame":
        """One of the tables of `muster run --out`, for the run so far."""
        from ._tables import read_table

        if name not in get_args(Table):
            raise _native.InputError(f"there is no table called {name!r}; expected one of {get_args(Table)}")
        return read_table(io.BytesIO(self._results_so_far().table(f"{name}.csv")))

    def trajectories(self, fps: float = 10) -> "pd.DataFrame":
        """Everyone's `id`, `frame`, `x`, `y` and `z`, on all floors. The run so far is played again for it."""
        import pandas as pd

        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "tracks.txt")
            self._run.save_trajectories(file, fps)
            return pd.read_csv(file, sep=" ", comment="#", names=["id", "frame", "x", "y", "z"])

    def to_pedpy(
        self, floor: int | str | None = None, fps: float = 10
    ) -> "tuple[pedpy.TrajectoryData, pedpy.WalkableArea]":
        """The trajectories and the walkable area of a floor. The run so far is played again for them."""
        import pedpy

        number = self._floor(floor)
        with tempfile.TemporaryDirectory() as folder:
            self._run.save_trajectories(Path(folder, "tracks.sqlite"), fps)
            file = Path(folder, "tracks.sqlite" if len(self.floor_names) == 1 else f"tracks-floor-{number + 1}.sqlite")
            try:
                return (
                    pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=file),
                    pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=file),
                )
            except (pedpy.LoadTrajectoryError, pedpy.GeometryError) as error:
                raise _native.InputError(
                    f"PedPy needs people on one connected piece of `{self.floor_names[number]}`, "
                    "and they are on none or on several; `trajectories` has all tracks"
                ) from error

    def save_replay(self, path: FilePath) -> None:
        """Writes the run with its commands, for `muster view`, `muster record` or `muster run --out`."""
        self._run.save_replay(path)

    def _changing(self) -> _native.Run:
        self._results = None
        return self._run

    def _results_so_far(self) -> _native.Results:
        self._results = self._results or self._run.results()
        return self._results

    def _floor(self, floor: int | str | None) -> int:
        if floor is None and len(self.floor_names) > 1:
            raise _native.InputError(f"say which floor: one of {self.floor_names}, or its number from 0")
        return self._run.floor_number(0 if floor is None else floor)
