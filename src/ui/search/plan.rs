//! One design, emptied again and again on one seed after another.

use bevy::math::Vec2;
use bevy_egui::egui::{Mesh, RichText, Sense, Shape, Ui};

use super::news::Best;
use crate::sim::{Activity, FloorId, Simulation, Site};
use crate::ui::paint::map::{GROUND, Map, PERSON, WALL};
use crate::ui::paint::style::{ACCENT, QUIET_TEXT, TEXT};

/// A longer run is played faster.
const LONGEST_SHOWING_S: f64 = 15.0;
/// A design stays for this long before a better one takes its place.
const SHORTEST_SHOWING_S: f64 = 1.5;
/// The empty plan stays for this long after a run.
const PAUSE_S: f64 = 0.7;
/// On a slow machine the run falls behind, and the window still answers.
const MOST_STEPS_A_PICTURE: usize = 20;

pub(super) struct Rehearsal {
    best: Best,
    simulation: Simulation,
    /// The triangles of each floor.
    grounds: Vec<Vec<[Vec2; 3]>>,
    /// In seconds of the user's clock.
    shown_s: f64,
    paused_s: f64,
    /// The simulated time that is due.
    due_s: f64,
}

impl Rehearsal {
    pub fn of(best: Best) -> Option<Self> {
        let simulation = Simulation::new(&best.scene).ok()?;
        let grounds = simulation.site().floors().iter().map(|floor| floor.walkable.triangles().collect()).collect();
        Some(Self { best, simulation, grounds, shown_s: 0.0, paused_s: 0.0, due_s: 0.0 })
    }

    pub fn site(&self) -> &Site {
        self.simulation.site()
    }

    pub fn gives_way_to(&self, best: &Best) -> bool {
        best.number != self.best.number && self.shown_s >= SHORTEST_SHOWING_S
    }

    pub fn advance(&mut self, elapsed_s: f64) {
        let speed = self.best.score.time_s().map_or(1.0, |time_s| (time_s / LONGEST_SHOWING_S).max(1.0));
        self.shown_s += elapsed_s;
        self.due_s += elapsed_s * speed;
        for _ in 0..MOST_STEPS_A_PICTURE {
            if self.simulation.time_s() < self.due_s && self.simulation.ending().is_none() {
                self.simulation.step();
            }
        }
        self.due_s = self.due_s.min(self.simulation.time_s());
        if self.simulation.ending().is_some() {
            self.paused_s += elapsed_s;
        }
        if self.paused_s >= PAUSE_S {
            self.simulation = Simulation::on_site(self.site(), self.simulation.seed().wrapping_add(1));
            (self.paused_s, self.due_s) = (0.0, 0.0);
        }
    }

    pub fn show(&self, ui: &mut Ui, floor: FloorId) {
        let (site, frame) = (self.site(), self.simulation.frame());
        let out: u32 = frame.exits.iter().map(|exit| exit.count).sum();
        ui.label(RichText::new(format!("Design {}: {}", self.best.number, self.best.score.in_words())).color(TEXT));
        let clock = format!("Seed {}, {:.1} s, {out} of {} out", self.simulation.seed(), frame.time_s, site.people());
        ui.label(RichText::new(clock).color(QUIET_TEXT));

        let (place, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
        let ground = &site.floor(floor).walkable;
        let (map, mut mesh) = (Map::of_all(ground.bounds(), place.rect.shrink(8.0)), Mesh::default());
        map.fill(&mut mesh, self.grounds[floor.index()].iter().copied(), GROUND);
        for exit in site.exits().iter().filter(|exit| exit.floor == floor) {
            map.fill(&mut mesh, exit.area.triangles(), ACCENT);
        }
        painter.add(mesh);
        painter.extend(
            ground.edges().map(|wall| Shape::line_segment([map.at(wall.start), map.at(wall.end)], (2.0, WALL))),
        );
        let here =
            frame.people.iter().filter(|person| person.floor == floor && person.activity != Activity::InStairwell);
        painter.extend(here.map(|person| {
            Shape::circle_filled(map.at(person.position), (person.radius_m * map.points_per_m).max(1.5), PERSON)
        }));
    }
}
