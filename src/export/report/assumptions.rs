//! What any result for a scene rests on, in sentences.

use std::collections::BTreeSet;

use crate::export::counted;
use crate::scene::{Belt, Distribution, Lift, LiftUsers, Model, News, Preset, ResolvedProfile, Routing, SmokeModel};
use crate::sim::{ExitSite, FloorSite, HEAD_HEIGHT_M, Site, StairSite};

/// A longer list of exits or profiles would bury the rest.
const MOST_NAMED: usize = 12;

pub(super) fn scene_assumptions(site: &Site) -> Vec<String> {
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
        News::ForgottenCircle { speed } => format!("spreads in a circle at {speed} m/s, and is forgotten outside it"),
        News::WordOfMouth { range } => format!("goes by word of mouth, {range} m at a time"),
    };
    let (speed, size) = (scene.factors.speed, scene.factors.size);
    let crowds = || site.crowds().iter().map(|crowd| &crowd.description);
    let escalators: Vec<String> = site.stairs().iter().filter_map(escalator_in_words).collect();
    let sentences = [
        Some(format!("People move by the {} model{preset}.", scene.model.flag_name())),
        people_in_words(site),
        (scene.factors != Default::default())
            .then(|| format!("Their speeds are then multiplied by {speed}, and their sizes by {size}.")),
        Some(format!("Unless an exit is assigned to them, they make for {routing}. News of a closure {news}.")),
        Some(format!("The exits are: {}.", listed(site.exits().iter().map(exit_in_words).collect()))),
        (scene.alarm > 0.0 && site.building().incidents.detectors.is_empty())
            .then(|| format!("Times include the {} s before the alarm sounds.", scene.alarm)),
        (!site.lifts().is_empty()).then(|| {
            let lifts = site.lifts().iter().map(|lift| lift_in_words(lift.lift())).collect();
            format!("These lifts are used until smoke or a hazard reaches one of their landings: {}.", listed(lifts))
        }),
        (!escalators.is_empty()).then(|| format!("The escalators are: {}.", listed(escalators))),
        crowds().any(|crowd| crowd.evacuation_chairs).then(|| {
            "Staff take wheelchair users out in evacuation chairs, and wait at their posts while one may yet need them. They do not come back once they have left."
                .to_owned()
        }),
        crowds()
            .any(|crowd| scene.excitement.reaches(crowd))
            .then(|| format!("Excitement raises the desired speed, up to {} times.", scene.excitement.speed_factor)),
        (scene.helping.share > 0.0).then(|| {
            format!("{:.0} % of people help someone slower, who then goes faster.", 100.0 * scene.helping.share)
        }),
        (site.last_alarm_s() > site.alarm_s())
            .then(|| format!("The alarm is phased by floor, over {} s.", site.last_alarm_s() - site.alarm_s())),
        scene.heel.iter().map(|(_, degrees)| degrees.abs()).reduce(f64::max).map(|degrees| {
            format!(
                "The ship heels by up to {degrees} degrees. What that does to people rests on very few measurements."
            )
        }),
        (!scene.crush.injuries).then(|| "Nobody is injured by a crush, however high the pressure.".to_owned()),
    ];
    sentences.into_iter().flatten().chain(fire_in_words(site)).collect()
}

