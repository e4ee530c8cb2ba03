//! What a film is to have written over it.

use bevy::prelude::*;

use super::layout::Pane;
use crate::scene::Caption;
use crate::ui::paint::fonts::Fonts;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Item {
    /// The scene's name, or the words of --title
    Title,
    /// The clock and the head count
    Count,
    /// A live chart of the people out
    Chart,
    /// The exits' labels, or who is followed
    Labels,
    /// The overlay's legend
    Legend,
    /// The timed captions, and those of the tour and the director
    Captions,
    /// All of these
    All,
    /// The bare picture
    None,
}

#[derive(Resource, Clone)]
pub(crate) struct Lettering {
    pub items: Vec<Item>,
    pub title: String,
    pub captions: Vec<Caption>,
    /// Where the chart's time axis ends.
    pub end_s: f64,
    pub pane: Pane,
    /// Tells this run from the one beside it.
    pub run_name: Option<String>,
    pub fonts: Fonts,
}

impl Lettering {
    pub(super) fn has(&self, item: Item) -> bool {
        self.items.contains(&item) || self.items.contains(&Item::All)
    }
}
