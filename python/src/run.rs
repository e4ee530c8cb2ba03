//! A run: its steps, its commands and what can be read off it.

use std::path::PathBuf;

use muster::binding::{self, Grid};
use muster::sim::{Activity, Command, FloorId, PersonFrame, Site};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::exception;
use crate::scene::Document;
use crate::threads::{repeat, shared_pool, wait_for};

#[derive(FromPyObject)]
enum Item {
    #[pyo3(annotation = "str")]
    Name(String),
    #[pyo3(annotation = "int")]
    Number(i64),
}

impl From<Item> for binding::Item {
    fn from(item: Item) -> Self {
        match item {
            Item::Name(name) => Self::Name(name),
            Item::Number(number) => Self::Number(number),
        }
    }
}

#[pyclass(frozen, from_py_object, module = "muster._native")]
#[derive(Clone, Copy)]
pub enum GridKind {
    Density,
    Smoke,
    Temperature,
}

/// The fields of `muster.Grid`.
#[derive(IntoPyObject)]
struct GridFields<'py> {
    values: Bound<'py, PyArray2<f32>>,
    origin: (f64, f64),
    cell_m: f32,
}

/// The fields of `muster.Frame`.
#[derive(IntoPyObject)]
struct FrameFields<'py> {
    time_s: f64,
    ids: Bound<'py, PyArray1<i64>>,
    positions: Bound<'py, PyArray2<f64>>,
    velocities: Bound<'py, PyArray2<f64>>,
    floors: Bound<'py, PyArray1<i64>>,
    elevations_m: Bound<'py, PyArray1<f64>>,
    radii_m: Bound<'py, PyArray1<f64>>,
    exits: Bound<'py, PyArray1<i64>>,
    pressures_n_m: Bound<'py, PyArray1<f64>>,
    doses: Bound<'py, PyArray1<f64>>,
    is_casualty: Bound<'py, PyArray1<bool>>,
}

#[pyclass(module = "muster._native")]
pub struct Run(binding::Run);

impl Run {
    fn site(&self) -> &Site {
        self.0.simulation().site()
    }

    fn floor_id(&self, floor: Item) -> PyResult<FloorId> {
        binding::Item::from(floor).floor(self.site()).map_err(exception)
    }

    fn send(&mut self, py: Python, command: Command) -> PyResult<()> {
        let from_s = self.0.send(command).map_err(exception)?;
        self.run_until(py, from_s)
    }
}

#[pymethods]
impl Run {
    #[new]
    fn new(py: Python, document: &Document) -> PyResult<Self> {
        let document = document.0.clone();
        wait_for(py, move |_| binding::Run::start(&document))?.map(Self).map_err(exception)
    }

    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    fn take_warnings(&mut self) -> Vec<String> {
        self.0.take_warnings()
    }

    fn time_s(&self) -> f64 {
        self.0.time_s()
    }

    fn step_s(&self) -> f64 {
        self.site().step_s()
    }

    fn has_ended(&self) -> bool {
        self.0.simulation().ending().is_some()
    }

    fn state_hash(&self) -> String {
        self.0.simulation().state_hash().to_string()
    }

    fn floor_names(&self) -> Vec<&str> {
        self.site().floors().iter().map(|floor| &*floor.name).collect()
    }

    fn exit_names(&self) -> Vec<&str> {
        self.site().exits().iter().map(|exit| &*exit.name).collect()
    }

    fn door_names(&self) -> Vec<&str> {
        self.site().doors().iter().map(|door| &*door.name).collect()
    }

    fn floor_number(&self, floor: Item) -> PyResult<u16> {
        Ok(self.floor_id(floor)?.0)
    }

    fn run_until(&mut self, py: Python, time_s: f64) -> PyResult<()> {
        repeat(py, || self.0.step_towards(time_s))
    }

    fn set_exit(&mut self, py: Python, exit: Item, is_open: bool) -> PyResult<()> {
        let exit = binding::Item::from(exit).exit(self.site()).map_err(exception)?;
        self.send(py, if is_open { Command::OpenExit(exit) } else { Command::CloseExit(exit) })
    }

    fn set_lift(&mut self, py: Python, lift: Item, is_in_service: bool) -> PyResult<()> {
        let lift = binding::Item::from(lift).lift(self.site()).map_err(exception)?;
        self.send(py, if is_in_service { Command::StartLift(lift) } else { Command::StopLift(lift) })
    }

