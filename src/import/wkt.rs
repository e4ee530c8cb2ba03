//! Well-known text: polygons alone, or JuPedSim's collection of area, exits, start areas, waypoints and journeys.

use std::path::Path;
use std::str::FromStr;

use bevy::math::DVec2;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::datum::{Datum, corners};
use super::drawing::{Drawing, Geometry, MOST_VERTICES, Primitive, too_many_vertices};
use super::names::PlanRole;
use super::{ImportOptions, ImportReport, Imported};
use crate::geometry::Region;
use crate::import::text::read_source;
use crate::scene::InputError;

const DEEPEST_BRACKETS: usize = 32;
const JUPEDSIM_PARTS: [PlanRole; 5] =
    [PlanRole::Walkable, PlanRole::Exit, PlanRole::Start, PlanRole::Waypoint, PlanRole::Journey];
/// Of the area that a point stands for.
const POINT_RADIUS_M: f64 = 0.6;
/// The codes of longitude and latitude in WGS 84, ETRS89 and NAD83.
const DEGREES: [&str; 3] = ["4326", "4258", "4269"];
const MERCATOR: [&str; 6] = ["3857", "3395", "3785", "900913", "102100", "102113"];

pub(super) fn read(file: &Path, options: &ImportOptions) -> Result<Imported, InputError> {
    let source = read_source(file)?;
    let geometries = parse(&source.text, file)?;
    let unit_m = options.scale.map_or(1.0, |scale| scale.metres);
    let mut reader = WktReader { drawing: Drawing::default(), report: ImportReport::default(), unit_m };
    match geometries.as_slice() {
        [Wkt::GeometryCollection(all)] if is_jupedsim(all.geometries()) => {
            all.geometries().iter().zip(JUPEDSIM_PARTS).try_for_each(|(part, role)| reader.add(part, role))?;
        }
        _ => geometries.iter().try_for_each(|geometry| reader.add(geometry, PlanRole::Walkable))?,
    }
    let WktReader { drawing, mut report, .. } = reader;
    if drawing.extent().is_none() {
        let help = "the floor is a POLYGON or MULTIPOLYGON";
        return Err(InputError::refusal(format!("{} holds no polygon", file.display()), help));
    }
    if options.scale.is_none() {
        drawing.refuse_if_tiny(unit_m, "is usual; longitude and latitude must be projected first")?;
        report.guess("that the unit is the metre; --scale says otherwise");
    }
    drawing.into_scene(options, report)
}

/// Five plain polygons are five rooms. JuPedSim's parts are collections, and its last holds lines.
fn is_jupedsim(parts: &[Wkt<f64>]) -> bool {
    let is_collection = |part: &Wkt<f64>| matches!(part, Wkt::GeometryCollection(_));
    match parts.len() {
        5 => parts[1..].iter().any(is_collection) || matches!(parts[4], Wkt::LineString(_) | Wkt::MultiLineString(_)),
        3 | 4 => parts.iter().all(is_collection),
        _ => false,
    }
}

/// Each geometry of the file. The parser recurses and ignores what follows the first, so brackets are counted here.
fn parse(text: &str, file: &Path) -> Result<Vec<Wkt<f64>>, InputError> {
    let broken = |cause: &str| InputError::plain(format!("{} is not well-known text: {cause}", file.display()));
    if text.bytes().filter(|&byte| byte == b',').count() > MOST_VERTICES {
        return Err(too_many_vertices());
    }
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    let text = text.lines().filter(|line| !is_comment(line)).collect::<Vec<_>>().join(" ").to_ascii_uppercase();
    let text = text.replace(|letter: char| letter.is_whitespace() || letter == '"', " ");
    let (mut geometries, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, bracket) in text.match_indices(['(', ')']) {
        depth = if bracket == "(" {
            depth + 1
        } else {
            depth.checked_sub(1).ok_or_else(|| broken("it has a `)` too many"))?
        };
        if depth > DEEPEST_BRACKETS {
            return Err(InputError::plain(format!("brackets are nested past the limit of {DEEPEST_BRACKETS}")));
        }
        if depth == 0 {
            let geometry = without_reference_system(&text[start..=at])?;
            geometries.push(Wkt::from_str(&in_the_plane(geometry).map_err(|cause| broken(&cause))?).map_err(broken)?);
            start = at + 1;
        }
    }
    match text[start..].trim_matches([' ', ';', ',']) {
        _ if depth > 0 => Err(broken("a bracket is not closed; the file may have been cut short")),
        rest if rest.is_empty() || rest.ends_with("EMPTY") => Ok(geometries),
        _ => Err(broken("expected a geometry such as POLYGON ((0 0, 9 0, 9 5, 0 5, 0 0))")),
    }
}

fn without_reference_system(geometry: &str) -> Result<&str, InputError> {
    let geometry = geometry.trim_start_matches([' ', ';', ',']);
    match geometry.strip_prefix("SRID").and_then(|rest| rest.split_once(';')) {
        Some((code, _)) if DEGREES.contains(&code.trim_matches([' ', '='])) => Err(InputError::refusal(
            "the plan is in degrees of longitude and latitude",
            "project it to a system in metres, such as UTM",
        )),
        Some((code, _)) if MERCATOR.contains(&code.trim_matches([' ', '='])) => Err(InputError::refusal(
            "the plan is in the Mercator projection, whose lengths are not metres away from the equator",
            "project it to a system that keeps lengths, such as UTM",
        )),
        Some((_, rest)) => Ok(rest),
        None => Ok(geometry),
    }
}

