//! The flags for a second run, which `view` and `record` share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::Failure;
use crate::scene::Override;

#[derive(Args)]
#[command(next_help_heading = "Two runs side by side")]
pub(super) struct Versus {
    /// The second run's scene or replay
    #[arg(id = "versus", long, value_name = "SCENE")]
    pub scene: Option<PathBuf>,
    /// Change a field for the second run alone
    #[arg(long = "versus-set", value_name = "PATH=VALUE", value_parser = change)]
    changes: Vec<Change>,
    /// What to call the two runs
    #[arg(long, num_args = 2, value_names = ["FIRST", "SECOND"], action = clap::ArgAction::Set)]
    names: Vec<String>,
}

#[derive(Clone)]
struct Change {
    typed: String,
    field: Override,
}

fn change(text: &str) -> Result<Change, String> {
    Ok(Change { typed: text.to_owned(), field: text.parse::<Override>()?.spelled(format!("--versus-set {text}")) })
}

impl Versus {
    /// The second run's scene and its changes, if there is to be one.
    pub fn second<'a>(&'a self, first: &'a Path) -> Result<Option<(&'a Path, Vec<Override>)>, Failure> {
        let is_wanted = self.scene.is_some() || !self.changes.is_empty();
        if !is_wanted && !self.names.is_empty() {
            return Err(Failure::refusal("--names needs a second run, from --versus or --versus-set"));
        }
        let changes = self.changes.iter().map(|change| change.field.clone()).collect();
        Ok(is_wanted.then_some((self.scene.as_deref().unwrap_or(first), changes)))
    }

    /// `None` if it is left to the scenes to tell the runs apart.
    pub fn given_names(&self) -> Option<[String; 2]> {
        let changes: Vec<&str> = self.changes.iter().map(|change| change.typed.as_str()).collect();
        match &self.names[..] {
            [first, second] => Some([first.clone(), second.clone()]),
            _ => self.scene.is_none().then(|| ["As it is".to_owned(), changes.join(", ")]),
        }
    }
}
