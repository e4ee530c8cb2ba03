//! Random buildings: halls on several floors, with walls, rooms and obstacles thrown in, at any angle and anywhere.

use crate::scene::Scene;
use bevy::math::{DVec2, dvec2};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::tests::support::{Luck, parse};

pub struct Plan {
    pub text: String,
    pub scene: Scene,
    /// For each floor but the lowest: a point before the top of its stair, and one before the foot.
    pub descents: Vec<[DVec2; 2]>,
}

struct Builder<'a> {
    luck: &'a mut Luck,
    size: DVec2,
    turn: DVec2,
    origin: DVec2,
    exits: Vec<String>,
    descents: Vec<[DVec2; 2]>,
}

/// The strips along the north and south walls, where stairs stand, are kept clear.
const STAIR_STRIP_M: f64 = 2.5;

impl Plan {
    pub fn random(luck: &mut Luck) -> Self {
        let size = dvec2(luck.random_range(13.0..20.0), luck.random_range(11.0..16.0));
        let turn = DVec2::from_angle(if luck.random_bool(0.5) { luck.random_range(0.0..6.3) } else { 0.0 });
        let origin = *[DVec2::ZERO, dvec2(-31.7, 4.13), dvec2(691_234.56, 5_334_567.89)].choose(luck).unwrap();
        let mut builder = Builder { luck, size, turn, origin, exits: Vec::new(), descents: Vec::new() };
        let (count, mut from_above) = (builder.luck.random_range(1..=3), String::new());
        let floors: Vec<String> = (0..count).map(|floor| builder.floor(floor, count, &mut from_above)).collect();
        let text = format!(
            "Scene(version: 1, seed: {}, routing: {}, news: {}, alarm: {},\nfloors: [\n{}\n])",
            builder.luck.random_range(0..1000),
            builder.pick(&["Nearest", "Quickest"]),
            builder.pick(&["Instant", "Circle(speed: 1)", "WordOfMouth(range: 2)"]),
            builder.pick(&["0", "0", "3"]),
            floors.join(",\n"),
        );
        Self { scene: parse(&text), text, descents: builder.descents }
    }
}

