//! A run as the picture knows it: its state, the user's commands, and the marks on its timeline.

use super::interpolation::RecentFrames;
use crate::analysis::{Record, Trends};
use crate::sim::{Closure, Command, Fingerprint, Happening, LoggedCommand, Simulation, Site};
use crate::view::person::PersonHistories;

/// A simulation, and all that the picture remembers of its past. A copy goes on, and looks,
/// exactly as the original does.
#[derive(Clone)]
pub(super) struct RunState {
    pub simulation: Simulation,
    pub record: Record,
    pub trends: Trends,
    pub histories: PersonHistories,
    pub recent: RecentFrames,
    pub marks: Vec<TimelineMark>,
    /// Where the replay that it follows says it comes out.
    pub expected: Option<Fingerprint>,
    pub has_diverged: bool,
}

impl RunState {
    pub fn start(simulation: Simulation, expected: Option<Fingerprint>) -> Self {
        let mut marks = Vec::new();
        add_marks(&simulation, &mut marks);
        Self {
            record: Record::start(&simulation),
            trends: Trends::default(),
            histories: PersonHistories::start(&simulation),
            recent: RecentFrames::start(&simulation),
            marks,
            expected,
            has_diverged: expected.is_some_and(|expected| expected.is_contradicted_by(&simulation)),
            simulation,
        }
    }

    pub fn time_s(&self) -> f64 {
        self.simulation.time_s()
    }

    pub fn has_ended(&self) -> bool {
        self.simulation.ending().is_some()
    }

    pub fn script(&self) -> Script {
        Script { commands: self.simulation.script().to_vec(), expected: self.expected }
    }

    /// A copy that goes on by a script, which agrees with its past.
    pub fn following(&self, script: &Script) -> Self {
        let mut copy = Self { expected: script.expected, ..self.clone() };
        copy.simulation.plan(&script.commands);
        copy
    }

    /// One step on the way to a time. Only the frames that the picture of that time needs are kept.
    pub fn step_towards(&mut self, goal_s: f64) {
        let Self { simulation, record, trends, histories, recent, marks, expected, has_diverged } = self;
        if recent.needs(simulation.time_s(), goal_s) {
            recent.keep(simulation);
        }
        simulation.step();
        record.observe(simulation);
        trends.observe(simulation);
        histories.observe(simulation);
        add_marks(simulation, marks);
        *has_diverged |= expected.is_some_and(|expected| expected.is_contradicted_by(simulation));
        let known_s = simulation.time_s() - recent.lead_s();
        if PersonHistories::is_due(simulation) && known_s >= 0.0 {
            let mut people = Vec::new();
            recent.keep(simulation);
            recent.people_at(known_s, &mut people);
            histories.sample(known_s, &people);
        }
    }
}

/// What the user does in a run, from its start to its end.
#[derive(Clone, PartialEq)]
pub(crate) struct Script {
    pub(super) commands: Vec<LoggedCommand>,
    /// If it comes from a replay, and has not been changed.
    pub(super) expected: Option<Fingerprint>,
}

impl Script {
    pub fn actions(&self, site: &Site) -> Vec<TimelineMark> {
        marks_of_commands(&self.commands, site).collect()
    }

    /// The first tick in which the two differ.
    pub(super) fn parts_from(&self, other: &Self) -> Option<u64> {
        let shared = self.commands.iter().zip(&other.commands).take_while(|(ours, theirs)| ours == theirs).count();
        [self, other].iter().filter_map(|script| script.commands.get(shared)).map(|logged| logged.tick).min()
    }
}

/// Those who fall within this time of each other share a mark.
const ONE_ACCIDENT_S: f64 = 10.0;

/// A moment of a run that someone would want to go back to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimelineMark {
    pub time_s: f64,
    pub kind: MarkKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    Alarm,
    Exit,
    Danger,
    /// The user's doing.
    Action,
}

