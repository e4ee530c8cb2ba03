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
    /// Treads, or the outline of a flight.
    Stair,
}

impl PlanRole {
    pub const ALL: [Self; 9] = [
        Self::Walkable,
        Self::Wall,
        Self::Obstacle,
        Self::Door,
        Self::Exit,
        Self::Start,
        Self::Waypoint,
        Self::Journey,
        Self::Stair,
    ];

    /// As in `--layer`.
    pub fn word(self) -> &'static str {
        ["walkable", "wall", "obstacle", "door", "exit", "start", "waypoint", "journey", "stair"][self as usize]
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
const USUAL_NAMES: [(&str, Option<PlanRole>); 10] = [
    (
        "anno annotation text txt dim dimension iden tag note sign signage exitsign label symb symbol grid route demo \
         demolition ceiling clng roof light lighting lite lamp -leuchte luminaire head abov above ovhd overhead hral rail \
         railing handrail -geländer beschriftung bemaßung bemassung",
        None,
    ),
    ("foundation fndn footing ftng stem fundament fondation cimentación", None),
    ("exit -ausgang -ausgänge sortie salida uscita uscite", Some(PlanRole::Exit)),
    ("door doorway -tür -türen -tuer -tueren porte puerta porta -deur -deuren", Some(PlanRole::Door)),
    (
        "-wall -wand -wände -waende mauerwerk mur muro muri cloison pared parete pareti -muur -muren partition",
        Some(PlanRole::Wall),
    ),
    (
        "window glaz glazing -fenster fenetre fenêtre ventana col column -stütze -stuetze poteau poteaux pilar",
        Some(PlanRole::Wall),
    ),
    ("stair staircase stairway strs -treppe escalier escalera scala trap", Some(PlanRole::Stair)),
    ("obstacle hindernis hindernisse", Some(PlanRole::Obstacle)),
    ("walkable", Some(PlanRole::Walkable)),
    ("start spawn distribution", Some(PlanRole::Start)),
];
/// The AIA's letters for trades that draw no walls: electrical, mechanical, plumbing, fire, telecoms, landscape.
const OTHER_TRADES: &str = "empftl";
/// The elements of ISO 13567 as SfB numbers them, and of Uniclass.
const ELEMENT_CODES: [(&str, PlanRole); 11] = [
    ("21", PlanRole::Wall),
    ("22", PlanRole::Wall),
    ("24", PlanRole::Stair),
    ("28", PlanRole::Wall),
    ("31", PlanRole::Wall),
    ("32", PlanRole::Door),
    ("g23", PlanRole::Stair),
    ("g25", PlanRole::Wall),
    ("g26", PlanRole::Wall),
    ("g321", PlanRole::Wall),
    ("g322", PlanRole::Door),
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

pub(crate) fn usual_role(layer: &str) -> Option<PlanRole> {
    usual_meaning(layer).flatten()
}

/// `None` if the name says nothing, and no role if it is one for lettering and the like.
pub(super) fn usual_meaning(layer: &str) -> Option<Option<PlanRole>> {
    // An external reference puts its own name before those of its layers.
    let own = layer.rsplit(['|', '$']).next().unwrap_or(layer);
    let by_words = USUAL_NAMES.iter().find(|(words, _)| has_word(own, words)).map(|&(_, role)| role);
    let lower = own.to_lowercase();
    match lower.split(['-', '_']).collect::<Vec<_>>()[..] {
        [trade, major, ..]
            if trade.len() == 1 && OTHER_TRADES.contains(trade) && major.len() == 4 && usual_role(major).is_none() =>
        {
            Some(None)
        }
        _ => by_words.or_else(|| by_element_code(&lower)).or_else(|| jupedsim_role(own).map(Some)),
    }
}

/// As in `A-21----E-` or `A-G25-M`: who draws it, the element, and how it is shown.
fn by_element_code(layer: &str) -> Option<Option<PlanRole>> {
    let (agent, rest) = layer.split_at_checked(2)?;
    let is_for_building = matches!(agent, "a-" | "a_" | "s-" | "s_" | "i-" | "i_");
    let &(_, role) = ELEMENT_CODES.iter().find(|(code, _)| is_for_building && rest.starts_with(code))?;
    let shown_as = rest.trim_start_matches('g').chars().find(|letter| letter.is_alphabetic());
    Some(matches!(shown_as, None | Some('e' | 'm' | 'g')).then_some(role))
}

/// In lower case. A capital after a small letter begins a word, as a number does.
pub(super) fn words_in(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let goes_on = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
            || a.is_numeric() && b.is_numeric()
    };
    letters
        .chunk_by(goes_on)
        .filter(|word| word[0].is_alphanumeric())
        .map(|word| word.iter().collect::<String>().to_lowercase())
        .collect()
}

/// Whether one of the words stands in the name, whole or in the plural. One with a dash before it may end a compound.
pub(super) fn has_word(name: &str, words: &str) -> bool {
    let fits = |own: &str, word: &str| word.strip_prefix('-').map_or(own == word, |ending| own.ends_with(ending));
    words_in(name).iter().any(|own| {
        let stems = ["", "s", "es", "n"].into_iter().filter_map(|plural| own.strip_suffix(plural));
        stems.into_iter().any(|stem| words.split_whitespace().any(|word| fits(stem, word)))
    })
}

/// The floor that a layer's name speaks of, as in `L2-WALL`, `Floor 1 walls` or `OG1_Wand`. The ground floor is 0.
pub(super) fn floor_number(layer: &str) -> Option<i32> {
    let words = words_in(layer);
    let number = |index: Option<usize>| words.get(index?)?.parse::<i32>().ok().filter(|number| *number < 200);
    words.iter().enumerate().find_map(|(index, word)| {
        let (after, beside) = (number(Some(index + 1)), number(Some(index + 1)).or(number(index.checked_sub(1))));
        match word.as_str() {
            "eg" | "gf" | "rdc" | "ground" | "erdgeschoss" => Some(0),
            "og" | "obergeschoss" => Some(beside.unwrap_or(1)),
            "ug" | "kg" | "basement" | "keller" => Some(-beside.unwrap_or(1)),
            "dg" => Some(199),
            "l" | "lvl" | "fl" => after,
            "level" | "floor" | "storey" | "story" | "etage" | "étage" | "niveau" | "planta" | "piano" | "deck" => {
                beside
            }
            _ => None,
        }
    })
}
