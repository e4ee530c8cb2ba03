import pickle

import numpy as np
import pandas as pd
import pedpy
import pytest

import muster
from muster.items import Crowd, Exit, Floor, Rect

X, Y = 431_207.3, 5_640_118.9


@pytest.mark.parametrize("model", ["social-force", "panic", "floor-field", "disc", "flow"])
def test_the_summary_is_that_of_the_command_line(program, model):
    printed = program("run", "one-room", "--seed", 3, "--model", model, "--people", 60)
    assert muster.run("one-room", seed=3, model=model, people=60).summary == printed


def test_a_fire_has_the_summary_and_the_tables_of_the_command_line(program, tmp_path):
    run = muster.run("two-corridors", people=40, duration=200)
    assert run.summary == program("run", "two-corridors", "--people", 40, "--duration", 200, "--out", tmp_path)
    for name in ["people", "exits", "lines", "tenability", "fires"]:
        written = pd.read_csv(tmp_path / f"{name}.csv")
        assert len(written) > 0
        pd.testing.assert_frame_equal(run.table(name), written, check_dtype=False)


def test_stepping_and_asking_change_nothing(office):
    run = muster.Run(office)
    assert run.step().time_s == run.step_s
    assert run.run_until(4.1).time_s == pytest.approx(4.1)
    halfway, other = run.summary, run.copy()
    assert halfway["ended"] is None and 0 < halfway["evacuated"] < 23
    assert run.finish().summary == muster.run(office).summary
    assert other.summary == halfway and other.finish().state_hash == run.state_hash
    assert run.has_ended and run.step().state_hash == other.state_hash


def test_a_frame_is_in_the_scenes_coordinates(office):
    run = muster.Run(office)
    start = run.frame()
    assert start.positions.shape == (23, 2) and list(start.ids) == list(range(23))
    assert ((start.positions >= (X + 1, Y + 0.5)) & (start.positions <= (X + 6, Y + 5.7))).all()
    later = run.run_until(1).frame()
    assert later.velocities[:, 0].mean() < -0.2 and set(later.exits) == {run.exit_names.index("West")}
    assert run.finish().frame().positions.shape == (0, 2)


def test_the_density_adds_up_to_the_people_where_they_are(office):
    run = muster.Run(office)
    grid = run.density()
    people = np.nan_to_num(grid.values) * grid.cell_m**2
    assert people.sum() == pytest.approx(23, rel=1e-4)
    x = grid.extent[0] + (np.arange(people.shape[1]) + 0.5) * grid.cell_m
    assert np.average(x, weights=people.sum(axis=0)) == pytest.approx(run.frame().positions[:, 0].mean(), abs=0.2)


def test_commands_act_and_are_in_the_replay(office, program, tmp_path):
    run = muster.Run(office)
    run.close_exit("West")
    run.lock_door("Between")
    assert run.run_until(20).summary["evacuated"] == 0
    run.unlock_door(0)
    run.block((X + 13, Y + 3.1), 0.4)
    run.announce((X + 4, Y + 3))
    assert [exit["count"] for exit in run.finish().summary["exits"]] == [0, 23]
    run.save_replay(tmp_path / "run.ron")
    assert program("run", tmp_path / "run.ron") == run.summary == muster.run(tmp_path / "run.ron").summary


def test_a_lift_can_be_stopped_and_started_and_an_escalator_stopped():
    run = muster.Run("lift", people=5)
    run.stop_lift("Lift 1")
    assert run.run_until(90).summary["evacuated"] == 0
    run.start_lift(0)
    assert run.finish().summary["lifts"] == [{"name": "Lift 1", "trips": 1, "carried": 5, "in_service": True}]
    stopped = muster.Run("escalator")
    stopped.stop_escalator(0)
    assert stopped.finish().summary["time_s"] > 1.3 * muster.run("escalator").summary["time_s"]


def test_people_wait_for_as_long_as_their_only_exit_is_closed(program, tmp_path):
    run = muster.Run("one-room", people=30).run_until(5)
    run.close_exit(0)
    assert run.run_until(35).summary["ended"] == "no_way_out"
    with pytest.raises(muster.InputError, match="the run ended at 5"):
        run.announce((3, 3))
    run.open_exit(0)
    assert run.time_s == pytest.approx(35)
    assert run.finish().summary["evacuated"] == 30 and 40 < run.time_s < 55
    run.save_replay(tmp_path / "run.ron")
    assert program("run", tmp_path / "run.ron") == run.summary
    with pytest.warns(muster.SceneWarning, match="commands are left out"):
        muster.Scene.open(tmp_path / "run.ron").save(tmp_path / "scene.ron")
    with pytest.raises(TypeError, match="replay cannot be pickled"):
        pickle.dumps(muster.Scene.open(tmp_path / "run.ron"))