/// Adds what happened in the last step.
fn add_marks(simulation: &Simulation, marks: &mut Vec<TimelineMark>) {
    const FALL: &str = "Someone falls";
    let (site, time_s) = (simulation.site(), simulation.time_s());
    let alarm_s = site.alarm_s();
    if alarm_s > 0.0 && time_s >= alarm_s && marks.iter().all(|mark| mark.kind != MarkKind::Alarm) {
        marks.push(TimelineMark { time_s, kind: MarkKind::Alarm, text: "The alarm sounds".to_owned() });
    }
    for event in simulation.events() {
        let mut lately = marks.iter().rev().take_while(|mark| mark.time_s > time_s - ONE_ACCIDENT_S);
        let (kind, text) = match event.what {
            Happening::ExitOpened { exit } if time_s > 0.0 => {
                (MarkKind::Exit, format!("{} opens", site.exit(exit).name))
            }
            Happening::ExitClosed { exit, why } => match why {
                Closure::Full => (MarkKind::Exit, format!("{} is full", site.exit(exit).name)),
                Closure::Fire => (MarkKind::Danger, format!("The fire reaches {}", site.exit(exit).name)),
                Closure::Heel => (MarkKind::Exit, format!("{} can no longer be lowered", site.exit(exit).name)),
                _ => (MarkKind::Exit, format!("{} closes", site.exit(exit).name)),
            },
            Happening::LiftService { lift, is_in_service: false } => {
                (MarkKind::Exit, format!("{} goes out of service", site.lifts()[lift.index()].lift().name))
            }
            Happening::FireStarted { .. } => (MarkKind::Danger, "A fire breaks out".to_owned()),
            Happening::Flashover { .. } => (MarkKind::Danger, "A room flashes over".to_owned()),
            Happening::SprinklerOpened { .. } => (MarkKind::Danger, "A sprinkler opens".to_owned()),
            Happening::AreaBlocked { .. } => (MarkKind::Danger, "A way is blocked".to_owned()),
            Happening::Injured { .. } if !lately.any(|mark| mark.text == FALL) => (MarkKind::Danger, FALL.to_owned()),
            _ => continue,
        };
        marks.push(TimelineMark { time_s, kind, text });
    }
}

/// A whole walk is one mark. A command that names nothing on the site has none.
pub(super) fn marks_of_commands(commands: &[LoggedCommand], site: &Site) -> impl Iterator<Item = TimelineMark> {
    let mut is_walking = false;
    commands.iter().filter_map(move |logged| {
        let text = match logged.command {
            Command::CloseExit(exit) => format!("Close {}", site.exits().get(exit.index())?.name),
            Command::OpenExit(exit) => format!("Open {}", site.exits().get(exit.index())?.name),
            Command::ShutDoor(door) => format!("Shut door {}", site.doors().get(door.index())?.name),
            Command::OpenDoor(door) => format!("Open door {}", site.doors().get(door.index())?.name),
            Command::StopLift(lift) => format!("Stop {}", site.lifts().get(lift.index())?.lift().name),
            Command::StartLift(lift) => format!("Start {}", site.lifts().get(lift.index())?.lift().name),
            Command::CallLift(lift) => format!("Call {}", site.lifts().get(lift.index())?.lift().name),
            Command::StopEscalator(stair) => format!("Stop {}", site.stairs().get(stair.index())?.name),
            Command::StartFire { .. } => "Start a fire".to_owned(),
            Command::Tune(_) => "Change a parameter".to_owned(),
            Command::Block { .. } => "Block a way".to_owned(),
            Command::MoveVisitor { .. } if !std::mem::replace(&mut is_walking, true) => "Walk".to_owned(),
            Command::Announce { .. } => "Make an announcement".to_owned(),
            Command::MoveVisitor { .. } | Command::StartDrill { .. } | Command::CrouchVisitor(_) => return None,
            Command::RemoveVisitor => {
                is_walking = false;
                return None;
            }
        };
        Some(TimelineMark { time_s: logged.tick as f64 * site.step_s(), kind: MarkKind::Action, text })
    })
}