impl Builder<'_> {
    fn floor(&mut self, floor: usize, floors: usize, stairwell_down: &mut String) -> String {
        let DVec2 { x: length, y: depth } = self.size;
        let mut walkable = vec![self.rectangle(DVec2::ZERO, self.size)];
        let mut exits = Vec::new();
        let exit_count = if floor == 0 { self.luck.random_range(1..=3) } else { self.luck.random_range(0..4) / 3 };
        for index in 0..exit_count {
            let (y, width) = (3.0 + 2.4 * f64::from(index) + self.within(0.0, 0.3), self.within(1.0, 2.0));
            walkable.push(self.rectangle(dvec2(-1.5, y), dvec2(0.01, y + width)));
            let reach = *[-1.45, -0.8].choose(self.luck).unwrap();
            exits.push(self.exit(self.rectangle(dvec2(-1.5, y), dvec2(reach, y + width))));
        }
        let (mut stairs, mut stairwells) = (String::new(), std::mem::take(stairwell_down));
        if floor + 1 < floors {
            let (y, width) = (if floor == 0 { 1.25 } else { depth - 1.25 }, self.within(1.0, 1.6));
            let kind = self.pick(&["Straight", "Ramp", "Switchback", "Stairwell"]);
            let (foot, head, ends) = match kind {
                "Switchback" => {
                    let aside = if floor == 0 { width + 0.05 } else { -width - 0.05 };
                    (dvec2(length, y), dvec2(length + 3.0, y), [dvec2(length - 0.8, y + aside), dvec2(length - 0.8, y)])
                }
                "Stairwell" => (dvec2(5.0, y - 0.7), dvec2(6.5, y + 0.7), [dvec2(5.7, y); 2]),
                _ => (dvec2(3.0, y), dvec2(9.0, y), [dvec2(9.8, y), dvec2(2.2, y)]),
            };
            self.descents.push(ends.map(|end| self.place(end)));
            if kind == "Stairwell" {
                stairwells += &format!(
                    "Stairwell(area: {}, leads: Up),",
                    self.rectangle(foot + 3.0 * DVec2::X, head + 3.0 * DVec2::X)
                );
                *stairwell_down = format!("Stairwell(area: {}, leads: Down),", self.rectangle(foot, head));
            } else {
                let kind = kind.replace("back", if floor == 0 { "backLeft" } else { "backRight" });
                stairs =
                    format!("Stair(from: {}, to: {}, width: {width:.2}, kind: {kind})", self.at(foot), self.at(head));
            }
        }
        let (rooms, doors) = if self.luck.random_bool(0.6) { self.room() } else { Default::default() };
        let (walls, obstacles) = (self.some(0..4, Self::wall), self.some(0..5, Self::obstacle));
        let crowds = self.some(1..3, Self::crowd);
        let fire = format!("Fire(at: {}, start: 2, growth: UltraFast)", self.somewhere_at());
        let fires = if self.luck.random_bool(0.08) { fire } else { String::new() };
        format!(
            "Floor(walkable: [{}],\n  rooms: [{rooms}], doors: [{doors}],\n  walls: [{walls}],\n  obstacles: [{obstacles}],\n  \
             exits: [{}],\n  stairs: [{stairs}], stairwells: [{stairwells}], fires: [{fires}],\n  crowds: [{crowds}])",
            walkable.join(", "),
            exits.join(", "),
        )
    }

    fn exit(&mut self, area: String) -> String {
        let name = format!("Exit {}", self.exits.len());
        let boat = format!("kind: Boat, capacity: {},", self.luck.random_range(0..25));
        let seats = if self.luck.random_bool(0.4) { boat } else { String::new() };
        let rule = self.pick(&["", "", "", "boarding_rate: 0.8", "opens: 12", "closes: 9"]);
        self.exits.push(name.clone());
        format!("Exit(name: {name:?}, area: {area}, {seats} {rule})")
    }

    /// With its door, which may be too narrow for some.
    fn room(&mut self) -> (String, String) {
        let corner = dvec2(self.within(2.0, self.size.x - 7.0), self.within(4.0, self.size.y - 7.0 + 0.01));
        let area = self.rectangle(corner, corner + dvec2(4.0, 3.0));
        let (thickness, width) = (self.pick(&["0.01", "0.1", "0.3"]), self.within(0.4, 1.5));
        let timetable = self.pick(&["", "", "", "opens: 8", "closes: 6"]);
        let door = format!("Door(at: {}, width: {width:.2}, {timetable})", self.at(corner + dvec2(2.0, 0.0)));
        (format!("Room(area: {area}, thickness: {thickness})"), door)
    }

    fn wall(&mut self) -> String {
        let along = self.some(2..4, Self::somewhere_at);
        format!("Wall(along: [{along}], thickness: {})", self.pick(&["0.01", "0.05", "0.2"]))
    }

    fn obstacle(&mut self) -> String {
        let middle = self.somewhere();
        if self.luck.random_bool(0.5) {
            return format!("Circle({}, {:.2})", self.at(middle), self.within(0.05, 0.8));
        }
        // Its sides may cross.
        let corner = |this: &mut Self| {
            let offset = dvec2(this.within(-1.5, 1.5), this.within(-0.8, 0.8));
            this.at(middle + offset)
        };
        format!("Polygon([{}])", self.some(3..6, corner))
    }

    fn crowd(&mut self) -> String {
        let corner = self.somewhere() - 2.0;
        let (area, count) = (self.rectangle(corner, corner + 5.0), self.luck.random_range(1..16));
        let exit = self.exits.choose(self.luck).unwrap().clone();
        let (assigned, known) = (format!("exit: {exit:?}"), format!("knows: [{exit:?}], herding: 0.5"));
        let who = self.pick(&["", "", "profile: \"children\",", "profile: \"elderly\",", "speed: Uniform(2, 5),"]);
        let how = self.pick(&["", "", "delay: Uniform(0, 9)", "group_size: 3", "enter_rate: 2", &assigned, &known]);
        format!("Crowd(area: {area}, count: {count}, {who} {how})")
    }

    fn some(&mut self, counts: std::ops::Range<usize>, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..self.luck.random_range(counts)).map(|_| one(self)).collect::<Vec<_>>().join(", ")
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices.choose(self.luck).unwrap()
    }

    fn within(&mut self, least: f64, greatest: f64) -> f64 {
        self.luck.random_range(least..greatest)
    }

    fn somewhere(&mut self) -> DVec2 {
        dvec2(self.within(0.0, self.size.x - 2.5), self.within(STAIR_STRIP_M, self.size.y - STAIR_STRIP_M))
    }

    fn somewhere_at(&mut self) -> String {
        let point = self.somewhere();
        self.at(point)
    }

    fn place(&self, point: DVec2) -> DVec2 {
        self.origin + self.turn.rotate(point)
    }

    fn at(&self, point: DVec2) -> String {
        let DVec2 { x, y } = self.place(point);
        format!("({x:.3}, {y:.3})")
    }

    fn rectangle(&self, min: DVec2, max: DVec2) -> String {
        let corners = [min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)];
        format!("Polygon([{}])", corners.map(|corner| self.at(corner)).join(", "))
    }
}
