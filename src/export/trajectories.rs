//! Everyone's track as text, in the form that PedPy reads.

use std::io::Write;
use std::path::Path;

use bevy::math::DVec2;

use super::WriteError;
use super::file::PartialFile;
use crate::sim::{Frame, Simulation, Site};

/// Streams positions to a file at a steady frame rate, which need not fit the simulation's step.
pub struct TrajectoryWriter {
    file: PartialFile,
    frames_per_s: f64,
    frames_written: u64,
    /// The state before the latest step, if a frame falls within that step.
    before: Option<Frame>,
}

impl TrajectoryWriter {
    /// Starts the file with the first frame of a simulation that has not been stepped yet.
    pub fn create(path: &Path, frames_per_s: f64, simulation: &Simulation) -> Result<Self, WriteError> {
        let mut file = PartialFile::create(path)?;
        // Readers search the header for units by substring, so nothing of the user's goes into it.
        file.write(|out| writeln!(out, "# framerate: {frames_per_s}\n# id frame x/m y/m z/m"))?;
        let mut writer = Self { file, frames_per_s, frames_written: 0, before: None };
        writer.add(simulation)?;
        Ok(writer)
    }

    /// Writes the frames that the latest step has passed. Call it after every step.
    pub fn add(&mut self, simulation: &Simulation) -> Result<(), WriteError> {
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

    /// Gives the file its name.
    pub fn finish(self) -> Result<(), WriteError> {
        self.file.finish()
    }

    fn next_frame_s(&self) -> f64 {
        self.frames_written as f64 / self.frames_per_s
    }

    fn write_frame(&mut self, before: &Frame, after: &Frame, site: &Site) -> Result<(), WriteError> {
        let (frame, time_s) = (self.frames_written, self.next_frame_s());
        self.frames_written += 1;
        self.file.write(|out| {
            before.people_at(time_s, after).try_for_each(|person| {
                let (DVec2 { x, y }, z) = (site.to_scene(person.position), person.elevation_m);
                writeln!(out, "{} {frame} {x:.3} {y:.3} {z:.3}", person.id.0)
            })
        })
    }
}
