//! `muster scenes`.

use serde::Serialize;

use super::{CliError, print, print_json};
use crate::lesson::{BUNDLED as LESSONS, Lesson};
use crate::scene::BUNDLED;

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum ListingKind {
    Scene,
    Lesson,
}

#[derive(Serialize)]
struct Listing {
    name: &'static str,
    kind: ListingKind,
    title: String,
    description: String,
}

pub(super) fn list(json: bool) -> Result<(), CliError> {
    let mut listings = Vec::new();
    for bundled in BUNDLED {
        let scene = bundled.document()?.scene;
        listings.push(Listing {
            name: bundled.name,
            kind: ListingKind::Scene,
            title: scene.name,
            description: scene.description,
        });
    }
    for bundled in LESSONS {
        let Lesson { title, question, .. } = bundled.lesson()?;
        listings.push(Listing { name: bundled.name, kind: ListingKind::Lesson, title, description: question });
    }
    if json {
        return print_json(&listings);
    }
    let width = listings.iter().map(|listing| listing.name.len()).max().unwrap_or(0);
    listings.iter().try_for_each(|Listing { name, kind, description, .. }| match kind {
        ListingKind::Scene => print(&format!("{name:<width$}  {description}")),
        ListingKind::Lesson => print(&format!("{name:<width$}  Lesson: {description}")),
    })
}
