//! One run of one scene.

use bevy::ecs::prelude::*;

use super::frame::{Frame, Headcount};
use super::needs::Needs;
use super::own_systems::{OwnSystems, System};
use super::schedule;
use super::state_hash::{History, StateHash};
use super::termination::{Ending, Termination};
use crate::background::{give_way, with_a_thread_at_hand};
use crate::scene::{InputError, Scene};
use crate::sim::agents::{
    Announcements, DrillState, Groups, PeakPressure, RunningDrill, VisitorPresence, spawn_crowds,
};
use crate::sim::building::{LiveWalls, spawn_furniture};
use crate::sim::common::{
    Clock, Command, CommandLog, Event, Events, LoggedCommand, PEOPLE_PER_TASK, Seed, Simd, Stage, copy_into,
};
use crate::sim::environment::{spawn_fires, spawn_hazards};
use crate::sim::exits::{Arrivals, ExitsByStatus, spawn_exits};
use crate::sim::navigation::{CommonKnowledge, Fallen, GateStates, Rerouting};
use crate::sim::site::Site;

/// A run of a scene, advanced one step at a time.
///
/// Large crowds are spread over the current [rayon] thread pool. The result is the same for any number of threads.
pub struct Simulation {
    pub(in crate::sim) world: World,
    schedule: Schedule,
    /// As it was when the schedule was made.
    is_commanded: bool,
    history: History,
    /// As it was at the start. The world's has the parameters as they are now.
    given: Site,
}

/// The copy goes on exactly as the original does.
impl Clone for Simulation {
    fn clone(&self) -> Self {
        Self::of_world(self.copy_of_world(), self.history.clone(), self.given.clone())
    }
}

impl Simulation {
    /// A run of the scene with its own seed.
    pub fn new(scene: &Scene) -> Result<Self, InputError> {
        Ok(Self::on_site(&Site::new(scene)?, scene.seed))
    }

    /// A run on a site that has been prepared already, which is quick.
    pub fn on_site(site: &Site, seed: u64) -> Self {
        let mut run = site.plugins();
        let mut world = run.empty_world();
        world.insert_resource(site.clone());
        world.insert_resource(LiveWalls::new(site.building()));
        world.insert_resource(site.routes().clone());
        world.insert_resource(GateStates::all_open(site.building().gates.len()));
        world.insert_resource(Seed(seed));
        world.insert_resource(Clock { tick: 0, step_s: site.step_s() });
        world.init_resource::<Simd>();
        world.init_resource::<CommandLog>();
        world.init_resource::<Events>();
        world.init_resource::<ExitsByStatus>();
        world.init_resource::<CommonKnowledge>();
        world.init_resource::<Rerouting>();
        world.init_resource::<Fallen>();
        world.init_resource::<Arrivals>();
        world.init_resource::<PeakPressure>();
        world.init_resource::<Termination>();
        world.init_resource::<Groups>();
        world.init_resource::<VisitorPresence>();
        world.init_resource::<RunningDrill>();
        world.init_resource::<Announcements>();
        spawn_furniture(&mut world, site.floors());
        spawn_exits(&mut world, site);
        if !site.is_measured() {
            spawn_hazards(&mut world, site);
            spawn_fires(&mut world, site);
            spawn_crowds(&mut world, site, Seed(seed));
        }
        run.start(&mut world);
        schedule::start(&world, &mut run).run(&mut world);

        let mut history = History::default();
        history.add(&world.resource::<Events>().0);
        Self::of_world(world, history, site.clone())
    }

    fn of_world(mut world: World, history: History, given: Site) -> Self {
        Frame::register_components(&mut world);
        let (schedule, is_commanded) = (Self::schedule_for(&mut world, &given), Needs::is_commanded(&world));
        Self { world, schedule, is_commanded, history, given }
    }

    fn schedule_for(world: &mut World, given: &Site) -> Schedule {
        let mut schedule = schedule::step(world, &mut given.plugins());
        schedule.initialize(world).expect("the order of the systems is unambiguous");
        schedule
    }

    pub(super) fn copy_of_world(&self) -> World {
        let mut copy = self.given.plugins().empty_world();
        copy_into(&mut copy, &self.world);
        copy
    }

    /// Chooses the vector instructions. That changes the speed, not the result.
    #[must_use]
    pub(crate) fn with_simd(mut self, simd: Simd) -> Self {
        self.world.insert_resource(simd);
        self
    }

    /// Advances by [`Site::step_s`], even if the run has ended.
    pub fn step(&mut self) {
        give_way();
        self.world.resource_mut::<Events>().0.clear();
        if !self.is_commanded && Needs::is_commanded(&self.world) {
            (self.schedule, self.is_commanded) = (Self::schedule_for(&mut self.world, &self.given), true);
        }
        match self.given.ids() as usize >= 2 * PEOPLE_PER_TASK && rayon::current_num_threads() > 1 {
            true => with_a_thread_at_hand(|| self.schedule.run(&mut self.world)),
            false => self.schedule.run(&mut self.world),
        }
        self.history.add(&self.world.resource::<Events>().0);
        // Otherwise the world would keep a note of everyone who has left.
        self.world.clear_trackers();
    }

    /// Whether a way is blocked or a first fire starts about now, so that routes are solved or the air is laid out.
    pub(crate) fn next_step_may_rebuild(&self) -> bool {
        let (script, tick, step_s) = (self.script(), self.tick(), self.site().step_s());
        let from_last_step = &script[script.partition_point(|logged| logged.tick + 1 < tick)..];
        let rebuilds = |logged: &LoggedCommand| match logged.command {
            Command::Block { .. } => true,
            Command::StartFire { .. } => self.air().is_none(),
            _ => false,
        };
        let hazards = &self.site().building().incidents.hazards;
        from_last_step.iter().take_while(|logged| logged.tick <= tick).any(rebuilds)
            || hazards.iter().any(|hazard| (hazard.start_s - self.time_s()).abs() <= step_s)
    }

