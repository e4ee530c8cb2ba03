//! Each parameter's name, unit, meaning and useful range, but for those of the movement models.

use super::form::{About, Form, NO_OR_YES, Restart, STEP, about, fixed};
use super::models::{disc, floor_field, flow, panic, social_force};
use crate::scene::{
    Crush, Excitement, Factors, FireParameters, Helping, Model, News, Routing, Scene, SmokeModel, Tuning, Wayfinding,
};

/// `given` is the same section with the values to reset to, and `scene` is that of the run as it stands.
pub(super) fn show(form: &mut impl Form, section: &mut Tuning, given: Tuning, scene: &Scene) {
    match (section, given) {
        (Tuning::Factors(now), Tuning::Factors(given)) => factors(form, now, given, scene),
        (Tuning::SocialForce(now), Tuning::SocialForce(given)) => social_force(form, now, given),
        (Tuning::Panic(now), Tuning::Panic(given)) => panic(form, now, given),
        (Tuning::FloorField(now), Tuning::FloorField(given)) => floor_field(form, now, given),
        (Tuning::Disc(now), Tuning::Disc(given)) => disc(form, now, given),
        (Tuning::Flow(now), Tuning::Flow(given)) => flow(form, now, given),
        (Tuning::TimeStep(now), Tuning::TimeStep(given)) => form.number(now, given, 0.002..=0.1, STEP),
        (Tuning::Routing(now), Tuning::Routing(given)) => routing(form, now, given),
        (Tuning::News(now), Tuning::News(given)) => news(form, now, given),
        (Tuning::Wayfinding(now), Tuning::Wayfinding(given)) => wayfinding(form, now, given),
        (Tuning::Excitement(now), Tuning::Excitement(given)) => excitement(form, now, given),
        (Tuning::Helping(now), Tuning::Helping(given)) => helping(form, now, given),
        (Tuning::Crush(now), Tuning::Crush(given)) => crush(form, now, given),
        (Tuning::Fire(now), Tuning::Fire(given)) => fire(form, now, given),
        _ => unreachable!("a run keeps its model, and so its sections"),
    }
}

fn factors(form: &mut impl Form, now: &mut Factors, given: Factors, scene: &Scene) {
    form.heading("People");
    let (restart, meaning) = match scene.model {
        Model::FloorField => (Restart::AboveTheStart, "On everyone's own speed."),
        Model::Flow if !scene.flow.walking_time => (Restart::Never, "Counts here only with the walking time, below."),
        _ => (Restart::Never, "On everyone's own speed. Higher is more hurry."),
    };
    form.number(&mut now.speed, given.speed, 0.25..=6.0, About { restart, ..about("Desired speed", "times", meaning) });
    let meaning = match scene.model {
        Model::FloorField | Model::Flow => "On everyone's radius. Here it only decides which gaps they fit.",
        _ => "On everyone's radius.",
    };
    let size = About { restart: Restart::AboveTheStart, ..about("Body size", "times", meaning) };
    form.number(&mut now.size, given.size, 0.5..=1.5, size);
}

fn news(form: &mut impl Form, now: &mut News, given: News) {
    form.heading("News of closures and fires");
    let (mut usual_speed, mut usual_range) = (1.0, 2.0);
    match given {
        News::Instant => {}
        News::Circle { speed } | News::ForgottenCircle { speed } => usual_speed = speed,
        News::WordOfMouth { range } => usual_range = range,
    }
    let as_it_stands = |way: News| if std::mem::discriminant(&way) == std::mem::discriminant(now) { *now } else { way };
    let ways = [
        (News::Instant, "At once"),
        (as_it_stands(News::Circle { speed: usual_speed }), "In a circle"),
        (as_it_stands(News::ForgottenCircle { speed: usual_speed }), "Forgotten outside it"),
        (as_it_stands(News::WordOfMouth { range: usual_range }), "By mouth"),
    ];
    form.choice(now, given, &ways, about("Spreads", "", "Whoever comes up to a closed exit sees it anyway."));
    match now {
        News::Instant => {}
        News::Circle { speed } | News::ForgottenCircle { speed } => {
            form.number(
                speed,
                usual_speed,
                0.05..=20.0,
                about("Speed", "m/s", "How fast it grows, through walls too."),
            );
        }
        News::WordOfMouth { range } => {
            form.number(range, usual_range, 0.5..=20.0, about("Range", "m", "How far a voice carries."));
        }
    }
}

fn excitement(form: &mut impl Form, now: &mut Excitement, given: Excitement) {
    form.heading("Excitement");
    form.number(
        &mut now.spread,
        given.spread,
        0.0..=2.0,
        fixed("Spread", "/s", "How fast it passes on. At 0 it does not."),
    );
    form.number(&mut now.range, given.range, 0.5..=10.0, about("Range", "m", "How far it is seen."));
    let calming = about("Calming time", "s", "How long it lasts.");
    form.number(&mut now.calming_time, given.calming_time, 1.0..=300.0, calming);
    let hurry = about("Hurry", "times", "On the desired speed of someone who is fully excited.");
    form.number(&mut now.speed_factor, given.speed_factor, 1.0..=6.0, hurry);
}