@pytest.mark.parametrize("go_on", [muster.Run.step, lambda run: run.run_until(run.time_s + 0.05)])
def test_a_closure_lasts_as_long_in_many_short_steps(go_on):
    stepped, at_once = (muster.Run("one-room", people=30).run_until(5) for _ in range(2))
    stepped.close_exit(0)
    at_once.close_exit(0)
    for _ in range(600):
        go_on(stepped)
    stepped.open_exit(0)
    at_once.run_until(35).open_exit(0)
    assert stepped.finish().summary == at_once.finish().summary


def test_no_command_takes_a_run_past_its_duration():
    run = muster.Run("one-room", people=30, duration=20)
    run.close_exit(0)
    with pytest.raises(muster.InputError, match="within its duration"):
        run.run_until(20).open_exit(0)


def test_a_floor_that_pedpy_cannot_take_is_named():
    pieces, door = [Rect(0, 0, 6, 4), Rect(10, 0, 16, 4)], lambda x: Exit(name=str(x), area=Rect(x, 1, x + 0.4, 3))
    apart = Floor(name="Halls", walkable=pieces, exits=[door(0), door(10)], crowds=[Crowd(at=[(4, 2), (14, 2)])])
    empty = Floor(name="Loft", walkable=pieces[:1])
    run = muster.run(muster.Scene(floors=[apart, empty]))
    for floor in run.floor_names:
        with pytest.raises(muster.InputError, match=f"one connected piece of `{floor}`"):
            run.to_pedpy(floor)


def test_two_parameters_of_one_section_change_in_one_step(office):
    run = muster.Run(office)
    radii_m = run.frame().radii_m
    run.tune("factors.speed", 0.5)
    run.tune("factors.size", 0.8)
    assert run.step().frame().radii_m == pytest.approx(0.8 * radii_m)
    assert run.finish().time_s > 1.2 * muster.run(office).time_s


def test_smoke_and_heat_gather_in_the_room_of_the_fire(office):
    run = muster.Run(office.changed({"floors.0.crowds.0.delay": "Fixed(200)", "floors.0.crowds.0.notices": False}))
    clear = run.smoke()
    assert np.nanmax(clear.values) == 0 and np.nanmax(run.temperature().values) == 20
    run.start_fire((X + 14, Y + 1.5), growth="Fast")
    smoke, heat = run.run_until(70).smoke(), run.temperature()
    assert smoke.extent == clear.extent
    for grid, rise in [(smoke, smoke.values), (heat, heat.values - 20)]:
        between = int((X + 9.4 - grid.origin[0]) / grid.cell_m)
        assert np.nanmean(rise[:, between + 1 :]) > 2 * np.nanmean(rise[:, :between])


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda run: run.close_exit("west"), "did you mean `West`"),
        (lambda run: run.open_exit(2), "no exit 2: the scene has 2"),
        (lambda run: run.lock_door(-1), "no lockable door -1"),
        (lambda run: run.density("Roof"), "no floor called `Roof`"),
        (lambda run: run.start_fire((3, 3)), "off the floor"),
        (lambda run: run.start_fire((float("nan"), Y)), "off the floor"),
        (lambda run: run.start_fire((X + 3, Y + 3), growth="fast"), "did you mean `Fast`"),
        (lambda run: run.block((X + 3, Y + 3), 0), "radius of 0 m"),
        (lambda run: run.tune("factors.speed", 1e9), "factors.speed"),
        (lambda run: run.tune("factors.size", 1.2), "in the middle of this run"),
        (lambda run: run.tune("people", 5), "in the middle of this run"),
        (lambda run: run.table("persons"), "no table called 'persons'"),
        (lambda run: run.trajectories(fps=0), "fps"),
        (lambda run: run.run_until(float("nan")), "not a number"),
    ],
)
def test_a_command_that_would_do_nothing_is_refused(office, mistake, message):
    run = muster.Run(office)
    with pytest.raises(muster.InputError, match=message):
        mistake(run)
    assert run.finish().state_hash == muster.run(office).state_hash


def test_pedpy_counts_the_crossings_of_the_run_with_its_commands(office):
    run = muster.Run(office)
    run.close_exit("West")
    tracks, area = run.finish().to_pedpy(fps=5)
    assert tracks.frame_rate == 5 and pedpy.is_trajectory_valid(traj_data=tracks, walkable_area=area)
    line = pedpy.MeasurementLine([(X + 12, Y), (X + 12, Y + 6.2)])
    assert len(pedpy.compute_n_t(traj_data=tracks, measurement_line=line)[1]) == 23
    table = run.trajectories(fps=5)
    assert len(table) == len(tracks.data)
    assert table[table.frame == 0][["x", "y"]].to_numpy() == pytest.approx(
        muster.Run(office).frame().positions, abs=2e-3
    )


def test_each_floor_has_its_own_tracks_and_must_be_named():
    run = muster.Run("cruise-ship", people=100).run_until(1)
    with pytest.raises(muster.InputError, match="which floor"):
        run.to_pedpy()
    frame = run.frame()
    tracks, _ = run.to_pedpy(run.floor_names[2], fps=1)
    assert set(tracks.data[tracks.data.frame == 1].id) == set(frame.ids[frame.floors == 2]) != set()
