//! The things that a part stands for, each where its copy ends up.

use std::collections::HashMap;

use bevy::math::DAffine2;

use super::{Id, Kind, Thing};
use crate::scene::{Floor, Part};

/// A part with more is refused when the scene is checked, and must not hold up the window until then.
const MOST_COPIES: usize = 200_000;

/// A thing on the plan.
pub struct Placed {
    /// Where it is written: an item of the floor, and then of each part within that.
    pub trail: Vec<Id>,
    pub thing: Thing,
}

/// Its includes must have been read in. Copies are numbered as they are in a run.
pub fn unfold(id: Id, part: &Part) -> Vec<Placed> {
    let mut all = Vec::new();
    add(part, &[id], DAffine2::IDENTITY, &mut all, &mut { MOST_COPIES });
    let mut copies: HashMap<&[Id], Vec<&mut String>> = HashMap::new();
    for Placed { trail, thing } in all.iter_mut().filter(|placed| placed.thing.kind() != Kind::Crowd) {
        copies.entry(trail).or_default().extend(thing.name_mut().filter(|name| !name.is_empty()));
    }
    for names in copies.into_values().filter(|names| names.len() > 1) {
        names.into_iter().zip(1..).for_each(|(name, number)| *name = format!("{name} {number}"));
    }
    all
}

fn add(part: &Part, trail: &[Id], to_scene: DAffine2, all: &mut Vec<Placed>, allowance: &mut usize) {
    let own = own_items(part);
    let cost = (part.repeat as usize).saturating_mul(1 + Id::all_on(&own).count());
    let Some(rest) = allowance.checked_sub(cost) else { return };
    *allowance = rest;
    for copy in part.copies() {
        let (to_scene, then) = (to_scene * copy, |id| [trail, &[id]].concat());
        let place = |id: Id| Some(Placed { trail: then(id), thing: id.thing_on(&own)?.moved(to_scene) });
        all.extend(Id::all_on(&own).filter_map(place));
        for (index, inner) in part.parts.iter().enumerate() {
            add(inner, &then(Kind::Part.at(index)), to_scene, all, allowance);
        }
    }
}

fn own_items(part: &Part) -> Floor {
    macro_rules! with_lists {
        ($($list:ident)*) => { Floor { $($list: part.$list.clone(),)* ..Floor::default() } };
    }
    with_lists!(walkable rooms walls doors obstacles furniture pictures zones exits crowds stairs places signs)
}

pub fn has_includes(part: &Part) -> bool {
    part.include.is_some() || part.parts.iter().any(has_includes)
}
