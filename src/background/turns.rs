//! Background work in a browser, where threads would need special headers from the server.
//!
//! All of it runs on one stack, which the browser suspends whenever it gives way. More urgent work runs on top of less
//! urgent work. So calls always end in the reverse order of their beginnings, as Rust's stack and rayon's queue need.

use std::cell::{Cell, RefCell};
use std::io;
use std::time::Duration;

use bevy::platform::time::Instant;
use wasm_bindgen::prelude::wasm_bindgen;

use super::Urgency;
use crate::browser;

/// Work that was asked for gets as long as the page has just had, so slow pictures do not starve it.
const SHORTEST_TURN: Duration = Duration::from_millis(10);
const LONGEST_TURN: Duration = Duration::from_millis(400);

struct Job {
    urgency: Urgency,
    work: Box<dyn FnOnce()>,
}

#[derive(Clone, Copy)]
struct Turn {
    urgency: Urgency,
    ends: Instant,
}

thread_local! {
    /// In the order in which they came.
    static WAITING: RefCell<Vec<Job>> = RefCell::default();
    /// `None` while it is the page's turn.
    static TURN_NOW: Cell<Option<Turn>> = Cell::default();
}

pub(crate) fn spawn(urgency: Urgency, _threads: usize, work: impl FnOnce() + 'static) -> io::Result<()> {
    WAITING.with_borrow_mut(|waiting| waiting.push(Job { urgency, work: Box::new(work) }));
    browser::wake_background();
    Ok(())
}

pub(crate) fn give_way() {
    let Some(Turn { urgency, .. }) = TURN_NOW.get().filter(|turn| Instant::now() > turn.ends) else { return };
    TURN_NOW.set(None);
    let began = Instant::now();
    browser::suspend_background();
    let waited = began.elapsed();
    run_above(Some(urgency));
    begin_turn(urgency, if urgency == Urgency::Spare { waited / 4 } else { waited });
}

/// The page calls it when it has been woken, and never while an earlier call is suspended.
#[wasm_bindgen]
pub fn run_background_work() {
    run_above(None);
}

fn run_above(least: Option<Urgency>) {
    while let Some(Job { urgency, work }) = take_most_urgent(least) {
        begin_turn(urgency, SHORTEST_TURN);
        work();
        TURN_NOW.set(None);
        browser::suspend_background();
    }
}

fn begin_turn(urgency: Urgency, length: Duration) {
    TURN_NOW.set(Some(Turn { urgency, ends: Instant::now() + length.clamp(SHORTEST_TURN, LONGEST_TURN) }));
}

fn take_most_urgent(above: Option<Urgency>) -> Option<Job> {
    WAITING.with_borrow_mut(|waiting| {
        let most = waiting.iter().map(|job| job.urgency).max().filter(|&most| Some(most) > above)?;
        Some(waiting.remove(waiting.iter().position(|job| job.urgency == most)?))
    })
}