fn helping(form: &mut impl Form, now: &mut Helping, given: Helping) {
    form.heading("Helping");
    form.number(
        &mut now.share,
        given.share,
        0.0..=1.0,
        about("Helpers", "", "The share who would take someone's arm."),
    );
    let slower = about("Slower than", "", "They help someone with under this share of their speed.");
    form.number(&mut now.slower_than, given.slower_than, 0.0..=1.0, slower);
    form.number(
        &mut now.gain,
        given.gain,
        0.0..=1.0,
        about("Gain", "", "The share of the difference that this makes up."),
    );
}

fn fire(form: &mut impl Form, now: &mut FireParameters, given: FireParameters) {
    form.heading("Fire and smoke");
    let models = [(SmokeModel::HotLayer, "Hot layer"), (SmokeModel::WellMixed, "Well mixed")];
    form.choice(&mut now.model, given.model, &models, fixed("Smoke", "", "Whether it gathers under the ceiling."));
    form.number(&mut now.ambient, given.ambient, -20.0..=40.0, fixed("Ambient", "°C", "The air before the fire."));
    let mut number =
        |now: &mut f64, given, range, name, unit, meaning| form.number(now, given, range, about(name, unit, meaning));
    number(&mut now.peak_output, given.peak_output, 100.0..=1e5, "Peak output", "kW", "No fire grows past this.");
    number(&mut now.fuel, given.fuel, 1.0..=3000.0, "Fuel", "MJ/m²", "The mean fuel on the floor.");
    number(&mut now.unevenness, given.unevenness, 0.0..=0.95, "Unevenness", "", "By what share the fuel varies.");
    number(
        &mut now.burning_rate,
        given.burning_rate,
        50.0..=3000.0,
        "Burning rate",
        "kW/m²",
        "The most that floor gives off.",
    );
    number(&mut now.ignition, given.ignition, 1.0..=200.0, "Ignition", "kW/m²", "Floor beside flames catches at this.");
    number(
        &mut now.flashover,
        given.flashover,
        400.0..=1200.0,
        "Flashover",
        "°C",
        "Under such a layer all floor catches.",
    );
    number(
        &mut now.lining,
        given.lining,
        50.0..=3000.0,
        "Lining",
        "",
        "Its effusivity: plasterboard 350, concrete 1,800.",
    );
    let heat = "The higher, the less smoke for the same heat.";
    number(&mut now.heat_of_combustion, given.heat_of_combustion, 5.0..=50.0, "Heat of combustion", "MJ/kg", heat);
    number(
        &mut now.soot_yield,
        given.soot_yield,
        0.0..=0.25,
        "Soot yield",
        "kg/kg",
        "How thick all smoke is, old too.",
    );
    number(&mut now.co_yield, given.co_yield, 0.0..=0.25, "CO yield", "kg/kg", "How poisonous it is.");
    number(
        &mut now.smoke.alpha,
        given.smoke.alpha,
        0.0..=20.0,
        "Smoke diffusion",
        "m²/s",
        "How fast well-mixed smoke spreads.",
    );
    number(
        &mut now.smoke.beta,
        given.smoke.beta,
        0.0..=0.1,
        "Smoke fading",
        "per s",
        "The share of well-mixed smoke that is lost.",
    );
    number(&mut now.draught, given.draught, 0.0..=5.0, "Draught", "m/s", "How fast well-mixed smoke climbs a stair.");
    number(
        &mut now.exposure.alpha,
        given.exposure.alpha,
        0.0..=10.0,
        "Heat diffusion",
        "m²/s",
        "How fast heat spreads.",
    );
    number(&mut now.exposure.beta, given.exposure.beta, 0.0..=2.0, "Heat fading", "per s", "The share that is lost.");
    form.number(
        &mut now.berth,
        given.berth,
        0.0..=10.0,
        about("Berth", "m", "People keep this far from flames if they can."),
    );
}

fn routing(form: &mut impl Form, now: &mut Routing, given: Routing) {
    form.heading("Choosing an exit");
    let choices = [(Routing::Nearest, "Nearest"), (Routing::Quickest, "Quickest")];
    form.choice(now, given, &choices, about("Routing", "", "Whether people reckon with the queue at an exit."));
}

fn wayfinding(form: &mut impl Form, now: &mut Wayfinding, given: Wayfinding) {
    form.heading("Learning of exits");
    form.number(
        &mut now.sign_range,
        given.sign_range,
        0.0..=50.0,
        about("Sign range", "m", "A sign can be made out from this far."),
    );
    form.number(
        &mut now.notice_chance,
        given.notice_chance,
        0.0..=1.0,
        about("Notice chance", "per s", "The chance of noticing a sign that is in sight."),
    );
    form.number(
        &mut now.talking_range,
        given.talking_range,
        0.5..=10.0,
        about("Talking range", "m", "Staff tell, and people follow, those this near."),
    );
}

fn crush(form: &mut impl Form, now: &mut Crush, given: Crush) {
    form.heading("Crush");
    form.choice(
        &mut now.injuries,
        given.injuries,
        NO_OR_YES,
        about("Injuries", "", "Whether pressure makes people fall."),
    );
    form.number(
        &mut now.pressure,
        given.pressure,
        100.0..=5000.0,
        about("Pressure", "N/m", "The pressure that does so."),
    );
    form.number(
        &mut now.averaging_time,
        given.averaging_time,
        0.0..=10.0,
        about("Averaging time", "s", "Pressure is averaged over this time."),
    );
}
