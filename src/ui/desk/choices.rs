//! Carries what was chosen in the model's panel over a move of a lesson's slider.

use serde_json::Value;

use crate::scene::{Scene, Tuning};

/// The lesson's scene `after` the move, with the model and the parameters in which `chosen` differs from the lesson's
/// scene `before` it. Where the move changes the same field, it has the last word.
pub(super) fn carried_over(mut before: Scene, mut chosen: Scene, mut after: Scene) -> Scene {
    let model = if after.model == before.model { chosen.model } else { after.model };
    let [before, chosen, sections] = [&mut before, &mut chosen, &mut after].map(|scene| {
        scene.model = model;
        Tuning::all_of(scene)
    });
    for ((before, chosen), section) in before.into_iter().zip(chosen).zip(sections) {
        if chosen != before {
            after =
                merged_section([before, chosen, section]).and_then(|new| new.applied_to(&after).ok()).unwrap_or(after);
        }
    }
    after
}

fn merged_section(versions: [Tuning; 3]) -> Option<Tuning> {
    let [before, chosen, after] = versions.map(|section| serde_json::to_value(section).ok());
    serde_json::from_value(merged(&before?, &chosen?, after?)).ok()
}

fn merged(before: &Value, chosen: &Value, after: Value) -> Value {
    match after {
        _ if after == *before => chosen.clone(),
        Value::Object(fields) => {
            let merge = |(name, after): (String, Value)| {
                let value = merged(&before[&name], &chosen[&name], after);
                (name, value)
            };
            Value::Object(fields.into_iter().map(merge).collect())
        }
        after => after,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Floor, Model, Shape};

    #[test]
    fn a_slider_overrules_only_the_fields_that_it_changes() {
        let before = Scene::new(vec![Floor { walkable: vec![Shape::Rect(0.0, 0.0, 5.0, 5.0)], ..Floor::default() }]);
        let (mut chosen, mut after) = (before.clone(), before.clone());
        (chosen.model, chosen.disc.radius) = (Model::Disc, 0.3);
        (chosen.factors.size, chosen.factors.speed) = (1.25, 0.5);
        (after.factors.speed, after.alarm) = (2.0, 7.0);

        let mut expected = chosen.clone();
        (expected.factors.speed, expected.alarm) = (2.0, 7.0);
        assert_eq!(carried_over(before.clone(), chosen.clone(), after.clone()), expected);
        assert_eq!(carried_over(before.clone(), before.clone(), after.clone()), after);
        after.model = Model::Flow;
        assert_eq!(carried_over(before, chosen, after).model, Model::Flow);
    }
}
