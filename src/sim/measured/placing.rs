//! A measured track, placed on a site.

use bevy::math::Vec2;

use super::track::{Sample, Track, Tracks};
use crate::sim::building::ExitSite;
use crate::sim::common::{ExitId, FloorId, LayerId};
use crate::sim::site::Site;

pub(crate) struct PlacedTrack {
    pub track: Track,
    /// Where it starts.
    pub floor: FloorId,
    /// When the person is gone: on entering the exit, or else at the end of the track.
    pub ends_s: f64,
    pub end_of_track: TrackEnd,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TrackEnd {
    Left(ExitId),
    /// The track ends far from any exit. This is the nearest, if there is one.
    Lost(Option<ExitId>),
    /// The recording stopped first.
    StillInside,
}

/// A track that ends this near to an exit has left by it.
const AT_AN_EXIT_M: f32 = 2.0;
const TOUCH_M: f32 = 0.05;
/// Measured heights may be a little below the ground.
const SINKING_M: f32 = 0.25;

/// The end of a recording.
#[derive(Clone, Copy)]
pub(crate) struct RecordingEnd {
    time_s: f64,
    /// Only one track lasts until then, so the recording may have stopped because that person left.
    is_for_one: bool,
}

impl RecordingEnd {
    pub fn of(tracks: &Tracks) -> Self {
        let time_s = tracks.duration_s();
        Self { time_s, is_for_one: tracks.people.iter().filter(|track| track.last().time_s == time_s).count() == 1 }
    }
}

impl PlacedTrack {
    /// `main_floor` is for tracks without heights.
    pub fn new(track: &Track, site: &Site, main_floor: FloorId, stop: RecordingEnd) -> Self {
        let floor_of = |sample: &Sample| site.layer(layer_under(sample, site, main_floor.into())).floor;
        let (end, last_floor) = (site.to_plan(track.last().position), floor_of(&track.last()));
        // Where the simulated leave, which for a door is a step past its area.
        let way_out = |exit: &ExitSite| &site.gate(exit.id.into()).target.area;
        let distance_m = |exit: &ExitSite| {
            exit.area.closest_point(end).distance(end).min(way_out(exit).closest_point(end).distance(end))
        };
        let entered_s = |exit: &ExitSite| {
            let bounds = way_out(exit).bounds();
            let is_in = |sample: &&Sample| {
                let at = site.to_plan(sample.position);
                bounds.contains(at) && way_out(exit).contains(at) && floor_of(sample) == exit.floor
            };
            // In a corridor that is walked both ways, people start in the exit of the others.
            track.samples().iter().skip_while(is_in).find(is_in).map(|sample| sample.time_s)
        };
        let mut exits: Vec<&ExitSite> = site.exits().iter().collect();
        exits.sort_by_cached_key(|exit| (exit.floor != last_floor, distance_m(exit).to_bits()));
        let is_reached = |exit: &&&ExitSite| {
            (exit.floor == last_floor && distance_m(exit) <= AT_AN_EXIT_M) || entered_s(exit).is_some()
        };
        let (end_of_track, left_s) = match exits.iter().find(is_reached) {
            // People stand in such an exit until it takes them.
            Some(exit) if exit.boarding_rate_per_s.is_some() || exit.opens_s > 0.0 => (TrackEnd::Left(exit.id), None),
            Some(exit) => (TrackEnd::Left(exit.id), entered_s(exit)),
            None => (TrackEnd::Lost(exits.first().map(|exit| exit.id)), None),
        };
        let ends_s = left_s.unwrap_or(track.last().time_s);
        // Whoever is still queueing at a door when the recording stops has not left by it.
        let stride_m =
            track.samples().iter().rev().nth(1).map_or(0.0, |before| before.position.distance(track.last().position));
        let reach_m = if stop.is_for_one { AT_AN_EXIT_M } else { stride_m as f32 + site.largest_radius_m() + TOUCH_M };
        let is_cut_off =
            left_s.is_none() && ends_s == stop.time_s && exits.first().is_none_or(|exit| distance_m(exit) > reach_m);
        let end_of_track = if is_cut_off { TrackEnd::StillInside } else { end_of_track };
        Self { track: track.clone(), floor: floor_of(&track.first()), ends_s, end_of_track }
    }

    pub fn exit(&self) -> Option<ExitId> {
        match self.end_of_track {
            TrackEnd::Left(exit) => Some(exit),
            TrackEnd::Lost(nearest) => nearest,
            TrackEnd::StillInside => None,
        }
    }
}

/// The highest ground under a sample, whose height may be that of the feet or of the head; failing that, `usual`.
pub(crate) fn layer_under(sample: &Sample, site: &Site, usual: LayerId) -> LayerId {
    let layers = &site.building().layers;
    let Some(height_m) = sample.height_m.filter(|_| layers.len() > 1) else { return usual };
    let at: Vec2 = site.to_plan(sample.position);
    let mut below: Vec<(LayerId, f32)> = ((0..).map(LayerId).zip(layers))
        .map(|(id, layer)| (id, layer.height_at(at)))
        .filter(|(_, ground_m)| *ground_m <= height_m + SINKING_M)
        .collect();
    below.sort_by(|(_, a_m), (_, b_m)| b_m.total_cmp(a_m));
    below.into_iter().map(|(id, _)| id).find(|&id| site.layer(id).region.contains(at)).unwrap_or(usual)
}
