//! A study's report: one HTML file that needs nothing else, with the answer first.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::text::printable;
use super::{Svg, counted};
use crate::disk::{WriteError, write_whole};
use crate::scene::{Distribution, Model, News, Preset, Problem, ResolvedProfile, Routing};
use crate::sim::{ExitSite, Site};

const STYLE: &str = include_str!("../../assets/report.css");
/// The page runs nothing and fetches nothing, whatever is in it.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const MOST_SCENE_WARNINGS: usize = 5;
/// A longer list of exits or profiles would bury the rest.
const MOST_NAMED: usize = 12;

/// All text that is given to a report stays text.
#[must_use]
pub(crate) struct Report {
    title: String,
    answer: String,
    key_figures: Vec<Markup>,
    warnings: Vec<String>,
    body: Vec<Markup>,
}

fn words(text: impl ToString) -> String {
    // No line should begin with the sign.
    printable(&text.to_string()).replace(" %", "\u{A0}%")
}

impl Report {
    pub fn new(title: impl ToString, answer: impl ToString) -> Self {
        let (title, answer) = (words(title), words(answer));
        Self { title, answer, key_figures: Vec::new(), warnings: Vec::new(), body: Vec::new() }
    }

    /// The subject, after the scene's name if it has one.
    pub fn title(subject: &str, site: &Site) -> String {
        match site.scene().name.as_str() {
            "" => subject.to_owned(),
            scene => format!("{scene}: {}", subject.to_lowercase()),
        }
    }

    /// Shown large, right below the answer.
    pub fn key_figure(mut self, value: impl ToString, label: impl ToString) -> Self {
        self.key_figures.push(html! { div { dt { (words(label)) } dd { (words(value)) } } });
        self
    }

    /// What a reader must know before trusting the answer. It is shown before the first heading.
    pub fn warning(mut self, text: impl ToString) -> Self {
        self.warnings.push(words(text));
        self
    }

    /// The scene's own warnings, such as what its model leaves out. A report is read by those who never saw them.
    pub fn scene_warnings<'a>(self, problems: impl IntoIterator<Item = &'a Problem>) -> Self {
        let mut messages: Vec<&str> = Vec::new();
        for problem in problems {
            messages.extend(Some(problem.message.as_str()).filter(|message| !messages.contains(message)));
        }
        let more = (messages.len() > MOST_SCENE_WARNINGS)
            .then(|| format!("The scene has {} warnings in all; `muster check` lists them.", messages.len()));
        let shown = messages.iter().take(MOST_SCENE_WARNINGS).map(|message| format!("About the scene: {message}."));
        shown.chain(more).fold(self, Self::warning)
    }

    pub fn heading(self, text: impl ToString) -> Self {
        self.with(html! { h2 { (words(text)) } })
    }

    pub fn paragraph(self, text: impl ToString) -> Self {
        self.with(html! { p { (words(text)) } })
    }

    fn list(self, items: impl IntoIterator<Item = impl ToString>) -> Self {
        self.with(html! { ul { @for item in items { li { (words(item)) } } } })
    }

    /// Columns of figures are set to the right, and columns of words to the left.
    pub fn table(
        self,
        header: impl IntoIterator<Item = impl ToString>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl ToString>>,
    ) -> Self {
        let header: Vec<String> = header.into_iter().map(words).collect();
        let rows: Vec<Vec<String>> = rows.into_iter().map(|row| row.into_iter().map(words).collect()).collect();
        let is_wordy = |cell: &String| cell.starts_with(char::is_alphabetic) || cell.chars().count() > 24;
        let has_words: Vec<bool> =
            (0..header.len()).map(|column| rows.iter().filter_map(|row| row.get(column)).any(is_wordy)).collect();
        self.with(html! {
            div.table.short[rows.len() <= 12] { table {
                thead { tr { @for (cell, &wordy) in header.iter().zip(&has_words) { th.words[wordy] { (cell) } } } }
                tbody { @for row in &rows {
                    tr { @for (cell, &wordy) in row.iter().zip(&has_words) { td.words[wordy].long[cell.chars().count() > 16] { (cell) } } }
                } }
            } }
        })
    }

    pub fn picture(self, svg: &Svg, caption: impl ToString) -> Self {
        self.with(figure(svg, caption))
    }

    pub fn pictures_side_by_side(self, pictures: impl IntoIterator<Item = (Svg, impl ToString)>) -> Self {
        self.with(html! { div.pictures { @for (svg, caption) in pictures { (figure(&svg, caption)) } } })
    }

    /// A section on what the study itself assumes, and then on what its scene does.
    pub fn assumptions(self, site: &Site, own: impl IntoIterator<Item = impl ToString>) -> Self {
        self.heading("Assumptions").list(own.into_iter().map(words).chain(scene_assumptions(site)))
    }

    /// A section with the command that gives this report again.
    pub fn command(self, command: &str) -> Self {
        // Without the spans, a line could break between the two hyphens of a flag.
        let words = html! { @for word in command.split_inclusive(' ') { span { (word) } } };
        self.heading("To reproduce this").with(html! { pre { code { (words) } } })
    }

    pub fn write(&self, path: &Path) -> Result<(), WriteError> {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { (self.title) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    h1 { (self.title) }
                    p.answer { (self.answer) }
                    dl.figures { @for figure in &self.key_figures { (figure) } }
                    @for warning in &self.warnings { p.warning { (warning) } }
                    @for part in &self.body { (part) }
                    footer {
                        "Made by Muster " (env!("CARGO_PKG_VERSION")) ". "
                        "These are results of a simulation. They do not show that a design meets any regulation."
                    }
                }
            }
        };
        write_whole(path, |out| writeln!(out, "{}", page.into_string()))
    }

    fn with(mut self, part: Markup) -> Self {
        self.body.push(part);
        self
    }
}

