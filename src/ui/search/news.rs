//! What a search has found so far.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;

use crate::scene::Scene;
use crate::study::optimise::Score;

/// What the search has told the window. Clones share one copy.
#[derive(Resource, Clone, Default)]
pub(crate) struct SearchNews(Arc<Mutex<News>>);

#[derive(Default)]
pub(super) struct News {
    pub scores: Vec<Score>,
    pub best: Option<Best>,
    pub last_word: Option<String>,
}

#[derive(Clone)]
pub(super) struct Best {
    pub number: usize,
    pub score: Score,
    pub scene: Arc<Scene>,
}

impl SearchNews {
    /// A design has been judged. The scene is given if it is the best so far.
    pub fn add(&self, score: Score, scene: Option<Scene>) {
        let mut news = self.lock();
        news.scores.push(score);
        if let Some(scene) = scene {
            news.best = Some(Best { number: news.scores.len(), score, scene: Arc::new(scene) });
        }
    }

    pub fn end(&self, last_word: String) {
        self.lock().last_word = Some(last_word);
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, News> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
