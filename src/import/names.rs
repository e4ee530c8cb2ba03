//! The names in a plan: what those of layers usually stand for, and how to make them unique and fit to be shown.

use std::collections::{HashMap, HashSet};

/// What a shape of a plan stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PlanRole {
    /// Floor. With none, the floor is what the walls enclose.
    Walkable,
    /// A line is a wall along it; an area is solid.
    Wall,
    Obstacle,
    /// An opening in a wall. One in the outer wall is an exit, if the plan has no others.
    Door,
    Exit,
    Start,
    Waypoint,
    /// A line from a start area over waypoints to an exit.
    Journey,
}

impl PlanRole {
    pub const ALL: [Self; 8] = [
        Self::Walkable,
        Self::Wall,
        Self::Obstacle,
        Self::Door,
        Self::Exit,
        Self::Start,
        Self::Waypoint,
        Self::Journey,
    ];

    /// As in `--layer`.
    pub fn word(self) -> &'static str {
        ["walkable", "wall", "obstacle", "door", "exit", "start", "waypoint", "journey"][self as usize]
    }
}

const JUPEDSIM_NAMES: [(&str, PlanRole); 6] = [
    ("walkablearea", PlanRole::Walkable),
    ("obstacles", PlanRole::Obstacle),
    ("exits", PlanRole::Exit),
    ("distributions", PlanRole::Start),
    ("waypoints", PlanRole::Waypoint),
    ("journeys", PlanRole::Journey),
];
/// The first that fits counts. Those for lettering and the like come first, so that `A-WALL-DIMS` is no wall.
/// A word of up to four letters must stand alone or have an `s`; a longer one may be part of a compound.
const USUAL_NAMES: [(&str, Option<PlanRole>); 8] = [
    ("anno text txt dim iden tag note sign exitsign label symb grid route demo ceiling clng roof light", None),
    ("exit ausgang ausgänge sortie salida uscita", Some(PlanRole::Exit)),
    ("door tür türen tuer tueren porte puerta porta deur", Some(PlanRole::Door)),
    ("wall walls wand wände waende nwand mur muro cloison pared parete muur partition", Some(PlanRole::Wall)),
    (
        "window glaz glazing fenster fenetre fenêtre ventana col column stütze stuetze poteau pilar",
        Some(PlanRole::Wall),
    ),
    ("obstacle hindernis", Some(PlanRole::Obstacle)),
    ("walkable", Some(PlanRole::Walkable)),
    ("start spawn distribution", Some(PlanRole::Start)),
];

#[derive(Default)]
pub(super) struct UniqueNames {
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl UniqueNames {
    /// The wanted name on one line, numbered if it is taken. With none, the kind and a number: "Exit 1".
    pub fn fresh(&mut self, wanted: &str, kind: &str) -> String {
        let wanted = one_line(wanted);
        if !wanted.is_empty() && self.taken.insert(wanted.clone()) {
            return wanted;
        }
        let (stem, first) = if wanted.is_empty() { (kind, 0) } else { (wanted.as_str(), 1) };
        let number = self.last_numbers.entry(stem.to_owned()).or_insert(first);
        loop {
            *number += 1;
            let name = format!("{stem} {number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A file's words as they can be shown in a message or stand as a name.
pub(super) fn one_line(text: &str) -> String {
    const LONGEST: usize = 80;
    text.replace(char::is_control, " ").trim().chars().take(LONGEST).collect()
}

/// With commas between, and only the first of very many.
pub(super) fn listed(mut items: impl Iterator<Item = String>) -> String {
    const MOST_LISTED: usize = 60;
    let shown = items.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub(super) fn jupedsim_role(layer: &str) -> Option<PlanRole> {
    let letters = layer.to_lowercase().replace(|letter: char| !letter.is_alphabetic(), "");
    JUPEDSIM_NAMES.iter().find(|(name, _)| letters.contains(name)).map(|&(_, role)| role)
}

pub(super) fn usual_role(layer: &str) -> Option<PlanRole> {
    usual_meaning(layer).flatten()
}

/// `None` if the name says nothing, and no role if it is one for lettering and the like.
pub(super) fn usual_meaning(layer: &str) -> Option<Option<PlanRole>> {
    let layer = layer.to_lowercase();
    let fits = |usual: &str| match usual.chars().count() {
        ..=4 => layer
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| word.strip_suffix('s').unwrap_or(word) == usual),
        _ => layer.contains(usual),
    };
    USUAL_NAMES
        .iter()
        .find(|(names, _)| names.split(' ').any(fits))
        .map_or_else(|| jupedsim_role(&layer).map(Some), |&(_, role)| Some(role))
}
