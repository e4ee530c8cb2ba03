//! A floor seen from above, as SVG. It needs no graphics stack.

use std::fmt::Write;

use bevy::math::Vec2;
use maud::{Markup, html};

use super::{Svg, shortened};
use crate::geometry::{Bounds, Region};
use crate::sim::{FloorId, Frame, Site};

/// The most that a plan takes, without the names of exits, which stand outside its walls.
const FULL_SIZE_PX: Vec2 = Vec2::new(830.0, 520.0);
const HALF_SIZE_PX: Vec2 = Vec2::new(330.0, 300.0);
/// A new exit reaches about this far past the floor that it is added to.
const NEW_EXIT_M: f32 = 1.6;
const SCALE_BAR_PX: f32 = 24.0;
const SWATCH_PX: Vec2 = Vec2::new(48.0, 12.0);
const LETTER_PX: f32 = 7.5;
const LONGEST_NAME: usize = 24;
/// More dots than this would only make the file large.
const MOST_PEOPLE: usize = 5000;
const INK: &str = "#282c34";
const EXIT_GREEN: &str = "#00875a";

#[must_use]
pub(crate) struct PlanPicture<'a> {
    site: &'a Site,
    floor: FloorId,
    bounds: Bounds,
    px_per_m: f32,
    /// Places and radii, in metres.
    people: Vec<(Vec2, f32)>,
    marks: Vec<(Vec2, String)>,
    /// With the squares of each of its colours.
    scale: Option<(ColourScale, [Vec<Bounds>; 6])>,
}

/// Colours for the values below each limit, and one for those from the last on.
#[derive(Clone, Copy)]
pub(super) struct ColourScale {
    pub colours: [&'static str; 6],
    pub limits: [f64; 5],
}

/// A name beside the thing that it names.
struct ExitLabel {
    text: String,
    box_px: Bounds,
}

impl<'a> PlanPicture<'a> {
    pub fn of(site: &'a Site, floor: FloorId) -> Self {
        Self::framing(site, floor, extent(site, floor), FULL_SIZE_PX)
    }

    pub(super) fn half_size(site: &'a Site, floor: FloorId) -> Self {
        Self::framing(site, floor, extent(site, floor), HALF_SIZE_PX)
    }

    /// Half as wide, and at the same place and scale as every other plan that adds doors to `shell`.
    pub fn for_comparison(site: &'a Site, floor: FloorId, shell: &Site) -> Self {
        let common = extent(shell, floor).grown(NEW_EXIT_M);
        let common = Bounds::around([common.min, common.max].map(|corner| site.to_plan(shell.to_scene(corner))));
        Self::framing(site, floor, common.union(extent(site, floor)), HALF_SIZE_PX)
    }

    fn framing(site: &'a Site, floor: FloorId, bounds: Bounds, most_px: Vec2) -> Self {
        let px_per_m = (most_px / bounds.size().max(Vec2::ONE)).min_element();
        Self { site, floor, bounds, px_per_m, people: Vec::new(), marks: Vec::new(), scale: None }
    }

    /// What the colours in a site's plans stand for, as a sentence.
    pub fn key(site: &Site) -> String {
        let colours = [
            (true, "People are blue"),
            (site.floors().iter().any(|floor| !floor.obstacles.is_empty()), "obstacles grey"),
            (site.lifts().is_empty() && !(site.stairs().is_empty() && site.stairwells().is_empty()), "stairs yellow"),
            (!site.lifts().is_empty(), "stairs and lifts yellow"),
            (!site.building().incidents.fires.is_empty(), "fires orange"),
        ];
        let used: Vec<&str> = colours.into_iter().filter_map(|(is_used, words)| is_used.then_some(words)).collect();
        format!("{} and exits green.", used.join(", "))
    }

    pub fn with_people(self, frame: &Frame) -> Self {
        let here = || frame.people.iter().filter(|person| person.floor == self.floor);
        let shown = here().step_by(here().count().div_ceil(MOST_PEOPLE).max(1));
        Self { people: shown.map(|person| (person.position, person.radius_m)).collect(), ..self }
    }

    /// Colours squares of the floor by their values.
    pub(super) fn with_squares(self, scale: ColourScale, squares: impl Iterator<Item = (Bounds, f64)>) -> Self {
        let mut by_colour: [Vec<Bounds>; 6] = Default::default();
        squares
            .for_each(|(bounds, value)| by_colour[scale.limits.partition_point(|&limit| limit <= value)].push(bounds));
        Self { scale: Some((scale, by_colour)), ..self }
    }

