//! The flags that choose a variant of one of a scene's enums. Those are public, and so know nothing of clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::scene::{Fitness, Model};

pub(super) fn model() -> impl TypedValueParser<Value = Model> {
    let help = |model| match model {
        Model::SocialForce => "Social force for ordinary walking",
        Model::Panic => "Social force with the published constants for a crush",
        Model::FloorField => "Floor field, on cells of 0.5 m",
        Model::Disc => "Hard discs that step, and pick the exits that they see",
        Model::Flow => "Graph flow: the crowd as a fluid in nodes of 1.5 m",
    };
    one_of(Model::ALL.map(|model| (model, PossibleValue::new(model.flag_name()).help(help(model)))))
}

pub(super) fn fitness() -> impl TypedValueParser<Value = Fitness> {
    let round = |name, letters: [&'static str; 2], help| PossibleValue::new(name).aliases(letters).help(help);
    one_of([
        (
            Fitness::Balanced,
            round("balanced", ["a", "A"], "Round A: half of doors / slots, plus half of time / time with one door"),
        ),
        (Fitness::Time, round("time", ["b", "B"], "Round B: the time")),
        (Fitness::TimeAndDoors, round("time-and-doors", ["c", "C"], "Round C: the time, plus a cost for each door")),
    ])
}

#[cfg(feature = "view")]
pub(super) fn arrangement() -> impl TypedValueParser<Value = crate::scene::Arrangement> {
    use crate::scene::Arrangement::{Apart, CutAway, One, Stacked};
    one_of([
        (Apart, PossibleValue::new("apart").help("Pulled apart, so that every floor shows")),
        (Stacked, PossibleValue::new("stacked").help("As built, from outside")),
        (CutAway, PossibleValue::new("cut-away").help("Stacked, without the floors above the chosen one")),
        (One, PossibleValue::new("one").help("The chosen floor alone")),
    ])
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(T, PossibleValue); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.clone().map(|(_, spelling)| spelling)).map(move |typed| {
        let chosen = choices.iter().find(|(_, spelling)| spelling.matches(&typed, false));
        chosen.expect("clap lets only these through").0
    })
}
