//! Plays a simulation against the clock. The clock decides how many steps are taken, never what they do.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use crate::analysis::Record;
use crate::sim::{Closure, Command, DoorId, ExitId, ExitStatus, Frame, PersonFrame, Simd, Simulation, Site};

/// The most time spent on steps between two pictures. Past it, playback slows down and the window stays responsive.
const STEP_BUDGET: Duration = Duration::from_millis(40);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, |time: Res<Time<Real>>, mut playback: ResMut<Playback>| playback.advance(time.delta()));
}

#[derive(Resource)]
pub(crate) struct Playback {
    pub is_playing: bool,
    /// Simulated seconds per second.
    pub speed: f64,
    simulation: Simulation,
    simd: Simd,
    record: Record,
    /// The time shown, which lies between the two frames.
    shown_s: f64,
    before: Frame,
    after: Frame,
}

impl Playback {
    pub fn new(site: &Site, simd: Simd, is_playing: bool) -> Self {
        let simulation = Simulation::on_site(site, site.scene().seed).with_simd(simd);
        let (record, frame) = (Record::start(&simulation), simulation.frame());
        Self { is_playing, speed: 1.0, simulation, simd, record, shown_s: 0.0, before: frame.clone(), after: frame }
    }

    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub fn site(&self) -> &Site {
        self.simulation.site()
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn shown_s(&self) -> f64 {
        self.shown_s
    }

    /// The state after the latest step.
    pub fn frame(&self) -> &Frame {
        &self.after
    }

    /// Everyone at the time shown.
    pub fn people(&self) -> impl Iterator<Item = PersonFrame> {
        let from = if self.shown_s < self.after.time_s { &self.before } else { &self.after };
        from.people_at(self.shown_s, &self.after)
    }

    pub fn restart(&mut self) {
        *self = Self { speed: self.speed, ..Self::new(self.site(), self.simd, self.is_playing) };
    }

    /// Pauses, one step further on.
    pub fn step_once(&mut self) {
        self.is_playing = false;
        self.show(self.after.time_s + self.site().scene().time_step);
    }

    /// Closes the exit, or opens it if it is shut. A full boat stays as it is.
    pub fn toggle(&mut self, exit: ExitId) {
        match self.after.exits[exit.index()].status {
            ExitStatus::Closed(Closure::Full) => return,
            ExitStatus::Open => self.simulation.send(Command::CloseExit(exit)),
            ExitStatus::NotYetOpen | ExitStatus::Closed(_) => self.simulation.send(Command::OpenExit(exit)),
        }
        self.show_commands();
    }

    /// Shuts the door, or opens it if it is shut.
    pub fn toggle_door(&mut self, door: DoorId) {
        self.simulation.send(if self.after.shut_doors.contains(&door) {
            Command::OpenDoor(door)
        } else {
            Command::ShutDoor(door)
        });
        self.show_commands();
    }

    /// A command acts in the next step, and a click should show at once.
    fn show_commands(&mut self) {
        if !self.is_playing {
            self.step_once();
        }
    }

    fn advance(&mut self, elapsed: Duration) {
        // After a hitch, such as the first frame's, carry on rather than leap ahead.
        const LONGEST_FRAME: Duration = Duration::from_millis(250);
        if self.is_playing {
            self.show(self.shown_s + elapsed.min(LONGEST_FRAME).as_secs_f64() * self.speed);
        }
    }

    fn show(&mut self, wanted_s: f64) {
        let began = Instant::now();
        let step_s = self.site().scene().time_step;
        let is_behind =
            |simulation: &Simulation| simulation.time_s() < wanted_s - 1e-9 && simulation.ending().is_none();
        while is_behind(&self.simulation) && began.elapsed() < STEP_BUDGET {
            if self.simulation.time_s() + step_s >= wanted_s {
                self.before = self.simulation.frame();
            }
            self.simulation.step();
            self.record.observe(&self.simulation);
        }
        if self.after.time_s < self.simulation.time_s() {
            self.after = self.simulation.frame();
        }
        let is_at_a_step = wanted_s > self.after.time_s - 1e-9 || self.simulation.ending().is_some();
        self.shown_s = if is_at_a_step { self.after.time_s } else { wanted_s };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Bundled;

    fn playback() -> Playback {
        let scene = Bundled::find("two-boats").unwrap().document().unwrap().scene;
        Playback::new(&Site::new(&scene).unwrap(), Simd::Auto, true)
    }

    #[test]
    fn the_result_does_not_depend_on_the_frame_rate() {
        let mut plain = playback().simulation;
        plain.run();
        for (frame_ms, speed) in [(7, 3.0), (33, 1.0), (190, 16.0)] {
            let mut playback = Playback { speed, ..playback() };
            while playback.simulation.ending().is_none() {
                playback.advance(Duration::from_millis(frame_ms));
            }
            assert_eq!(playback.simulation.state_hash(), plain.state_hash());
        }
    }

    #[test]
    fn people_glide_between_steps() {
        let mut playback = playback();
        while playback.shown_s < 10.0 {
            playback.step_once();
        }
        let walker = *playback.frame().people.iter().find(|person| person.velocity.length() > 0.8).unwrap();
        playback.is_playing = true;
        let mut last = walker.position;
        for _ in 0..20 {
            playback.advance(Duration::from_millis(10));
            let now = playback.people().find(|person| person.id == walker.id).unwrap();
            assert!((now.position.distance(last) / 0.01 - now.velocity.length()).abs() < 0.2);
            last = now.position;
        }
    }

    #[test]
    fn reopening_an_exit_revives_a_run_that_had_no_way_out() {
        let mut playback = Playback { is_playing: false, ..playback() };
        playback.toggle(ExitId(0));
        playback.toggle(ExitId(1));
        assert!(playback.simulation.ending().is_some());
        playback.toggle(ExitId(1));
        assert_eq!(playback.simulation.run(), crate::sim::Ending::EveryoneOut);
    }
}
