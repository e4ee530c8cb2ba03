//! Everyone's track, as text or as JuPedSim's SQLite, in the forms that PedPy reads.

#[cfg(not(target_family = "wasm"))]
mod sqlite;
mod walkable;

use std::io::Write;
use std::path::Path;

use bevy::math::DVec2;

use crate::disk::{FileSet, PartialFile, WriteError};
use crate::import::has_extension;
use crate::sim::{Frame, PersonFrame, Simulation, Site};
use walkable::WalkableArea;

/// Streams positions to a file at a steady frame rate, which need not fit the simulation's step.
///
/// Positions are in the scene's coordinates, to the millimetre, and strictly inside the plan. Until it is finished, a
/// file's name ends in `.partial`; dropping the writer leaves it so, with the frames so far.
pub(crate) struct TrajectoryWriter {
    files: Box<dyn TrajectoryFiles>,
    /// By floor.
    walkables: Vec<WalkableArea>,
    frames_per_s: f64,
    frames_written: u64,
    /// The state before the latest step, if a frame falls within that step.
    before: Option<Frame>,
    /// The run as it was when people began only to wait in a fire. The wait is written only if something ends it.
    halted: Option<Simulation>,
}

/// The file, or the files, of one format.
trait TrajectoryFiles: Send {
    fn add(&mut self, frame: u64, people: &[PersonFrame], site: &Site) -> Result<(), WriteError>;
    fn finish_in(self: Box<Self>, set: &mut FileSet) -> Result<(), WriteError>;
}

impl TrajectoryFiles for PartialFile {
    fn add(&mut self, frame: u64, people: &[PersonFrame], site: &Site) -> Result<(), WriteError> {
        self.write(|out| {
            people.iter().try_for_each(|person| {
                let (DVec2 { x, y }, z) = (site.to_scene(person.position), person.elevation_m);
                writeln!(out, "{} {frame} {x:.3} {y:.3} {z:.3}", person.id.0)
            })
        })
    }

    fn finish_in(self: Box<Self>, set: &mut FileSet) -> Result<(), WriteError> {
        set.adopt(*self)
    }
}

impl TrajectoryWriter {
    /// Starts the file with the first frame of a simulation that has not been stepped yet.
    ///
    /// A name that ends in `.sqlite` gives SQLite, and any other text. SQLite has no column for the floor, so a scene
    /// with several gets `NAME-floor-1.sqlite` and so on instead.
    pub fn create(path: &Path, frames_per_s: f64, simulation: &Simulation) -> Result<Self, WriteError> {
        let site = simulation.site();
        let walkables: Vec<WalkableArea> = site.floors().iter().map(|floor| WalkableArea::of(site, floor.id)).collect();
        let files: Box<dyn TrajectoryFiles> = if has_extension(path, &["sqlite"]) {
            cfg_select! {
                target_family = "wasm" => Err(WriteError::at(path)(std::io::Error::other("a browser has no SQLite")))?,
                _ => Box::new(sqlite::Databases::create(path, frames_per_s, site, &walkables)?),
            }
        } else {
            let mut file = PartialFile::create(path)?;
            // Readers search the header for units by substring, so nothing of the user's goes into it.
            file.write(|out| writeln!(out, "# framerate: {frames_per_s}\n# id frame x/m y/m z/m"))?;
            Box::new(file)
        };
        let mut writer = Self { files, walkables, frames_per_s, frames_written: 0, before: None, halted: None };
        writer.add(simulation)?;
        Ok(writer)
    }

    /// Writes the frames that the latest step has passed. Call it after every step.
    pub fn add(&mut self, simulation: &Simulation) -> Result<(), WriteError> {
        if simulation.people_time_s() < simulation.time_s() {
            return Ok(());
        }
        if let Some(mut waiting) = self.halted.take() {
            while waiting.tick() + 1 < simulation.tick() {
                waiting.step();
                self.add_step(&waiting)?;
            }
        }
        self.halted = simulation.halted_s().map(|_| simulation.clone());
        self.add_step(simulation)
    }

    fn add_step(&mut self, simulation: &Simulation) -> Result<(), WriteError> {
        const SAME_TIME_S: f64 = 1e-7;
        let (now_s, site) = (simulation.time_s(), simulation.site());
        if self.next_frame_s() > now_s + site.step_s() + SAME_TIME_S {
            return Ok(());
        }
        let now = simulation.frame();
        let before = self.before.take();
        while self.next_frame_s() <= now_s + SAME_TIME_S {
            let is_between_steps = self.next_frame_s() < now_s - SAME_TIME_S;
            self.write_frame(before.as_ref().filter(|_| is_between_steps).unwrap_or(&now), &now, site)?;
        }
        self.before = Some(now);
        Ok(())
    }

    /// The files get their names with the rest of the set.
    pub fn finish(self, set: &mut FileSet) -> Result<(), WriteError> {
        self.files.finish_in(set)
    }

    fn next_frame_s(&self) -> f64 {
        self.frames_written as f64 / self.frames_per_s
    }

    fn write_frame(&mut self, before: &Frame, after: &Frame, site: &Site) -> Result<(), WriteError> {
        let (frame, time_s) = (self.frames_written, self.next_frame_s());
        self.frames_written += 1;
        let people = before.people_at(time_s, after).map(|person| PersonFrame {
            position: self.walkables[person.floor.index()].well_inside(person.position),
            ..person
        });
        self.files.add(frame, &people.collect::<Vec<_>>(), site)
    }
}