    /// Steps until the run ends. With fire or smoke, that is not before those who cannot leave have been overcome, or
    /// the fire has been followed for its whole time.
    pub fn run(&mut self) -> Ending {
        loop {
            match self.ending() {
                Some(ending) => return ending,
                None => self.step(),
            }
        }
    }

    /// Runs a system at the end of a stage of every step, after those that were added there before.
    ///
    /// A clone of the simulation has a clone of the system as it then stands.
    ///
    /// ```
    /// use muster::sim::{Command, ExitId, Stage, Step};
    ///
    /// let mut simulation = muster::Simulation::new(&muster::import::open("one-room".as_ref())?.scene)?;
    /// simulation.add_system(Stage::Departures, |step: &mut Step| {
    ///     if step.frame().exits[0].count >= 10 {
    ///         step.send(Command::CloseExit(ExitId(0)));
    ///     }
    /// });
    /// simulation.run();
    /// assert!(simulation.headcount().stranded > 150);
    /// # Ok::<(), muster::scene::InputError>(())
    /// ```
    pub fn add_system<S: System + Clone>(&mut self, stage: Stage, system: S) {
        self.world.get_resource_or_init::<OwnSystems>().add(stage, system);
    }

    /// The first system of this type that was added, as it stands.
    pub fn system<S: System>(&self) -> Option<&S> {
        self.world.get_resource::<OwnSystems>()?.first()
    }

    /// Queues a command for the next step.
    pub fn send(&mut self, command: Command) {
        let tick = self.tick();
        self.world.resource_mut::<CommandLog>().add(LoggedCommand { tick, command });
    }

    /// Queues commands for their ticks, in place of all that are queued. Those whose tick has passed are left out.
    pub(crate) fn plan(&mut self, commands: &[LoggedCommand]) {
        let (tick, applied) = (self.tick(), self.command_log().len());
        let log = &mut self.world.resource_mut::<CommandLog>().0;
        log.truncate(applied);
        log.extend(commands.iter().filter(|logged| logged.tick >= tick));
        log[applied..].sort_by_key(|logged| logged.tick);
    }

    /// The commands that have taken effect.
    pub(crate) fn command_log(&self) -> &[LoggedCommand] {
        self.world.resource::<CommandLog>().before(self.tick())
    }

    /// The commands that have taken effect, and then those that are queued.
    pub(crate) fn script(&self) -> &[LoggedCommand] {
        &self.world.resource::<CommandLog>().0
    }

    fn due_commands(&self) -> impl Iterator<Item = Command> {
        self.world.resource::<CommandLog>().due_at(self.tick())
    }

    /// What happened in the last step; before the first, who entered at the start.
    pub fn events(&self) -> &[Event] {
        &self.world.resource::<Events>().0
    }

    /// Why the run is over, if it is. A waiting command may give it a new lease.
    pub fn ending(&self) -> Option<Ending> {
        let ending = self.world.resource::<Termination>().ending.filter(|_| self.due_commands().next().is_none())?;
        let queued = &self.script()[self.command_log().len()..];
        (!ending.leaves_people_waiting() || !queued.iter().any(|&logged| self.opens_a_way(logged))).then_some(ending)
    }

    /// Whether the command opens a door or an exit before the scene's time is up.
    pub(crate) fn opens_a_way(&self, LoggedCommand { tick, command }: LoggedCommand) -> bool {
        let site = self.site();
        matches!(
            command,
            Command::OpenDoor(_) | Command::OpenExit(_) | Command::StartLift(_) | Command::StopEscalator(_)
        ) && site.scene().duration.is_none_or(|duration_s| tick as f64 * site.step_s() < duration_s)
    }

    /// The number of steps taken.
    pub fn tick(&self) -> u64 {
        self.world.resource::<Clock>().tick
    }

    /// Simulated seconds since the start.
    pub fn time_s(&self) -> f64 {
        self.world.resource::<Clock>().now_s()
    }

    /// While the run goes on only for those who are left in a fire, and once it has so ended: since when nobody has
    /// been able to leave, and nobody has gone down.
    pub(crate) fn halted_s(&self) -> Option<f64> {
        self.world.resource::<Termination>().halted_s
    }

    /// The time of the run without a last stretch in which people only waited in a fire.
    pub(crate) fn people_time_s(&self) -> f64 {
        self.halted_s().unwrap_or(self.time_s())
    }

    /// The seed of this run.
    pub fn seed(&self) -> u64 {
        self.world.resource::<Seed>().0
    }

    /// The plan and the routes.
    pub fn site(&self) -> &Site {
        self.world.resource()
    }

    /// The site as it was at the start, before any [`Command::Tune`].
    pub(crate) fn given_site(&self) -> &Site {
        &self.given
    }

    /// Everyone and every exit as they are now.
    pub fn frame(&self) -> Frame {
        Frame::capture(&self.world)
    }

    /// Where everyone is.
    pub fn headcount(&self) -> Headcount {
        Headcount::of(&self.frame(), self.site().people())
    }

    /// The highest pressure that anyone has borne, averaged over the scene's `crush.averaging_time`, in N/m.
    pub(crate) fn peak_pressure_n_m(&self) -> f32 {
        self.world.resource::<PeakPressure>().0
    }

    /// How the visitor fares, once a drill has been started.
    pub(crate) fn drill(&self) -> Option<DrillState> {
        self.world.resource::<RunningDrill>().0
    }

    /// A fingerprint of the run so far.
    pub fn state_hash(&self) -> StateHash {
        self.history.with(&self.frame())
    }
}
