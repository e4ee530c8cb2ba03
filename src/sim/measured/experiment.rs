//! Measured tracks beside a simulation of the same set-up.

use std::cell::LazyCell;

use bevy::math::{DVec2, Vec2};

use super::guess::guess_exits;
use super::placing::{PlacedTrack, RecordingEnd, TrackEnd, layer_under};
use super::track::{Sample, Track, Tracks};
use crate::scene::{Crowd, FieldPath, InputError, Model, Part, Problem, Role, Scene};
use crate::sim::building::{CrowdSite, StartPlaces};
use crate::sim::common::FloorId;
use crate::sim::run::Simulation;
use crate::sim::site::Site;

/// So many points are looked at to see whether tracks and floor belong together.
const PROBES: usize = 4000;
/// A head that leans over a barrier is no reason to doubt that.
const LEANING_M: f32 = 0.15;
const SHARE_ON_THE_FLOOR: f32 = 0.75;
const SHARE_THAT_NEEDS_NO_WORD: f32 = 0.99;
/// Modelled people start at least this far from a wall.
const CLEARANCE_M: f32 = 0.1;

/// Two runs of one set-up, in which each person has the same id.
#[derive(Clone)]
pub(crate) struct Experiment {
    /// People follow their tracks, whatever the commands.
    pub measured: Simulation,
    /// People start where and when the measured ones did, and the scene's model takes them to the same exits.
    pub modelled: Simulation,
    /// What was guessed or changed, besides [`Tracks::warnings`].
    pub warnings: Vec<Problem>,
}

impl Experiment {
    /// The site gives the walls, the exits, the model and what the people are like.
    pub fn on_site(tracks: &Tracks, site: &Site) -> Result<Self, InputError> {
        let mut warnings = Vec::new();
        let main_floor = main_floor(tracks, site, &mut warnings)?;
        let mut site = site.clone();
        if site.exits().is_empty() && site.crowds().iter().all(|crowd| crowd.direction.is_none()) {
            let mut scene = site.scene().clone();
            scene.floors[main_floor.index()].exits = guess_exits(tracks)?;
            site = Site::new(&scene)?;
            warnings.push(warning("the scene has no exits, so they were guessed from where the tracks end".to_owned()));
        }
        let stop = RecordingEnd::of(tracks);
        let mut tracks: Vec<PlacedTrack> =
            tracks.people.iter().map(|track| PlacedTrack::new(track, &site, main_floor, stop)).collect();
        // As people are numbered.
        tracks.sort_by_key(|placed| placed.floor);
        warnings.extend(unfinished(&tracks));

        let scene = peopled(&site, &tracks, &mut warnings);
        let modelled = Site::new(&scene)?;
        warnings.extend(warnings_of(&modelled));
        // The other models have long steps, and are drawn in ways of their own.
        let measured = match modelled.model().has_forces {
            true => modelled.clone(),
            false => Site::new(&Scene { model: Model::SocialForce, ..scene.clone() })?,
        };
        let [measured, modelled] =
            [measured.with_tracks(tracks), modelled].map(|site| Simulation::on_site(&site, scene.seed));
        Ok(Self { measured, modelled, warnings })
    }
}

fn warning(message: String) -> Problem {
    Problem::warning(FieldPath::default(), message)
}

/// Each person is a crowd, so one warning stands for all that are about crowds. Their paths are in nobody's file.
fn warnings_of(site: &Site) -> Vec<Problem> {
    let pathless = |problem: &Problem| Problem { path: FieldPath::default(), ..problem.clone() };
    let (of_people, others): (Vec<&Problem>, Vec<&Problem>) =
        site.warnings().iter().partition(|problem| problem.path.to_string().contains("crowds"));
    let for_all = of_people.first().map(|first| Problem {
        message: format!("modelled people with a problem: {}; the first: {}", of_people.len(), first.message),
        ..pathless(first)
    });
    others.into_iter().map(pathless).chain(for_all).collect()
}

