//! Exits, start areas and waypoints, with the labels and journeys that tie them together.

use bevy::math::Vec2;

use super::areas::NamedArea;
use super::{Annotation, Geometry, Primitive};
use crate::geometry::{Bounds, BoxTree};
use crate::import::ImportReport;
use crate::import::datum::Datum;
use crate::import::names::UniqueNames;
use crate::scene::{Crowd, Distribution, Exit, Floor, InputError, MOST_PEOPLE, Place, PlaceKind, Stop};

/// A journey's corner may miss its area by this much.
const NEAR_M: f32 = 0.5;

pub(super) struct Markers {
    pub exits: AreaIndex,
    pub starts: AreaIndex,
    pub waypoints: AreaIndex,
}

/// Areas that can be found by a point.
pub(super) struct AreaIndex {
    areas: Vec<NamedArea>,
    tree: BoxTree,
}

impl AreaIndex {
    pub fn new(mut areas: Vec<NamedArea>, kind: &'static str) -> Self {
        let mut names = UniqueNames::default();
        areas.iter_mut().for_each(|area| area.name = names.fresh(&area.name, kind));
        Self { tree: BoxTree::new(areas.iter().map(|area| area.region.bounds())), areas }
    }

    fn find(&self, at: Vec2, within_m: f32) -> Option<usize> {
        let distance_m = |index: usize| self.areas[index].region.closest_point(at).distance(at);
        let near = self.tree.overlapping(Bounds::around([at]).grown(within_m)).into_iter();
        near.min_by(|&a, &b| distance_m(a).total_cmp(&distance_m(b))).filter(|&index| distance_m(index) <= within_m)
    }
}

impl Markers {
    pub fn put_on(&self, floor: &mut Floor) {
        let parts = |area: &NamedArea| (area.name.clone(), area.shape.clone());
        floor.exits = self.exits.areas.iter().map(parts).map(|(name, area)| Exit::new(name, area)).collect();
        let crowd = |(name, area)| Crowd { name, area: Some(area), ..Crowd::default() };
        floor.crowds = self.starts.areas.iter().map(parts).map(crowd).collect();
        let place = |(name, area)| Place::new(name, area, PlaceKind::Station);
        floor.places = self.waypoints.areas.iter().map(parts).map(place).collect();
    }

    pub fn read_labels(
        &self,
        labels: &[Annotation],
        crowds: &mut [Crowd],
        datum: Datum,
        report: &mut ImportReport,
    ) -> Result<(), InputError> {
        for label in labels {
            let mut is_used = false;
            if let Some(start) = self.starts.find(datum.local(label.at), NEAR_M) {
                for (key, value) in label.text.lines().filter_map(|line| line.split_once(['=', ':'])) {
                    is_used |= set(&mut crowds[start], &key.trim().to_lowercase(), value.trim())?;
                }
            }
            report.skip("texts", usize::from(!is_used));
        }
        Ok(())
    }

    /// A start area follows the first journey that begins or ends in it.
    pub fn follow_journeys(
        &self,
        journeys: &[&Primitive],
        crowds: &mut [Crowd],
        datum: Datum,
        report: &mut ImportReport,
    ) {
        for journey in journeys {
            let mut corners: Vec<Vec2> = match &journey.geometry {
                Geometry::Line(points) | Geometry::Outline(points) => {
                    points.iter().map(|&at| datum.local(at)).collect()
                }
                Geometry::Area(_) | Geometry::Circle(..) => Vec::new(),
            };
            let ends = |corners: &[Vec2]| {
                self.starts.find(*corners.first()?, NEAR_M).zip(self.exits.find(*corners.last()?, NEAR_M))
            };
            if ends(&corners).is_none() {
                corners.reverse();
            }
            let Some((start, exit)) = ends(&corners) else {
                report.skip("journeys that do not lead from a start area to an exit", 1);
                continue;
            };
            let crowd = &mut crowds[start];
            if crowd.exit.is_some() {
                report.skip("further journeys from a start area that has one", 1);
                continue;
            }
            let mut stops: Vec<usize> = corners.iter().filter_map(|&at| self.waypoints.find(at, NEAR_M)).collect();
            stops.dedup();
            let stop = |index: usize| Stop { place: self.waypoints.areas[index].name.clone(), wait: None, until: 0.0 };
            crowd.itinerary = stops.into_iter().map(stop).collect();
            crowd.exit = Some(self.exits.areas[exit].name.clone());
        }
    }
}

/// Whether the key is known.
fn set(crowd: &mut Crowd, key: &str, value: &str) -> Result<bool, InputError> {
    let refuse = |expected: &str| InputError::plain(format!("the label `{key}={value}` should give {expected}"));
    let measure = || {
        let number = value.replace(',', ".").parse::<f32>().ok().filter(|number| number.is_finite());
        number.map(Distribution::Fixed).ok_or_else(|| refuse("a number"))
    };
    match key {
        "number" | "people" => {
            let count = value.parse().ok().filter(|&count| count <= MOST_PEOPLE);
            crowd.count =
                Some(count.ok_or_else(|| refuse(&format!("a whole number up to the limit of {MOST_PEOPLE}")))?);
        }
        "radius" => crowd.radius = Some(measure()?),
        "v0" | "speed" => crowd.speed = Some(measure()?),
        _ => return Ok(false),
    }
    Ok(true)
}
