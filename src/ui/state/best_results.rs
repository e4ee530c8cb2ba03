//! The best result of each drill and challenge, kept in the user's state folder.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::disk::{self, create_folder, decode, state_folder, write_json};
use crate::lesson::game::{Game, Rules};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct BestResults {
    version: u32,
    /// By [`Game::identity`]: a drill's seconds, or the people that a challenge has saved.
    best: BTreeMap<String, f64>,
}

impl BestResults {
    /// The error names the file and the cause.
    pub fn read() -> Result<Self, String> {
        Self::in_file(&file()?)
    }

    pub fn of(&self, identity: &str) -> Option<f64> {
        self.best.get(identity).copied()
    }

    /// Keeps the result if it is the best, and returns the best before it.
    pub fn enter(game: &Game, result: f64) -> Result<Option<f64>, String> {
        Self::enter_in(&file()?, game, result)
    }

    fn in_file(file: &Path) -> Result<Self, String> {
        let results: Result<Self, String> = match disk::read(file) {
            Ok(bytes) => serde_json::from_str(&decode(&bytes)).map_err(|why| why.to_string()),
            Err(why) if why.kind() == io::ErrorKind::NotFound => Ok(Self { version: VERSION, best: BTreeMap::new() }),
            Err(why) => Err(why.to_string()),
        };
        let is_known = |it: Self| (it.version == VERSION).then_some(it).ok_or("it is of a later version".to_owned());
        results.and_then(is_known).map_err(|why| format!("cannot read the best results in {}: {why}", file.display()))
    }

    /// A file that cannot be read is left as it is.
    fn enter_in(file: &Path, game: &Game, result: f64) -> Result<Option<f64>, String> {
        let (mut results, identity) = (Self::in_file(file)?, game.identity());
        let before = results.of(&identity);
        if before.is_none_or(|before| is_better(game, result, before)) {
            results.best.insert(identity, result);
            let written = file.parent().map_or(Ok(()), create_folder).and_then(|()| write_json(file, &results));
            written.map_err(|why| why.to_string())?;
        }
        Ok(before)
    }
}

pub fn is_better(game: &Game, result: f64, other: f64) -> bool {
    match game.rules {
        Rules::Drill(_) => result < other,
        Rules::Challenge(_) => result > other,
    }
}

fn file() -> Result<PathBuf, String> {
    Ok(state_folder()
        .map_err(|why| format!("there is no folder for the best results: {why}"))?
        .join("best-results.json"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortest_time_and_the_most_saved_are_kept_and_a_damaged_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("new/best.json");
        let [drill, challenge] =
            ["hostel-at-night", "night-club"].map(|name| Game::open(name.as_ref()).unwrap().unwrap());
        let enter =
            |game: &Game| [30.0, 20.0, 40.0, 25.0].map(|result| BestResults::enter_in(&file, game, result).unwrap());
        assert_eq!(enter(&drill), [None, Some(30.0), Some(20.0), Some(20.0)]);
        assert_eq!(enter(&challenge), [None, Some(30.0), Some(30.0), Some(40.0)]);

        for text in ["{ half", r#"{"version": 2, "best": {}}"#] {
            std::fs::write(&file, text).unwrap();
            assert!(BestResults::enter_in(&file, &drill, 1.0).unwrap_err().contains("best.json"));
            assert_eq!(std::fs::read_to_string(&file).unwrap(), text);
        }
    }
}