/// The floor that holds most of the tracks.
fn main_floor(tracks: &Tracks, site: &Site, warnings: &mut Vec<Problem>) -> Result<FloorId, InputError> {
    let samples = || tracks.people.iter().flat_map(Track::samples);
    let probes: Vec<&Sample> = samples().step_by(samples().count().div_ceil(PROBES).max(1)).collect();
    let share_held = |floor: FloorId| {
        let is_held = |sample: &&&Sample| {
            let at = site.to_plan(sample.position);
            site.layer(layer_under(sample, site, floor.into())).region.closest_point(at).distance(at) <= LEANING_M
        };
        probes.iter().filter(is_held).count() as f32 / probes.len() as f32
    };
    let shares = site.floors().iter().rev().map(|floor| (floor.id, share_held(floor.id)));
    let (floor, share) = shares.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let off_the_floor = format!("{:.0} % of the measured points are off the scene's floor", 100.0 * (1.0 - share));
    if share < SHARE_ON_THE_FLOOR {
        let span = |(least, greatest): (DVec2, DVec2)| {
            format!("x = {:.1} to {:.1}, y = {:.1} to {:.1}", least.x, greatest.x, least.y, greatest.y)
        };
        let plan = span((site.to_scene(site.bounds().min), site.to_scene(site.bounds().max)));
        let help = format!(
            "the tracks span {}, and the scene {plan}; use the same origin and unit, or leave the scene out",
            span(tracks.corners())
        );
        let message = format!("the tracks do not fit the scene: {off_the_floor}");
        return Err(InputError::refusal(message, help));
    }
    warnings.extend((share < SHARE_THAT_NEEDS_NO_WORD).then(|| warning(off_the_floor)));
    Ok(floor)
}

fn unfinished(tracks: &[PlacedTrack]) -> impl Iterator<Item = Problem> {
    let lost = tracks.iter().filter(|placed| matches!(placed.end_of_track, TrackEnd::Lost(Some(_)))).count();
    let inside = tracks.iter().filter(|placed| placed.end_of_track == TrackEnd::StillInside).count();
    [
        (lost, "tracks that end far from any exit were counted at the nearest"),
        (inside, "people who are still inside when the recording stops"),
    ]
    .into_iter()
    .filter(|(count, _)| *count > 0)
    .map(|(count, what)| warning(format!("{what}: {count}")))
}

/// The site's scene, with a crowd of one for each walk in place of its own people.
fn peopled(site: &Site, tracks: &[PlacedTrack], warnings: &mut Vec<Problem>) -> Scene {
    fn empty(parts: &mut [Part]) {
        for part in parts {
            part.crowds.clear();
            empty(&mut part.parts);
        }
    }
    let mut scene = Scene { people: None, ..site.scene().clone() };
    let mut moved = 0;
    for (floor, built) in scene.floors.iter_mut().zip(site.floors()) {
        empty(&mut floor.parts);
        let ground = site.layer(built.id.into());
        let clear_ground = LazyCell::new(|| ground.region.grown(-f64::from(CLEARANCE_M)));
        let crowd = |placed: &PlacedTrack| {
            let Sample { time_s, position, .. } = placed.track.first();
            let at = site.to_plan(position);
            let is_clear = ground.region.contains(at) && ground.walls.clearance(at, CLEARANCE_M) >= CLEARANCE_M;
            moved += usize::from(!is_clear);
            let start = if is_clear { position } else { site.to_scene(clear_ground.closest_point(at)) };
            let like = likeness(site, built.id, at);
            Crowd {
                name: format!("Track {}", placed.track.id()),
                at: vec![start.to_array().into()],
                enter_at: time_s,
                exit: if let TrackEnd::Left(exit) = placed.end_of_track {
                    Some(site.exit(exit).name.clone())
                } else {
                    like.exit
                },
                ..like
            }
        };
        floor.crowds = tracks.iter().filter(|placed| placed.floor == built.id).map(crowd).collect();
    }
    let message = || format!("modelled people who start a little aside, to be clear of a wall: {moved}");
    warnings.extend((moved > 0).then(|| warning(message())));
    scene
}

/// What the scene says of the people who start nearest to a point.
fn likeness(site: &Site, floor: FloorId, at: Vec2) -> Crowd {
    let distance_m = |crowd: &CrowdSite| match &crowd.start {
        StartPlaces::Points(points) => points.iter().map(|point| point.distance(at)).fold(f32::MAX, f32::min),
        StartPlaces::Area(area) => area.region.closest_point(at).distance(at),
    };
    let crowds = site.crowds().iter().filter(|crowd| crowd.description.role != Role::Responder);
    crowds.min_by_key(|crowd| (crowd.floor != floor, distance_m(crowd).to_bits())).map_or_else(
        Crowd::default,
        |crowd| Crowd {
            count: None,
            group: None,
            group_size: None,
            enter_rate: None,
            direction: crowd.direction.map(|direction| direction.as_dvec2().to_array().into()),
            ..crowd.description.clone()
        },
    )
}
