//! A run as a small file: its scene, and what was done to it.

use serde::{Deserialize, Serialize};

use super::simulation::Simulation;
use super::state_hash::StateHash;
use crate::scene::{Diagnostic, FieldPath, InputError, Problem, REPLAY_VERSION, Scene, Source, parse};
use crate::sim::common::{Command, LoggedCommand};
use crate::sim::site::Site;

/// A scene and the commands that a run of it was given. Together they reproduce the run.
///
/// ```
/// use muster::sim::{Command, ExitId, Replay, Site};
/// use muster::{Simulation, import};
///
/// let mut simulation = Simulation::new(&import::open("two-boats".as_ref())?.scene)?;
/// simulation.send(Command::CloseExit(ExitId(0)));
/// simulation.run();
///
/// let replay = Replay::from_ron("replay.ron", &Replay::of(&simulation).to_ron())?;
/// let mut again = replay.start_on(&Site::new(&replay.scene)?);
/// again.run();
/// assert_eq!(again.state_hash(), simulation.state_hash());
/// # Ok::<(), muster::scene::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Replay {
    /// The version of the file format.
    pub(crate) version: u32,
    /// The release that saved it.
    pub(crate) release: String,
    /// The length of the steps that its ticks count.
    pub(crate) step_s: f64,
    /// How the run stood when it was saved.
    pub(crate) fingerprint: Fingerprint,
    /// In the order of their ticks.
    pub commands: Vec<LoggedCommand>,
    /// With the run's seed, and with included files read in.
    pub scene: Scene,
}

/// The state of a run after so many steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fingerprint {
    /// The number of steps.
    pub tick: u64,
    /// The state after them.
    pub state_hash: StateHash,
}

impl Fingerprint {
    /// As the simulation stands.
    pub fn of(simulation: &Simulation) -> Self {
        Self { tick: simulation.tick(), state_hash: simulation.state_hash() }
    }

    /// Whether the simulation, as it stands, shows that it has gone another way. Ask after each step.
    pub fn is_contradicted_by(self, simulation: &Simulation) -> bool {
        if simulation.tick() == self.tick {
            simulation.state_hash() != self.state_hash
        } else {
            simulation.tick() < self.tick && simulation.ending().is_some()
        }
    }
}

impl Replay {
    /// The format version that this release writes.
    pub(crate) const VERSION: u32 = REPLAY_VERSION;

    /// The run so far, with the commands that are still queued.
    pub fn of(simulation: &Simulation) -> Self {
        Self {
            version: Self::VERSION,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            step_s: simulation.site().step_s(),
            fingerprint: Fingerprint::of(simulation),
            commands: simulation.script().to_vec(),
            scene: Scene { seed: simulation.seed(), ..simulation.given_site().scene().clone() },
        }
    }

    /// Reads a replay from RON text. `name` stands for the file in messages.
    pub fn from_ron(name: &str, text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::new(name, text))
    }

    pub(crate) fn from_source(source: &Source) -> Result<Self, InputError> {
        parse::expect_version(source, Self::VERSION)?;
        let replay: Self = parse::parse(source).map_err(|error| *error)?;
        if !(replay.step_s.is_finite() && replay.step_s > 0.0) {
            return Err(parse::refusal(source, "step_s", "a step must be longer than 0 s".to_owned()).into());
        }
        Ok(replay)
    }

    /// The text of its file.
    pub fn to_ron(&self) -> String {
        parse::write_compactly(self)
    }

    /// A run with the commands queued. On a site whose steps are of another length, they keep their times.
    pub fn start_on(&self, site: &Site) -> Simulation {
        let retimed = |&LoggedCommand { tick, command }: &LoggedCommand| LoggedCommand {
            tick: (tick as f64 * (self.step_s / site.step_s())).round() as u64,
            command,
        };
        let mut simulation = Simulation::on_site(site, site.scene().seed);
        simulation.plan(&self.commands.iter().map(retimed).collect::<Vec<_>>());
        simulation
    }

    /// Warnings of the first few commands that name something which the site does not have.
    pub(crate) fn idle_commands(&self, source: &Source, site: &Site) -> Vec<Diagnostic> {
        const MOST: usize = 10;
        let warning = |(path, logged): (FieldPath, &LoggedCommand)| {
            let message = format!("this command does nothing: it names {}", logged.command.missing_from(site)?);
            Some(Diagnostic::at(source.place_of(&path), Problem::warning(path, message)))
        };
        FieldPath::default().items("commands", &self.commands).filter_map(warning).take(MOST).collect()
    }

    /// What to say when its fingerprint is contradicted.
    pub(crate) fn discrepancy(&self) -> String {
        let (saved_by, this) = (self.release.replace(char::is_control, " "), env!("CARGO_PKG_VERSION"));
        let cause = if saved_by == this {
            "it has been edited, or was saved by another build".to_owned()
        } else {
            format!("Muster {saved_by} saved it, and this is {this}")
        };
        format!("this replay is computed differently from when it was saved ({cause}); its scene and actions are kept")
    }
}

impl Command {
    /// What it names that the site does not have, so that it does nothing.
    pub(crate) fn missing_from(self, site: &Site) -> Option<String> {
        let among = |what: &str, index: usize, count: usize| {
            (index >= count).then(|| format!("{what} {index}, but the scene has {count}, numbered from 0"))
        };
        match self {
            Self::CloseExit(exit) | Self::OpenExit(exit) => among("exit", exit.index(), site.exits().len()),
            Self::ShutDoor(door) | Self::OpenDoor(door) => among("door", door.index(), site.doors().len()),
            Self::StopLift(lift) | Self::StartLift(lift) | Self::CallLift(lift) => {
                among("lift", lift.index(), site.lifts().len())
            }
            Self::StopEscalator(stair) => among("stair", stair.index(), site.stairs().len()).or_else(|| {
                let stair = &site.stairs()[stair.index()];
                stair.belt.is_none().then(|| format!("`{}`, which is no escalator", stair.name))
            }),
            Self::Block { radius_m, .. } if !Self::BLOCK_RADIUS_M.contains(&radius_m) => {
                let (least, greatest) = Self::BLOCK_RADIUS_M.into_inner();
                Some(format!("a radius of {radius_m} m, which is not from {least} to {greatest}"))
            }
            Self::StartFire { floor, at, .. } | Self::Block { floor, at, .. } | Self::Announce { floor, at } => {
                among("floor", floor.index(), site.floors().len()).or_else(|| {
                    site.on_the_floor(floor, at)
                        .is_none()
                        .then(|| format!("({}, {}), which is off the floor", at.x, at.y))
                })
            }
            Self::MoveVisitor { .. }
            | Self::RemoveVisitor
            | Self::StartDrill { .. }
            | Self::CrouchVisitor(_)
            | Self::Tune(_) => None,
        }
    }
}
