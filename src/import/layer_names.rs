//! What the usual names of layers stand for.

use super::drawing::PlanRole;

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