fn fire_in_words(site: &Site) -> Vec<String> {
    let (building, fire) = (site.building(), &site.scene().fire);
    let incidents = &building.incidents;
    if incidents.fires.is_empty() && incidents.smoke.is_empty() && site.fds().is_none() {
        return vec!["The scene has no fire or smoke.".to_owned()];
    }
    let model = fire.smoke_model().filter(|_| !incidents.fires.is_empty());
    let has_a_layer = model == Some(SmokeModel::HotLayer);
    let areas = |what: &str, area_m2: &dyn Fn(&FloorSite) -> f64| {
        let floors = site.floors().iter().filter(|_| has_a_layer).map(|floor| (area_m2(floor), &floor.name));
        let floors: Vec<String> =
            floors.filter(|it| it.0 > 0.0).map(|(m2, name)| format!("{m2:.0} m² of {name}")).collect();
        (!floors.is_empty()).then(|| format!("{what}: {}.", listed(floors)))
    };
    let heights = site.floors().iter().map(|floor| format!("{} m on {}", floor.height_m, floor.name));
    let protection = [
        counted(incidents.detectors.len(), "detector", "detectors"),
        counted(incidents.sprinklers.len(), "area under sprinklers", "areas under sprinklers"),
        counted(incidents.vents.len(), "smoke vent", "smoke vents"),
    ];
    let sentences = [
        site.fds().map(|results| results.in_words() + " Doors, vents and sprinklers of the scene do not change them."),
        model.map(|model| match model {
            SmokeModel::HotLayer => format!(
                "Smoke forms a hot layer over clear air at {} °C. This is a zone model, not fluid dynamics: it has no wind, \
                 no stack effect, no ventilation and no breaking windows, and cold smoke does not sink. Linings have an \
                 effusivity of {} W √s / (m² K), and the floor flashes over under {} °C.",
                fire.ambient, fire.lining, fire.flashover
            ),
            SmokeModel::WellMixed => "Smoke is well mixed and only diffuses. It has no temperature. That is a teaching model.".to_owned(),
        }),
        model.map(|_| {
            format!(
                "The floor carries {} MJ/m² of fuel, of {} MJ/kg, which yields {} kg/kg of soot and {} of carbon monoxide. \
                 Other poisons and irritants are left out.",
                fire.fuel, fire.heat_of_combustion, fire.soot_yield, fire.co_yield
            )
        }),
        model.map(|_| format!("Ceilings are at {}.", listed(heights.collect()))),
        has_a_layer.then(|| "An exit's door stands open to the air while the exit is open. A shut door leaks, and never burns through.".to_owned()),
        areas("Open to the sky", &|floor| building.open_air(floor.id, site.theme()).area_m2()),
        areas("Open to the floor below", &|floor| building.voids(floor.id).area_m2()),
        (!incidents.smoke.is_empty()).then(|| format!("The scene sets the smoke of {}.", counted(incidents.smoke.len(), "area", "areas"))),
        Some(format!("The building has {}.", protection.join(", "))),
        Some(format!(
            "A place is untenable once, {HEAD_HEIGHT_M} m above a tenth of its floor, one sees under 10 m (5 m in a room of up \
             to 50 m²), or radiation reaches 2.5 kW/m², or someone who had stayed there would have an FED of 0.3."
        )),
    ];
    sentences.into_iter().flatten().collect()
}

fn people_in_words(site: &Site) -> Option<String> {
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

fn exit_in_words(exit: &ExitSite) -> String {
    let limits = [
        exit.capacity.map(|seats| counted(seats as usize, "seat", "seats")),
        exit.boarding_rate_per_s.map(|rate| format!("{rate} a second")),
        (exit.opens_s > 0.0).then(|| format!("opens at {} s", exit.opens_s)),
        exit.closes_s.map(|closes_s| format!("closes at {closes_s} s")),
    ];
    let limits: Vec<String> = limits.into_iter().flatten().collect();
    if limits.is_empty() { exit.name.clone() } else { format!("{} ({})", exit.name, limits.join(", ")) }
}

fn lift_in_words(lift: &Lift) -> String {
    let users = if lift.takes == LiftUsers::Wheelchairs { ", for wheelchair users only" } else { "" };
    let fails = lift.fails.map(|fails_s| format!(", fails at {fails_s} s")).unwrap_or_default();
    format!("{} (holds {}, {} m/s{users}{fails})", lift.name, lift.capacity, lift.speed)
}

fn escalator_in_words(stair: &StairSite) -> Option<String> {
    let Belt { is_upward, speed_m_s, stops_s } = stair.belt?;
    let stops = stops_s.map(|stops_s| format!(", stops at {stops_s} s")).unwrap_or_default();
    Some(format!("{} ({} at {speed_m_s} m/s{stops})", stair.name, if is_upward { "up" } else { "down" }))
}

fn listed(items: Vec<String>) -> String {
    match items.len() {
        0 => "none".to_owned(),
        1..=MOST_NAMED => items.join(", "),
        all => format!("{} and {} more", items[..MOST_NAMED].join(", "), all - MOST_NAMED),
    }
}
