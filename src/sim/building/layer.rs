//! Layers: the flat surfaces that people move on. Each floor is one, and so is each stair. Seams join them.

use std::sync::Arc;

use bevy::math::Vec2;

use crate::geometry::{Bands, Bounds, Region, Segment, Walls};
use crate::scene::{Flight, LoopLayout, Relief};
use crate::sim::common::{FloorId, GateId, LayerId, StairId};

/// For rounding.
const MARGIN_M: f32 = 0.01;

pub(crate) struct Layer {
    /// For a stair, the floor at its foot.
    pub floor: FloorId,
    pub stair: Option<StairId>,
    /// With every door open.
    pub region: Region,
    pub walls: Arc<Walls>,
    /// The height of whatever is not on a slope.
    pub level_m: f32,
    pub slopes: Vec<Slope>,
    pub relief: Arc<Relief>,
    pub seams: Vec<Seam>,
    /// Everyone is tested against the slopes and the seams in every step.
    slope_bands: Bands,
    seam_bands: Bands,
    pub gates: Vec<GateId>,
    /// How many metres on the level a metre here is worth.
    pub slowness: f32,
    /// What [`Self::fields_m2`] comes to, if portals cut the layer.
    pub cut_fields_m2: Option<f32>,
}

/// A flight, or the part of one that belongs to a floor.
pub(crate) struct Slope {
    pub flight: Flight,
    pub stair: StairId,
}

/// A line at which people pass to another layer, or to the other end of a loop.
pub(crate) struct Seam {
    pub at: Vec2,
    /// A unit vector, the way that people cross.
    pub across: Vec2,
    pub half_width_m: f32,
    /// The two sides have the same ground for this far before the line...
    pub shared_m: f32,
    /// ...and this side's ground ends this far past it.
    pub overrun_m: f32,
    pub to: LayerId,
    pub shift: Vec2,
    pub gate: Option<GateId>,
}

impl Layer {
    pub fn new(floor: FloorId, region: Region, level_m: f32) -> Self {
        let walls = Arc::new(Walls::around(&region));
        Self {
            floor,
            stair: None,
            slope_bands: Bands::over(region.bounds()),
            seam_bands: Bands::over(region.bounds()),
            region,
            walls,
            level_m,
            slopes: Vec::new(),
            relief: Arc::default(),
            seams: Vec::new(),
            gates: Vec::new(),
            slowness: 1.0,
            cut_fields_m2: None,
        }
    }

    /// The area of the rectangles that the route fields of its gates cover.
    pub fn fields_m2(&self) -> f32 {
        self.cut_fields_m2.unwrap_or_else(|| self.region.bounds().size().element_product() * self.gates.len() as f32)
    }

    pub fn add_slope(&mut self, slope: Slope) {
        let Flight { centre_line, width_m, .. } = slope.flight;
        self.slope_bands.push(Bounds::around([centre_line.start, centre_line.end]).grown(width_m / 2.0 + MARGIN_M));
        self.slopes.push(slope);
    }

    pub fn add_seam(&mut self, seam: Seam) {
        let ends = [-seam.shared_m, seam.overrun_m].map(|past_m| seam.at + seam.across * past_m);
        self.seam_bands.push(Bounds::around(ends).grown(seam.half_width_m + MARGIN_M));
        self.seams.push(seam);
    }

    /// The index of the first seam that the point has crossed.
    #[inline]
    pub fn crossed_seam(&self, point: Vec2) -> Option<usize> {
        self.seam_bands.find(point, |seam| self.seams[seam].is_crossed(point))
    }

    #[inline]
    pub fn is_near_a_seam(&self, point: Vec2) -> bool {
        self.seam_bands.find(point, |seam| self.seams[seam].is_near(point)).is_some()
    }

    #[inline]
    pub fn slope_at(&self, point: Vec2) -> Option<&Slope> {
        let slope = self.slope_bands.find(point, |slope| self.slopes[slope].flight.height_at(point).is_some());
        slope.map(|slope| &self.slopes[slope])
    }

    /// That of a stair or of a rake.
    #[inline]
    pub fn flight_at(&self, point: Vec2) -> Option<&Flight> {
        self.slope_at(point).map(|slope| &slope.flight).or_else(|| self.rake_at(point))
    }

    #[inline]
    pub fn rake_at(&self, point: Vec2) -> Option<&Flight> {
        let raised = (!self.relief.raised.is_empty()).then(|| self.relief.at(point))??;
        Some(&raised.surface).filter(|surface| surface.high_m > surface.low_m)
    }

    /// The direction to a flight that is too steep for a wheelchair, if a move would take one too near to it.
    pub fn nears_steps(&self, from: Vec2, to: Vec2, radius_m: f32) -> Option<Vec2> {
        self.slopes.iter().filter(|slope| !slope.flight.takes_wheelchairs()).find_map(|Slope { flight, .. }| {
            let (towards, left_m) = (flight.closest_point(from) - from, flight.closest_point(to).distance(to));
            (left_m < radius_m && left_m < towards.length()).then(|| towards.normalize())
        })
    }

    pub fn add_loop(&mut self, LoopLayout { centre_line, width_m }: &LoopLayout) {
        for (at, span) in [(centre_line.end, centre_line.span()), (centre_line.start, -centre_line.span())] {
            self.add_seam(Seam {
                at,
                across: span.normalize(),
                half_width_m: width_m / 2.0,
                shared_m: LoopLayout::OVERRUN_M - 0.3,
                overrun_m: LoopLayout::OVERRUN_M,
                to: self.floor.into(),
                shift: -span,
                gate: None,
            });
        }
    }

    pub fn height_at(&self, point: Vec2) -> f32 {
        self.slope_at(point)
            .and_then(|slope| slope.flight.height_at(point))
            .unwrap_or_else(|| self.level_m + self.relief.height_at(point))
    }
}

impl Seam {
    /// Where a straight line passes through it.
    pub fn passed_at(&self, from: Vec2, to: Vec2) -> Option<Vec2> {
        let (half, (way, length_m)) = (self.across.perp() * self.half_width_m, (to - from).normalize_and_length());
        Segment::new(self.at - half, self.at + half).met_at_m(from, way, length_m).map(|met_m| from + way * met_m)
    }

    pub fn line(&self) -> Segment {
        let half = self.across.perp() * self.half_width_m;
        Segment::new(self.at - half, self.at + half)
    }

    #[inline]
    pub fn is_crossed(&self, point: Vec2) -> bool {
        self.past_m(point).is_some_and(|past_m| past_m > 0.0 && past_m <= self.overrun_m)
    }

    pub fn is_touched(&self, point: Vec2) -> bool {
        self.past_m(point) == Some(0.0)
    }

    #[inline]
    pub fn is_near(&self, point: Vec2) -> bool {
        self.past_m(point).is_some_and(|past_m| (-self.shared_m..=0.0).contains(&past_m))
    }

    #[inline]
    fn past_m(&self, point: Vec2) -> Option<f32> {
        let offset = point - self.at;
        (offset.perp_dot(self.across).abs() < self.half_width_m).then(|| offset.dot(self.across))
    }
}
