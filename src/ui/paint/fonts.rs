//! Letters that the built-in fonts lack are taken from the system's.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::Resource;
use bevy_egui::egui::{FontData, FontDefinitions};
use fontdb::{Database, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

use crate::sim::Site;

#[derive(Resource, Clone)]
pub(crate) struct Fonts {
    pub definitions: FontDefinitions,
    missing: BTreeSet<char>,
}

impl Fonts {
    /// For all the names of some sites, and for other words.
    pub fn covering<'a>(sites: impl IntoIterator<Item = &'a Site>, words: impl IntoIterator<Item = &'a str>) -> Self {
        let letters = sites.into_iter().flat_map(names).chain(words).flat_map(str::chars);
        let missing = letters.filter(|&letter| !letter.is_ascii() && is_drawn(letter)).collect();
        let mut fonts = Self { definitions: FontDefinitions::default(), missing };
        for font in fonts.definitions.font_data.values() {
            fonts.missing = &fonts.missing - &letters_in(&font.font, font.index, &fonts.missing);
        }
        if !fonts.missing.is_empty() {
            fonts.add_system_fonts();
        }
        fonts
    }

    pub fn warning(&self) -> Option<String> {
        let some: String = self.missing.iter().take(12).collect();
        (!some.is_empty()).then(|| format!("no installed font has the letters {some}; they are drawn as boxes"))
    }

    fn add_system_fonts(&mut self) {
        let mut installed = Database::new();
        installed.load_system_fonts();
        let mut faces: Vec<_> = installed.faces().collect();
        // Plain ones first, and in the same order each time.
        faces.sort_by_key(|face| {
            let (name, weight) = (&face.post_script_name, face.weight.0.abs_diff(Weight::NORMAL.0));
            (face.style != Style::Normal, weight, face.monospaced, !name.contains("Sans"), name)
        });
        for face in faces {
            installed.with_face_data(face.id, |bytes, index| {
                let found = letters_in(bytes, index, &self.missing);
                if !found.is_empty() {
                    self.missing = &self.missing - &found;
                    let (name, data) =
                        (&face.post_script_name, FontData { index, ..FontData::from_owned(bytes.to_vec()) });
                    self.definitions.font_data.insert(name.clone(), Arc::new(data));
                    self.definitions.families.values_mut().for_each(|family| family.push(name.clone()));
                }
            });
            if self.missing.is_empty() {
                return;
            }
        }
    }
}

fn names(site: &Site) -> impl Iterator<Item = &str> {
    let scene = site.scene();
    (std::iter::once(&scene.name).chain(scene.cameras.iter().map(|camera| &camera.name)))
        .chain(site.floors().iter().map(|floor| &floor.name))
        .chain(site.exits().iter().map(|exit| &exit.name))
        .chain(site.doors().iter().map(|door| &door.name))
        .chain(site.rooms().iter().map(|room| &room.name))
        .chain(site.places().iter().map(|place| &place.name))
        .map(String::as_str)
}

/// Spaces, joiners, marks of direction and variation selectors need no glyph.
fn is_drawn(letter: char) -> bool {
    let is_formatting = matches!(letter, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}');
    !(is_formatting
        || letter.is_control()
        || letter.is_whitespace()
        || matches!(letter, '\u{fe00}'..='\u{fe0f}' | '\u{feff}'))
}

/// Only outlines can be drawn, and not the bitmaps of a coloured font.
fn letters_in(font: &[u8], index: u32, wanted: &BTreeSet<char>) -> BTreeSet<char> {
    let Ok(font) = FontRef::from_index(font, index) else { return BTreeSet::new() };
    let (map, outlines) = (font.charmap(), font.outline_glyphs());
    wanted.iter().copied().filter(|&letter| map.map(letter).and_then(|glyph| outlines.get(glyph)).is_some()).collect()
}