    /// A red disc with a letter or a number in it, at a point in plan coordinates.
    pub fn with_mark(mut self, at: Vec2, label: impl ToString) -> Self {
        self.marks.push((at, label.to_string()));
        self
    }

    pub fn svg(&self) -> Svg {
        let (site, floor) = (self.site, self.site.floor(self.floor));
        let labels = self.exit_labels();
        let walls_px = Bounds::around([self.to_px(self.bounds.min), self.to_px(self.bounds.max)]);
        let drawn_px = labels.iter().map(|label| label.box_px).fold(walls_px, Bounds::union).grown(14.0);
        let key_px = if self.scale.is_some() { SWATCH_PX * Vec2::new(6.0, 1.0) + 28.0 } else { Vec2::ZERO };
        let drawn_px = drawn_px.including(Vec2::new(walls_px.min.x + key_px.x, drawn_px.max.y));
        let size_px = (drawn_px.size() + Vec2::Y * (SCALE_BAR_PX + key_px.y)).ceil();
        let view = format!("{:.0} {:.0} {} {}", drawn_px.min.x, drawn_px.min.y, size_px.x, size_px.y);
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&self.floor));
        let stairwells = site.stairwells().iter().filter(|stairwell| stairwell.floor == self.floor);
        let cars: Vec<Region> = site
            .lifts()
            .iter()
            .filter(|it| it.layout.stops.contains(&self.floor.index()))
            .map(|it| it.layout.car())
            .collect();
        let ways_up =
            stairs.map(|stair| &stair.footprint).chain(stairwells.map(|stairwell| &stairwell.area)).chain(&cars);
        let wall_px = (0.15 * self.px_per_m).clamp(1.5, 5.0).round();
        let picture = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(size_px.x) height=(size_px.y) viewBox=(view)
                font-family="sans-serif" font-size="14" text-anchor="middle" fill-rule="evenodd" role="img" {
                title { "Plan of " (shortened(&floor.name, 80)) }
                // Half of the stroke is covered, which leaves a wall just outside the floor.
                path d=(self.outline(&floor.unfurnished)) fill="#9aa1ad" stroke=(INK) stroke-width=(2.0 * wall_px)
                    paint-order="stroke" {}
                path d=(self.outline(&floor.walkable)) fill="#f6f4ee" {}
                (self.squares(&floor.walkable, Vec2::new(walls_px.min.x, drawn_px.max.y + SCALE_BAR_PX + 2.0)))
                // In a large plan, an inner wall would be thinner than a pixel.
                path d=(self.outline(&floor.unfurnished)) fill="none" stroke=(INK) stroke-width="0.8" {}
                @for area in ways_up {
                    path d=(self.outline(area)) fill="#f0d9a0" stroke="#a8873a" {}
                }
                @for exit in site.exits().iter().filter(|exit| exit.floor == self.floor) {
                    path d=(self.outline(&exit.area)) fill=(EXIT_GREEN) stroke=(EXIT_GREEN) stroke-width="2" {}
                }
                g fill="#0077bb" {
                    @for &(at, radius_m) in &self.people {
                        (disc(self.to_px(at), (radius_m * self.px_per_m).max(1.0)))
                    }
                }
                @for fire in site.building().incidents.fires.iter().filter(|fire| fire.floor == self.floor.index()) {
                    (flame(self.to_px(fire.at)))
                }
                g fill=(EXIT_GREEN) font-weight="bold" stroke="white" stroke-width="3" paint-order="stroke" {
                    @for label in &labels { (text(label.box_px.centre(), &label.text)) }
                }
                @for (at, label) in &self.marks {
                    g fill="#cc3311" stroke="white" stroke-width="2" { (disc(self.to_px(*at), 12.0)) }
                    g fill="white" font-weight="bold" { (text(self.to_px(*at), &shortened(label, 3))) }
                }
                (self.scale_bar(Vec2::new(walls_px.min.x, drawn_px.max.y + 6.0)))
            }
        };
        Svg(picture.into_string())
    }

    /// The coloured squares, cut to the floor, and their key at a point of the page.
    fn squares(&self, floor: &Region, key_px: Vec2) -> Markup {
        let Some((scale, by_colour)) = &self.scale else { return html! {} };
        let (outline, square) = (self.outline(floor), |bounds: &Bounds| {
            let (corner, side_px) = (self.to_px(bounds.min), bounds.size().x * self.px_per_m);
            format!("M{:.1} {:.1}h{side_px:.2}v-{side_px:.2}h-{side_px:.2}Z", corner.x, corner.y)
        });
        // All pictures of a page share their ids.
        let id = format!("floor-{:x}", xxhash_rust::xxh3::xxh3_64(format!("{outline}{:?}", scale.colours).as_bytes()));
        let swatch_px = |number: usize| key_px + Vec2::X * SWATCH_PX.x * number as f32;
        html! {
            clipPath id=(id) { path d=(outline) clip-rule="evenodd" {} }
            @for (number, (colour, squares)) in scale.colours.iter().zip(by_colour).enumerate() {
                path d=(squares.iter().map(square).collect::<String>()) fill=(colour) stroke=(colour) stroke-width="0.4"
                    fill-rule="nonzero" clip-path=(format!("url(#{id})")) {}
                rect x=(swatch_px(number).x) y=(key_px.y) width=(SWATCH_PX.x) height=(SWATCH_PX.y) fill=(colour) {}
            }
            g fill=(INK) {
                @for (number, limit) in (1..).zip(scale.limits) { (text(swatch_px(number) + Vec2::Y * 24.0, &limit.to_string())) }
            }
        }
    }

    /// With y down the page.
    fn to_px(&self, at: Vec2) -> Vec2 {
        Vec2::new(at.x - self.bounds.min.x, self.bounds.max.y - at.y) * self.px_per_m
    }

    fn outline(&self, region: &Region) -> String {
        let mut path = String::new();
        for ring in region.rings().filter(|ring| !ring.is_empty()) {
            for (index, corner) in ring.into_iter().map(|corner| self.to_px(corner)).enumerate() {
                write!(path, "{}{:.1} {:.1}", if index == 0 { 'M' } else { 'L' }, corner.x, corner.y).ok();
            }
            path.push('Z');
        }
        path
    }

    /// Each name goes on the side of its exit that is nearest to the plan's edge, unless another is there already.
    fn exit_labels(&self) -> Vec<ExitLabel> {
        let far_px = self.bounds.size() * self.px_per_m;
        let mut labels: Vec<ExitLabel> = Vec::new();
        for exit in self.site.exits().iter().filter(|exit| exit.floor == self.floor) {
            let text = shortened(&exit.name, LONGEST_NAME);
            let half_px = Vec2::new(text.chars().count() as f32 * LETTER_PX / 2.0, 8.0);
            let area_px = Bounds::around([exit.area.bounds().min, exit.area.bounds().max].map(|at| self.to_px(at)));
            let (at, reach) = (area_px.centre(), area_px.size() / 2.0 + half_px + 7.0);
            let sides = [(at.y, -Vec2::Y), (far_px.y - at.y, Vec2::Y), (at.x, -Vec2::X), (far_px.x - at.x, Vec2::X)];
            let (_, outward) = sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let centre = at + outward * reach;
            let is_free = |other: &ExitLabel| {
                (other.box_px.centre() - centre).abs().cmpge(other.box_px.size() / 2.0 + half_px).any()
            };
            if labels.iter().all(is_free) {
                labels.push(ExitLabel { text, box_px: Bounds::around([centre - half_px, centre + half_px]) });
            }
        }
        labels
    }

    fn scale_bar(&self, start_px: Vec2) -> Markup {
        let lengths_m = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0];
        let length_m = lengths_m.into_iter().rfind(|length_m| length_m * self.px_per_m <= 130.0).unwrap_or(1.0);
        let length_px = length_m * self.px_per_m;
        let bar = format!("M{:.1} {:.1}v5h{length_px:.1}v-5", start_px.x, start_px.y - 2.0);
        html! {
            path d=(bar) fill="none" stroke=(INK) stroke-width="1.5" {}
            g fill=(INK) text-anchor="start" { (text(start_px + Vec2::X * (length_px + 8.0), &format!("{length_m} m"))) }
        }
    }
}

fn extent(site: &Site, floor: FloorId) -> Bounds {
    site.floor(floor).unfurnished.bounds().union(site.floor(floor).walkable.bounds())
}

fn flame(centre_px: Vec2) -> Markup {
    let triangle = format!("M{:.1} {:.1}l10 18h-20Z", centre_px.x, centre_px.y - 11.0);
    html! { path d=(triangle) fill="#ee7733" stroke="white" stroke-width="1.5" {} }
}

fn disc(centre_px: Vec2, radius_px: f32) -> Markup {
    let [x, y, radius] = [centre_px.x, centre_px.y, radius_px].map(|px| format!("{px:.1}"));
    html! { circle cx=(x) cy=(y) r=(radius) {} }
}

fn text(at_px: Vec2, text: &str) -> Markup {
    html! { text x=(at_px.x.round()) y=(at_px.y.round()) dy="0.35em" { (text) } }
}