    fn stop_escalator(&mut self, py: Python, stair: Item) -> PyResult<()> {
        let stair = binding::Item::from(stair).stair(self.site()).map_err(exception)?;
        self.send(py, Command::StopEscalator(stair))
    }

    fn set_door(&mut self, py: Python, door: Item, is_locked: bool) -> PyResult<()> {
        let door = binding::Item::from(door).door(self.site()).map_err(exception)?;
        self.send(py, if is_locked { Command::ShutDoor(door) } else { Command::OpenDoor(door) })
    }

    fn start_fire(&mut self, floor: Item, at: [f64; 2], growth: &str) -> PyResult<()> {
        let floor = self.floor_id(floor)?;
        self.0.start_fire(floor, at.into(), growth).map_err(exception)
    }

    fn block(&mut self, py: Python, floor: Item, at: [f64; 2], radius_m: f64) -> PyResult<()> {
        self.send(py, Command::Block { floor: self.floor_id(floor)?, at: at.into(), radius_m })
    }

    fn announce(&mut self, py: Python, floor: Item, at: [f64; 2]) -> PyResult<()> {
        self.send(py, Command::Announce { floor: self.floor_id(floor)?, at: at.into() })
    }

    fn tune(&mut self, path: &str, value: &str) -> PyResult<()> {
        self.0.tune(path, value).map_err(exception)
    }

    fn frame<'py>(&self, py: Python<'py>) -> PyResult<FrameFields<'py>> {
        let frame = self.0.simulation().frame();
        let people = || frame.people.iter();
        let whole = |of: fn(&PersonFrame) -> i64| PyArray1::from_iter(py, people().map(of));
        let real = |of: fn(&PersonFrame) -> f32| PyArray1::from_iter(py, people().map(of).map(f64::from));
        let pairs = |of: &dyn Fn(&PersonFrame) -> [f64; 2]| {
            PyArray1::from_iter(py, people().flat_map(of)).reshape([frame.people.len(), 2])
        };
        Ok(FrameFields {
            time_s: frame.time_s,
            ids: whole(|person| person.id.0.into()),
            positions: pairs(&|person| self.site().to_scene(person.position).to_array())?,
            velocities: pairs(&|person| person.velocity.as_dvec2().to_array())?,
            floors: whole(|person| person.floor.0.into()),
            elevations_m: real(|person| person.elevation_m),
            radii_m: real(|person| person.radius_m),
            exits: whole(|person| person.exit.map_or(-1, |exit| exit.0.into())),
            pressures_n_m: real(|person| person.pressure_n_m),
            doses: real(|person| person.dose),
            is_casualty: PyArray1::from_iter(py, people().map(|person| person.activity == Activity::Injured)),
        })
    }

    fn grid<'py>(&self, py: Python<'py>, floor: Item, kind: GridKind) -> PyResult<GridFields<'py>> {
        let kind = match kind {
            GridKind::Density => binding::GridKind::Density,
            GridKind::Smoke => binding::GridKind::Smoke,
            GridKind::Temperature => binding::GridKind::Temperature,
        };
        let (floor, pool) = (self.floor_id(floor)?, shared_pool()?);
        let grid = py.detach(|| pool.install(|| Grid::of(self.0.simulation(), floor, kind)));
        let Grid { origin, cell_m, columns, values } = grid.map_err(exception)?;
        let shape = [values.len() / columns.max(1), columns];
        Ok(GridFields { values: values.into_pyarray(py).reshape(shape)?, origin: origin.into(), cell_m })
    }

    fn results(&self, py: Python) -> PyResult<Results> {
        let run = self.0.clone();
        wait_for(py, move |_| Results(binding::Results::of(run)))
    }

    fn save_replay(&self, path: PathBuf) -> PyResult<()> {
        self.0.save_replay(&path).map_err(exception)
    }

    fn save_trajectories(&self, py: Python, path: PathBuf, fps: f64) -> PyResult<()> {
        let run = self.0.clone();
        wait_for(py, move |stop| run.save_trajectories(&path, fps, &stop))?.map_err(exception)
    }
}

#[pyclass(frozen, module = "muster._native")]
pub struct Results(binding::Results);

#[pymethods]
impl Results {
    fn summary_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.summary).map_err(|error| PyRuntimeError::new_err(error.to_string()))
    }

    fn table(&self, py: Python, file_name: &str) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.table(file_name)).map_err(exception)
    }
}