/// Drops heights and measures, which many programs write without the `Z` or `M` that should announce them.
fn in_the_plane(geometry: &str) -> Result<String, String> {
    const DECIMAL_COMMA: &str =
        "a point does not have 2 to 4 numbers like the others; write decimal points, not commas";
    let (mut plain, mut numbers_per_point) = (String::with_capacity(geometry.len()), None);
    for piece in geometry.split_inclusive(['(', ')', ',']) {
        let (words, mark) = piece.split_at(piece.len() - 1);
        let words: Vec<&str> = words.split_whitespace().collect();
        if mark == "(" || words.last().is_none_or(|&word| word == "EMPTY") {
            let kept = words.iter().filter(|word| !matches!(**word, "Z" | "M" | "ZM"));
            plain.extend(kept.flat_map(|word| [word.trim_end_matches(['Z', 'M']), " "]));
            numbers_per_point.take_if(|_| !words.is_empty());
        } else if let Some(word) = words.iter().take(2).find(|word| !word.parse::<f64>().is_ok_and(f64::is_finite)) {
            return Err(format!("`{}` is not a finite number", super::names::one_line(word)));
        } else if (2..=4).contains(&words.len()) && *numbers_per_point.get_or_insert(words.len()) == words.len() {
            plain.extend([words[0], " ", words[1]]);
        } else {
            return Err(DECIMAL_COMMA.to_owned());
        }
        plain.push_str(mark);
    }
    Ok(plain)
}

struct WktReader {
    drawing: Drawing,
    report: ImportReport,
    unit_m: f64,
}

impl WktReader {
    fn add(&mut self, geometry: &Wkt<f64>, role: PlanRole) -> Result<(), InputError> {
        match geometry {
            Wkt::Point(point) => self.add_point(point.coord(), role),
            Wkt::MultiPoint(all) => all.points().iter().try_for_each(|point| self.add_point(point.coord(), role)),
            Wkt::LineString(line) => self.add_line(line, role),
            Wkt::MultiLineString(all) => all.line_strings().iter().try_for_each(|line| self.add_line(line, role)),
            Wkt::Polygon(polygon) => self.add_polygon(polygon, role),
            Wkt::MultiPolygon(all) => all.polygons().iter().try_for_each(|polygon| self.add_polygon(polygon, role)),
            Wkt::GeometryCollection(all) => all.geometries().iter().try_for_each(|part| self.add(part, role)),
        }
    }

    fn in_metres(&self, line: &LineString<f64>) -> Vec<DVec2> {
        line.coords().iter().map(|at| DVec2::new(at.x, at.y) * self.unit_m).collect()
    }

    fn add_point(&mut self, at: Option<&Coord<f64>>, role: PlanRole) -> Result<(), InputError> {
        let Some(at) = at.filter(|_| role != PlanRole::Walkable) else {
            self.report.skip("points", usize::from(at.is_some()));
            return Ok(());
        };
        self.drawing.add(Primitive::new(role, Geometry::Circle(DVec2::new(at.x, at.y) * self.unit_m, POINT_RADIUS_M)))
    }

    fn add_line(&mut self, line: &LineString<f64>, role: PlanRole) -> Result<(), InputError> {
        self.drawing.add(Primitive::new(role, Geometry::Line(self.in_metres(line))))
    }

    fn add_polygon(&mut self, polygon: &Polygon<f64>, role: PlanRole) -> Result<(), InputError> {
        let mut rings: Vec<Vec<DVec2>> = polygon.rings().iter().map(|ring| self.in_metres(ring)).collect();
        self.report
            .mend("outlines that were not closed", rings.iter().filter(|ring| ring.first() != ring.last()).count());
        if role == PlanRole::Walkable && has_invalid_holes(&rings) {
            self.report.mend("polygons whose holes overlap or stick out, by making the holes obstacles", 1);
            for hole in rings.split_off(1) {
                self.drawing.add(Primitive::new(PlanRole::Obstacle, Geometry::Outline(hole)))?;
            }
        }
        if rings.is_empty() { Ok(()) } else { self.drawing.add(Primitive::new(role, Geometry::Area(rings))) }
    }
}

/// Counting outlines would make floor of what lies in two holes, or in a hole and outside the shell.
fn has_invalid_holes(rings: &[Vec<DVec2>]) -> bool {
    let extent = corners(rings.iter().flatten().copied()).filter(|[min, max]| (*max - *min).is_finite());
    let (Some(Ok(datum)), [_, _, ..]) = (extent.map(Datum::around), rings) else { return false };
    let local = |ring: &Vec<DVec2>| ring.iter().map(|&corner| corner - datum.origin).collect::<Vec<_>>();
    let each: Vec<Region> = rings.iter().map(|ring| Region::from_rings([local(ring)])).collect();
    let meant_m2 = each[0].without(&Region::union_of(&each[1..])).area_m2();
    Region::from_rings(rings.iter().map(local)).area_m2() > meant_m2 * (1.0 + 1e-6) + 0.001
}
