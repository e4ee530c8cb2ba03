//! The result of a run, as `run --json` prints it.

use serde::Serialize;

use super::{
    AreaSummary, BottleneckSummary, ExitSummary, FireHistory, FireOutcome, Harms, LineSummary, PlaceSummary, Record,
    StrandedSummary, Tenability,
};
use crate::sim::{Ending, Headcount, LiftFrame, LiftSite, Simulation, StateHash};

const WORST_BOTTLENECKS: usize = 10;

/// The result of a run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The scene's name.
    pub scene: String,
    /// The model, as `--model` spells it, or `measured` for people who follow tracks.
    pub model: &'static str,
    /// The seed.
    pub seed: u64,
    /// Where everyone is.
    #[serde(flatten)]
    pub headcount: Headcount,
    /// The casualties, by cause.
    pub casualties_by: Harms,
    /// The trapped: those of the stranded who would have a way out but for fires and hazards.
    pub cut_off: u32,
    /// Those of the stranded who wait at a refuge.
    pub at_refuge: u32,
    /// When the run ended for its people: the last got out or was overcome, or nobody else could leave. The fire may
    /// have been followed for longer.
    pub time_s: f64,
    /// Why it ended; `None` if it has not.
    pub ended: Option<Ending>,
    /// How the run compares with the scene's target time, if it has one.
    pub target: Option<TargetTime>,
    /// The highest pressure that anyone bore.
    pub peak_pressure_n_m: f32,
    /// The run's fingerprint.
    pub state_hash: StateHash,
    /// In the scene's order.
    pub exits: Vec<ExitSummary>,
    /// In the scene's order.
    pub places: Vec<PlaceSummary>,
    /// In the scene's order.
    pub lifts: Vec<LiftSummary>,
    /// In the scene's order.
    pub lines: Vec<LineSummary>,
    /// In the scene's order.
    pub areas: Vec<AreaSummary>,
    /// The worst first.
    pub bottlenecks: Vec<BottleneckSummary>,
    /// Where the stranded are.
    pub stranded_at: Vec<StrandedSummary>,
    /// `None` unless the run has fire or smoke.
    pub fire: Option<FireOutcome>,
    /// For every floor, room, area, exit and refuge, if the run has fire or smoke.
    pub tenability: Vec<Tenability>,
}

/// What one lift has done.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LiftSummary {
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// The loads that it has brought.
    pub trips: u32,
    /// The people in them.
    pub carried: u32,
    /// Whether it was still in service at the end.
    pub in_service: bool,
}

impl LiftSummary {
    fn of((site, now): (&LiftSite, &LiftFrame)) -> Self {
        Self { name: site.lift().name.clone(), trips: now.trips, carried: now.carried, in_service: now.is_in_service }
    }
}

/// How many were out by the time that the evacuation should take.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TargetTime {
    /// The scene's target time.
    pub time_s: f64,
    /// Those who had left by then.
    pub evacuated: usize,
}

impl Summary {
    /// The result of the run so far.
    ///
    /// If the run has ended and has fire or smoke, this follows them on in a copy, to find each zone's ASET. That
    /// takes time, so keep the result.
    pub fn of(simulation: &Simulation, record: &Record) -> Self {
        Self::with_fire(simulation, record, FireHistory::in_full(simulation, record).as_ref())
    }

    /// Quick, since the fire is followed no further than the run. That finds every negative margin, unless a casualty
    /// lies in the zone.
    pub(crate) fn so_far(simulation: &Simulation, record: &Record) -> Self {
        Self::with_fire(simulation, record, FireHistory::so_far(simulation, record).as_ref())
    }

    pub(crate) fn with_fire(simulation: &Simulation, record: &Record, fire: Option<&FireHistory>) -> Self {
        let (site, frame) = (simulation.site(), simulation.frame());
        let worst = record.bottlenecks().into_iter().take(WORST_BOTTLENECKS);
        let (scene, places) = (site.scene(), site.places().iter().zip(&record.places));
        let exits = site.exits().iter().zip(&record.exits).map(|(exit, record)| ExitSummary::of(exit, record));
        Self {
            scene: scene.name.clone(),
            model: if site.is_measured() { "measured" } else { scene.model.flag_name() },
            seed: simulation.seed(),
            headcount: Headcount::of(&frame, site.people()),
            casualties_by: Harms::in_run(record, site),
            cut_off: simulation.cut_off(),
            at_refuge: record.refuge_arrivals_s(&frame).len() as u32,
            time_s: simulation.ending().map_or(simulation.time_s(), |_| simulation.people_time_s()),
            ended: simulation.ending(),
            target: scene.target_time.map(|time_s| TargetTime {
                time_s,
                evacuated: record.departures_s().partition_point(|&left_s| left_s <= time_s),
            }),
            peak_pressure_n_m: simulation.peak_pressure_n_m().round(),
            state_hash: simulation.state_hash(),
            exits: exits.collect(),
            places: places.map(|(place, record)| PlaceSummary::of(&place.name, record)).collect(),
            lifts: site.lifts().iter().zip(&frame.lifts).map(LiftSummary::of).collect(),
            lines: record.lines.iter().map(LineSummary::of).collect(),
            areas: record.areas.iter().map(AreaSummary::of).collect(),
            bottlenecks: worst.map(|jam| BottleneckSummary::of(&jam, site)).collect(),
            stranded_at: StrandedSummary::all_in(&frame, site),
            fire: fire.map(|fire| FireOutcome::of(fire, record, &frame, site)),
            tenability: fire.map_or_else(Vec::new, |fire| Tenability::all_in(&fire.zones, &record.exits, site)),
        }
    }

    /// The outcome in a sentence or two.
    pub fn verdict(&self) -> String {
        let Headcount { people, evacuated, casualties, stranded, inside } = self.headcount;
        let time = format!("{:.1} s", self.time_s);
        let outcome = match self.ended {
            Some(Ending::EveryoneOut) if people == 0 => return "There is nobody to evacuate.".to_owned(),
            Some(Ending::EveryoneOut) if people == 1 => return format!("The one person was out after {time}."),
            Some(Ending::EveryoneOut) => return format!("All {people} people were out after {time}."),
            Some(Ending::NoWayOut) => format!("After {time} nobody else could leave."),
            Some(Ending::TimeLimit) => format!("The run was out of time at {time}."),
            Some(Ending::Stalled) => format!("The run was stopped at {time}, because nobody was making headway."),
            None => format!("The run is at {time}."),
        };
        let overcome = self.casualties_by.overcome() as u32;
        let rest = [
            (self.cut_off, "trapped"),
            (stranded - self.cut_off, "stranded"),
            (overcome, "overcome"),
            (casualties - overcome, "injured"),
            (inside, "still inside"),
        ];
        let rest: String =
            rest.iter().filter(|(count, _)| *count > 0).map(|(count, state)| format!(", {count} {state}")).collect();
        let refuge = match self.at_refuge {
            0 => String::new(),
            1 => " 1 waits at a refuge.".to_owned(),
            count => format!(" {count} wait at a refuge."),
        };
        format!("{outcome} {evacuated} of {people} out{rest}.{refuge}")
    }
}
