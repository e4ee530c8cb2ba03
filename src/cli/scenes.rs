//! `muster scenes`.

use serde::Serialize;

use super::{Failure, print, print_json};
use crate::lesson::{BUNDLED as LESSONS, Lesson};
use crate::scene::BUNDLED;

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Scene,
    Lesson,
}

#[derive(Serialize)]
struct Listing {
    name: &'static str,
    kind: Kind,
    title: String,
    description: String,
}

pub(super) fn list(json: bool) -> Result<(), Failure> {
    let mut listings = Vec::new();
    for bundled in BUNDLED {
        let scene = bundled.document()?.scene;
        listings.push(Listing {
            name: bundled.name,
            kind: Kind::Scene,
            title: scene.name,
            description: scene.description,
        });
    }
    for bundled in LESSONS {
        let Lesson { title, question, .. } = bundled.lesson()?;
        listings.push(Listing { name: bundled.name, kind: Kind::Lesson, title, description: question });
    }
    if json {
        return print_json(&listings);
    }
    let width = listings.iter().map(|listing| listing.name.len()).max().unwrap_or(0);
    listings.iter().try_for_each(|Listing { name, kind, description, .. }| match kind {
        Kind::Scene => print(&format!("{name:<width$}  {description}")),
        Kind::Lesson => print(&format!("{name:<width$}  Lesson: {description}")),
    })
}