fn figure(svg: &Svg, caption: impl ToString) -> Markup {
    html! { figure { (PreEscaped(&svg.0)) figcaption { (words(caption)) } } }
}

/// What any result for a scene rests on, in sentences.
fn scene_assumptions(site: &Site) -> Vec<String> {
    let scene = site.scene();
    let preset = match (scene.model, scene.social_force.preset.in_effect()) {
        (Model::SocialForce, preset) | (_, preset @ Preset::Regulatory) => {
            format!(", with the {preset:?} preset").to_lowercase()
        }
        _ => String::new(),
    };
    let routing = match scene.routing {
        Routing::Nearest => "the nearest exit that they know",
        Routing::Quickest => "the exit that promises to be quickest, of those that they know",
    };
    let news = match scene.news {
        News::Instant => "reaches everyone at once".to_owned(),
        News::Circle { speed } => format!("spreads in a circle at {speed} m/s"),
        News::WordOfMouth { range } => format!("goes by word of mouth, {range} m at a time"),
    };
    let has_fire = scene.floors.iter().any(|floor| !(floor.fires.is_empty() && floor.smoke.is_empty()));
    let (speed, size) = (scene.factors.speed, scene.factors.size);
    let sentences = [
        Some(format!("People move by the {} model{preset}.", scene.model.flag_name())),
        people_in_words(site),
        (scene.factors != Default::default())
            .then(|| format!("Their speeds are then multiplied by {speed}, and their sizes by {size}.")),
        Some(format!("Unless an exit is assigned to them, they make for {routing}. News of a closure {news}.")),
        Some(format!("The exits are: {}.", listed(site.exits().iter().map(exit_in_words).collect()))),
        (scene.alarm > 0.0).then(|| format!("Times include the {} s before the alarm sounds.", scene.alarm)),
        Some(match has_fire {
            true => "Fire and smoke follow a simple model, which is not fluid dynamics.".to_owned(),
            false => "There is no fire or smoke.".to_owned(),
        }),
        (!scene.crush.injuries).then(|| "Nobody is injured by a crush, however high the pressure.".to_owned()),
    ];
    sentences.into_iter().flatten().collect()
}

fn people_in_words(site: &Site) -> Option<String> {
    let kinds = || site.crowds().iter().flat_map(|crowd| &crowd.kinds);
    let span = |field: fn(&ResolvedProfile) -> Distribution, decimals: usize| {
        let least = kinds().map(|kind| *field(kind).support().start()).reduce(f32::min)?.max(0.0);
        let greatest = kinds().map(|kind| *field(kind).support().end()).reduce(f32::max)?;
        let from = if least < greatest { format!("{least:.decimals$} to ") } else { String::new() };
        Some(format!("{from}{greatest:.decimals$}"))
    };
    let delay = match span(|kind| kind.delay, 0)?.as_str() {
        "0" => "at once, with no pre-movement time".to_owned(),
        seconds => format!("{seconds} s after the alarm"),
    };
    let names: BTreeSet<String> = kinds().map(|kind| kind.name.clone()).collect();
    let (names, speed) = (listed(names.into_iter().collect()), span(|kind| kind.speed, 2)?);
    Some(format!("Their profiles are: {names}. They wish to walk at {speed} m/s, and set off {delay}."))
}

fn exit_in_words(exit: &ExitSite) -> String {
    let limits = [
        exit.capacity.map(|seats| counted(seats as usize, "seat", "seats")),
        exit.boarding_rate_per_s.map(|rate| format!("{rate} a second")),
        (exit.opens_s > 0.0).then(|| format!("opens at {} s", exit.opens_s)),
        exit.closes_s.map(|closes_s| format!("closes at {closes_s} s")),
    ];
    let limits: Vec<String> = limits.into_iter().flatten().collect();
    if limits.is_empty() { exit.name.clone() } else { format!("{} ({})", exit.name, limits.join(", ")) }
}

fn listed(items: Vec<String>) -> String {
    match items.len() {
        0 => "none".to_owned(),
        1..=MOST_NAMED => items.join(", "),
        all => format!("{} and {} more", items[..MOST_NAMED].join(", "), all - MOST_NAMED),
    }
}
