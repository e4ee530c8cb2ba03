//! What any result for a scene rests on, in sentences.

use std::collections::BTreeSet;

use super::counted;
use crate::scene::{Distribution, Model, News, Preset, ResolvedProfile, Routing};
use crate::sim::{ExitSite, Site};

/// A longer list of exits or profiles would bury the rest.
const MOST_NAMED: usize = 12;

pub(super) fn of(site: &Site) -> Vec<String> {
    let scene = site.scene();
    let preset = match (scene.model, scene.social_force.preset.in_effect()) {
        (Model::SocialForce, preset) | (_, preset @ Preset::Regulatory) => {
            format!(", with the {preset:?} preset").to_lowercase()
        }
        _ => String::new(),
    };
    let routing = match scene.routing {
        Routing::Nearest => "the nearest exit that they know",
        Routing::Quickest => "the exit that promises to be quickest, of those that they know",
    };
    let news = match scene.news {
        News::Instant => "reaches everyone at once".to_owned(),
        News::Circle { speed } => format!("spreads in a circle at {speed} m/s"),
        News::WordOfMouth { range } => format!("goes by word of mouth, {range} m at a time"),
    };
    let has_fire = scene.floors.iter().any(|floor| !(floor.fires.is_empty() && floor.smoke.is_empty()));
    let sentences = [
        Some(format!("People move by the {} model{preset}.", scene.model.flag_name())),
        people(site),
        (scene.factors != Default::default()).then(|| {
            format!(
                "Their speeds are then multiplied by {}, and their sizes by {}.",
                scene.factors.speed, scene.factors.size
            )
        }),
        Some(format!("Unless an exit is assigned to them, they make for {routing}. News of a closure {news}.")),
        Some(format!("The exits are: {}.", listed(site.exits().iter().map(exit).collect()))),
        (scene.alarm > 0.0).then(|| format!("Times include the {} s before the alarm sounds.", scene.alarm)),
        Some(match has_fire {
            true => "Fire and smoke follow a simple model, which is not fluid dynamics.".to_owned(),
            false => "There is no fire or smoke.".to_owned(),
        }),
        (!scene.crush.injuries).then(|| "Nobody is injured by a crush, however high the pressure.".to_owned()),
    ];
    sentences.into_iter().flatten().collect()
}

fn people(site: &Site) -> Option<String> {
    let kinds = || site.crowds().iter().flat_map(|crowd| &crowd.kinds);
    let span = |field: fn(&ResolvedProfile) -> Distribution, decimals: usize| {
        let least = kinds().map(|kind| *field(kind).support().start()).reduce(f32::min)?.max(0.0);
        let greatest = kinds().map(|kind| *field(kind).support().end()).reduce(f32::max)?;
        let from = if least < greatest { format!("{least:.decimals$} to ") } else { String::new() };
        Some(format!("{from}{greatest:.decimals$}"))
    };
    let delay = match span(|kind| kind.delay, 0)?.as_str() {
        "0" => "at once, with no pre-movement time".to_owned(),
        seconds => format!("{seconds} s after the alarm"),
    };
    let names: BTreeSet<String> = kinds().map(|kind| kind.name.clone()).collect();
    let (names, speed) = (listed(names.into_iter().collect()), span(|kind| kind.speed, 2)?);
    Some(format!("Their profiles are: {names}. They wish to walk at {speed} m/s, and set off {delay}."))
}

fn exit(exit: &ExitSite) -> String {
    let limits = [
        exit.capacity.map(|seats| counted(seats as usize, "seat", "seats")),
        exit.boarding_rate_per_s.map(|rate| format!("{rate} a second")),
        (exit.opens_s > 0.0).then(|| format!("opens at {} s", exit.opens_s)),
        exit.closes_s.map(|closes_s| format!("closes at {closes_s} s")),
    ];
    let limits: Vec<String> = limits.into_iter().flatten().collect();
    if limits.is_empty() { exit.name.clone() } else { format!("{} ({})", exit.name, limits.join(", ")) }
}

fn listed(items: Vec<String>) -> String {
    match items.len() {
        0 => "none".to_owned(),
        1..=MOST_NAMED => items.join(", "),
        all => format!("{} and {} more", items[..MOST_NAMED].join(", "), all - MOST_NAMED),
    }
}
