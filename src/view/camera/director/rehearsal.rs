//! What the director learns from seeing the run once: the fire, the worst jam, and someone whose way is worth telling.

use std::ops::Range;

use bevy::prelude::*;

use crate::analysis::{Fate, Square};
use crate::scene::Model;
use crate::sim::{FireId, FloorId, PersonId};
use crate::view::camera::take::Shot;
use crate::view::playback::{Playback, StepLimit};
use crate::view::viewpoints;

/// So many people are watched, however many there are.
const MOST_WATCHED: u32 = 200;
/// A fire is at its most telling when it has come to this, or to half of its peak. Later it hides in its own smoke.
const TELLING_KW: f32 = 1200.0;
const WALKING_M_S: f32 = 0.4;

pub(super) struct Rehearsal {
    /// When the run ends for its people, or the film does.
    pub end_s: f64,
    /// The last shot, and the time that it shows. `None` if the film ends sooner.
    pub outcome: Option<(Shot, f64)>,
    /// A detector may have raised it.
    pub alarm_s: f64,
    pub fire: Option<(FireId, f64)>,
    /// Each second's worst.
    pub jams: Vec<Jam>,
    pub protagonist: Option<Protagonist>,
    /// For each second, its time and the share of all people who are inside.
    inside: Vec<(f64, f64)>,
}

#[derive(Clone, Copy)]
pub(super) struct Jam {
    pub time_s: f64,
    pub square: Square,
    pub people_per_m2: f32,
}

pub(super) struct Protagonist {
    pub id: PersonId,
    pub sets_off_s: f64,
    pub out_s: f64,
    /// One for each second that they are inside.
    pub moments: Vec<Moment>,
}

#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub time_s: f64,
    pub is_walking: bool,
    pub is_in_stairwell: bool,
    floor: FloorId,
    at: Vec2,
}

impl Rehearsal {
    /// `goes_on` is told each time that is reached, and can give up.
    pub fn of(mut run: Playback, from_s: f64, to_s: Option<f64>, goes_on: &mut dyn FnMut(f64) -> bool) -> Option<Self> {
        let ids = (0..run.site().ids()).step_by((run.site().ids() / MOST_WATCHED + 1) as usize);
        let mut watched: Vec<(PersonId, Vec<Moment>)> = ids.map(|id| (PersonId(id), Vec::new())).collect();
        let (mut jams, mut inside, mut time_s) = (Vec::new(), Vec::new(), from_s);
        while time_s < to_s.unwrap_or(f64::MAX) && !run.is_over() {
            goes_on(time_s).then(|| run.advance_to(time_s, StepLimit::Unlimited))?;
            for (id, moments) in &mut watched {
                moments.extend(run.person(*id).map(|person| Moment {
                    time_s,
                    is_walking: person.velocity.length() > WALKING_M_S,
                    is_in_stairwell: person.activity.is_in_a_shaft(),
                    floor: person.floor,
                    at: person.position,
                }));
            }
            let jam = viewpoints::jam(&run);
            jams.extend(jam.map(|jam| Jam { time_s, square: jam.square, people_per_m2: jam.people_per_m2 }));
            inside.push((time_s, run.people().count() as f64 / f64::from(run.site().people().max(1))));
            time_s += 1.0;
        }
        let outcome = run.is_over().then(|| (Shot::of_outcome(&run), run.shown_s()));
        let end_s = to_s.filter(|_| !run.is_over()).unwrap_or_else(|| run.simulation().people_time_s()).max(from_s);
        let fire_floor = run.simulation().fires().first().map(|fire| fire.floor);
        // A fluid crowd is drawn without its people.
        watched.retain(|_| run.site().scene().model != Model::Flow);
        let stories = watched.into_iter().filter_map(|(id, moments)| Protagonist::of(id, moments, &run));
        let protagonist = viewpoints::best(stories.map(|story| (story.interest(fire_floor), story)));
        Some(Self {
            end_s,
            outcome,
            alarm_s: run.site().alarm_s(),
            fire: telling_fire(&run, from_s..end_s),
            jams,
            protagonist,
            inside,
        })
    }

    /// The mean over a span of the run.
    pub fn share_inside(&self, span_s: &Range<f64>) -> f64 {
        let during = || self.inside.iter().filter(|(time_s, _)| span_s.contains(time_s));
        during().map(|(_, share)| share).sum::<f64>() / during().count().max(1) as f64
    }
}

impl Protagonist {
    /// Of someone who gets out.
    fn of(id: PersonId, moments: Vec<Moment>, run: &Playback) -> Option<Self> {
        let record = run.record().people[id.index()]?;
        let Fate::Left { time_s: out_s, .. } = record.fate? else { return None };
        let first_step = moments.iter().find(|moment| moment.is_walking && moment.time_s >= record.sets_off_s)?;
        Some(Self { id, sets_off_s: first_step.time_s, out_s, moments })
    }

    /// A long walk with little standing, over several floors, and from where the fire is.
    fn interest(&self, fire_floor: Option<FloorId>) -> f32 {
        let way = &self.moments[self.moments.partition_point(|moment| moment.time_s < self.sets_off_s)..];
        let length_m: f32 = way.windows(2).map(|leg| leg[0].at.distance(leg[1].at)).sum();
        let walking = way.iter().filter(|moment| moment.is_walking).count() as f32 / way.len() as f32;
        let floors = way.chunk_by(|a, b| a.floor == b.floor).count().min(3) as f32;
        length_m.min(120.0) * (0.5 + walking) + 10.0 * floors + 40.0 * f32::from(Some(way[0].floor) == fire_floor)
    }
}

/// The largest, and when to show it.
fn telling_fire(run: &Playback, span_s: Range<f64>) -> Option<(FireId, f64)> {
    let samples = || run.record().fires.iter().filter(|it| span_s.contains(&it.time_s) && it.heat_output_kw > 0.0);
    let peak = samples().max_by(|a, b| a.heat_output_kw.total_cmp(&b.heat_output_kw))?;
    let telling_kw = TELLING_KW.min(peak.heat_output_kw / 2.0);
    samples().find(|it| it.fire == peak.fire && it.heat_output_kw >= telling_kw).map(|it| (it.fire, it.time_s))
}
