//! Names that are not yet taken, and references that follow a new name.

use crate::scene::{Crowd, Floor, Part, Scene, Sign, Stair};

/// The name itself, or else it with the next free number in place of any that it has.
pub fn fresh(name: &str, taken: &[String]) -> String {
    let stem = name.rsplit_once(' ').filter(|(_, last)| last.parse::<u32>().is_ok()).map_or(name, |(stem, _)| stem);
    let numbered = (2..).map(|number: usize| format!("{stem} {number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}

/// Signs, crowds and stairs go on meaning the same exit, place or floor when that is given another name.
pub fn follow_renames(before: &Scene, after: &mut Scene) {
    let exits = |scene: &Scene| scene.floors.iter().flat_map(|on| &on.exits).map(|exit| exit.name.clone()).collect();
    let places = |scene: &Scene| scene.floors.iter().flat_map(|on| &on.places).map(|at| at.name.clone()).collect();
    let floors = |scene: &Scene| (0..scene.floors.len()).map(|floor| scene.floor_name(floor)).collect();
    let renames =
        [exits, places, floors].map(|names: fn(&Scene) -> Vec<String>| Rename::between(names(before), names(after)));
    for Floor { crowds, signs, stairs, parts, .. } in &mut after.floors {
        apply(&renames, crowds, signs, stairs, parts);
    }
}

struct Rename(Option<(String, String)>);

impl Rename {
    fn between(before: Vec<String>, after: Vec<String>) -> Self {
        let mut changed = before.iter().zip(&after).filter(|(old, new)| old != new);
        let only = changed.next().filter(|_| before.len() == after.len() && changed.next().is_none());
        Self(only.filter(|(old, _)| !after.contains(old)).map(|(old, new)| (old.clone(), new.clone())))
    }

    fn apply(&self, name: &mut String) {
        if let Some((_, new)) = self.0.as_ref().filter(|(old, _)| old == name) {
            name.clone_from(new);
        }
    }
}

fn apply(renames: &[Rename; 3], crowds: &mut [Crowd], signs: &mut [Sign], stairs: &mut [Stair], parts: &mut [Part]) {
    let [exit, place, floor] = renames;
    for Crowd { exit: assigned, knows, itinerary, .. } in crowds {
        assigned.iter_mut().chain(knows.iter_mut().flatten()).for_each(|name| exit.apply(name));
        itinerary.iter_mut().for_each(|stop| place.apply(&mut stop.place));
    }
    signs.iter_mut().for_each(|sign| exit.apply(&mut sign.exit));
    stairs.iter_mut().flat_map(|stair| &mut stair.up_to).for_each(|name| floor.apply(name));
    for Part { crowds, signs, stairs, parts, .. } in parts {
        apply(renames, crowds, signs, stairs, parts);
    }
}
