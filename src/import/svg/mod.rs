//! SVG drawings, as from Inkscape or Illustrator.

mod expansion;
mod roles;
mod shapes;

use std::path::Path;

use bevy::math::{DAffine2, DVec2};
use roxmltree::{Document, Node, ParsingOptions};
use tiny_skia::{Color, FillRule, Pixmap, Stroke, Transform};

use super::datum::corners;
use super::drawing::{Annotation, Drawing, Geometry, Primitive};
use super::names::PlanRole;
use super::text::read_source;
use super::{ImportOptions, ImportReport, Imported, SourceImage, preview};
use crate::scene::{Colour, InputError, Source};
pub(super) use expansion::ElementNames;
use expansion::{ExpandedSvg, MOST_ELEMENTS};
use roles::ShapeRoles;
use shapes::ShapeReader;
pub(super) use shapes::{Subpath, SvgShape, SvgStroke};

const MOST_ENTITY_BYTES: usize = 128 << 20;
/// These change no outline, and cost time or hide what they are applied to.
const NO_EFFECTS: &str = "* { filter: none !important; stroke-dasharray: none !important }";
const SIDE: f64 = 1600.0;

/// Places that the options give in the drawing's units are turned into metres.
pub(super) fn read(file: &Path, options: &mut ImportOptions) -> Result<Imported, InputError> {
    let (source, mut report) = (with_namespaces(read_source(file)?), ImportReport::default());
    let document = parse(&source)?;
    let ExpandedSvg { text, by_id } = expansion::expand(&document, &mut report)?;
    let settings = usvg::Options { style_sheet: Some(NO_EFFECTS.to_owned()), ..usvg::Options::default() };
    let image_href =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let tree = usvg::Tree::from_str(&text, &settings, &usvg::Resolvers { image_href })
        .map_err(|error| InputError::plain(format!("cannot read {}: {error}", source.name)))?;

    let page = DVec2::new(tree.size().width().into(), tree.size().height().into());
    let unit_m = unit_m(document.root_element(), page, options)?;
    let to_scene = DAffine2::from_cols_array(&[unit_m, 0.0, 0.0, -unit_m, 0.0, page.y * unit_m]);
    options.convert_pixels(|point| to_scene.transform_point2(point));
    let ShapeReader { painted, labels, .. } =
        ShapeReader::of(tree.root(), to_scene, &by_id, pixel(document.root_element(), page) * unit_m)?;
    if painted.is_empty() {
        let help = "if it only wraps a PNG or JPEG picture, import that";
        return Err(InputError::refusal(format!("{} has no visible shapes", source.name), help));
    }
    read_shapes(&painted, labels, page * unit_m, options, report)
}

pub(super) fn read_shapes(
    shapes: &[SvgShape],
    labels: Vec<Annotation>,
    page_m: DVec2,
    options: &ImportOptions,
    mut report: ImportReport,
) -> Result<Imported, InputError> {
    let mut drawing = draw(shapes, &roles::roles_of(shapes, options, &mut report)?)?;
    drawing.labels = labels;
    Ok(Imported { original: original(shapes, page_m), ..drawing.into_scene(options, report)? })
}

/// The names that people have given to its groups and shapes.
pub(super) fn layers(file: &Path) -> Result<Vec<String>, InputError> {
    let source = with_namespaces(read_source(file)?);
    let titles =
        expansion::expand(&parse(&source)?, &mut ImportReport::default())?.by_id.into_values().map(|it| it.title);
    Ok(titles.filter(|title| !title.is_empty()).collect::<std::collections::BTreeSet<_>>().into_iter().collect())
}

/// Browsers and drawing programs forgive a prefix such as `xlink:` that has not been declared.
fn with_namespaces(mut source: Source) -> Source {
    const MOST_PREFIXES: usize = 8;
    for _ in 0..MOST_PREFIXES {
        let Err(Fault::Prefix(prefix)) = parse_xml(&source) else { break };
        let declaration = format!("<svg xmlns:{prefix}=\"urn:{prefix}\"");
        source = Source::new(&source.name, &source.text.replacen("<svg", &declaration, 1));
    }
    source
}

enum Fault {
    Prefix(String),
    Other(InputError),
}

fn parse(source: &Source) -> Result<Document<'_>, InputError> {
    parse_xml(source).map_err(|fault| match fault {
        Fault::Prefix(prefix) => InputError::plain(format!("{} does not declare the prefix `{prefix}`", source.name)),
        Fault::Other(error) => error,
    })
}

fn parse_xml(source: &Source) -> Result<Document<'_>, Fault> {
    let refuse = |cause: String| Fault::Other(InputError::plain(cause));
    let (name, text) = (&source.name, source.text.trim_start());
    // Illustrator declares a few entities. The parser lets each reference unfold into 255 more.
    if let Some((_, rest)) = text.split_once("<!ENTITY") {
        let declared = &rest[..rest.rfind("<!ENTITY").unwrap_or(0)];
        let declared = &rest[..declared.len() + end_of_entity(&rest[declared.len()..])];
        let longest = declared.split("<!ENTITY").map(str::len).max().unwrap_or(0);
        let most_bytes =
            longest.saturating_mul(text.matches('&').count() * if declared.contains('&') { 256 } else { 1 });
        if most_bytes > MOST_ENTITY_BYTES {
            let limit = MOST_ENTITY_BYTES >> 20;
            return Err(refuse(format!("the entities of {name} could unfold past the limit of {limit} MB")));
        }
    }
    let nodes_limit = 4 * MOST_ELEMENTS as u32;
    let document =
        Document::parse_with_options(text, ParsingOptions { allow_dtd: true, nodes_limit, ..Default::default() })
            .map_err(|error| match error {
                roxmltree::Error::UnknownNamespace(prefix, _) => Fault::Prefix(prefix),
                roxmltree::Error::NodesLimitReached => {
                    refuse(format!("{name} is past the limit of {MOST_ELEMENTS} elements"))
                }
                _ => refuse(format!("{name} is not well-formed XML: {error}")),
            })?;
    if !document.root_element().has_tag_name("svg") {
        return Err(refuse(format!("{name} is XML, but not an SVG drawing")));
    }
    Ok(document)
}

/// The length of a declaration, up to the quote that closes its value.
fn end_of_entity(declaration: &str) -> usize {
    let opening = declaration.find(['"', '\'']).unwrap_or(0);
    let quote = declaration[opening..].chars().next().unwrap_or('"');
    declaration.match_indices(quote).nth(1).map_or(declaration.len(), |(at, _)| at)
}

/// Metres to one of the drawing's units. What the file says is the size of the paper, and not of the building.
fn unit_m(root: Node, page: DVec2, options: &ImportOptions) -> Result<f64, InputError> {
    if let Some(unit_m) = options.scale_across(page.x) {
        return Ok(unit_m);
    }
    // The drawing is fitted into the paper, and may not fill its width.
    let paper = length_on_paper_m(root, "width")
        .map(|width_m| fitted(root, page, width_m, length_on_paper_m(root, "height")) * page.x);
    let size = format!("its page is {} x {} units", page.x as f32, page.y as f32);
    const FLAGS: &str = "--scale METRES_PER_UNIT, --width METRES or --distance X0,Y0,X1,Y1=METRES";
    match (paper.filter(|width_m| (1e-4..1e4).contains(width_m)), options.picture.paper_scale) {
        (Some(width_m), Some(ratio)) => Ok(width_m * ratio.0 / page.x),
        (Some(width_m), None) => Err(InputError::refusal(
            format!("the drawing needs a scale; {size}, on paper {:.0} mm wide", 1000.0 * width_m),
            format!("give `muster import` one of --paper-scale 1:100, {FLAGS}"),
        )),
        (None, _) => Err(InputError::refusal(
            format!("the drawing needs a scale; {size}, and has no size on paper"),
            format!("give `muster import` one of {FLAGS}"),
        )),
    }
}

fn length_on_paper_m(root: Node, side: &str) -> Option<f64> {
    let (length, units) = (
        root.attribute(side)?.trim(),
        [("mm", 0.001), ("cm", 0.01), ("in", 0.0254), ("pt", 0.0254 / 72.0), ("pc", 0.0254 / 6.0)],
    );
    units.into_iter().find_map(|(unit, m)| Some(length.strip_suffix(unit)?.trim().parse::<f64>().ok()? * m))
}

/// The length that one of the drawing's units takes, when its page is fitted into a width and a height.
fn fitted(root: Node, page: DVec2, width: f64, height: Option<f64>) -> f64 {
    let scales = DVec2::new(width / page.x, height.map_or(width / page.x, |height| height / page.y));
    match root.attribute("preserveAspectRatio").unwrap_or_default() {
        how if how.contains("none") => scales.x,
        how if how.contains("slice") => scales.max_element(),
        _ => scales.min_element(),
    }
}

/// One pixel of the screen, in the drawing's units.
fn pixel(root: Node, page: DVec2) -> f64 {
    let in_pixels = |side: &str| {
        let plain = || root.attribute(side)?.trim().trim_end_matches("px").parse().ok();
        length_on_paper_m(root, side).map(|length_m| length_m * 96.0 / 0.0254).or_else(plain)
    };
    in_pixels("width").map_or(1.0, |width| fitted(root, page, width, in_pixels("height")).recip())
}

fn draw(shapes: &[SvgShape], roles: &[ShapeRoles]) -> Result<Drawing, InputError> {
    let mut drawing = Drawing::default();
    let roles_have_floor = roles.iter().any(|roles| roles.inside == Some(PlanRole::Walkable));
    let first_floor = roles.iter().position(|roles| roles.are_painted && roles.inside == Some(PlanRole::Walkable));
    for (index, (shape, roles)) in shapes.iter().zip(roles).enumerate() {
        let title = shape.ancestry.first().map_or("", |element_names| &element_names.title);
        let primitive =
            |role: PlanRole, geometry: Geometry| Primitive { name: title.to_owned(), ..Primitive::new(role, geometry) };
        match roles.inside {
            // A map is often a block in the colour of walls, with the floors painted on it.
            Some(PlanRole::Wall) if roles.are_painted && Some(index) < first_floor => {}
            // Where floors are painted, a stair is a part of them.
            Some(PlanRole::Stair) if roles_have_floor => {
                [PlanRole::Stair, PlanRole::Walkable]
                    .into_iter()
                    .try_for_each(|role| drawing.add(primitive(role, Geometry::Area(shape.inside()))))?;
            }
            Some(role) => drawing.add(primitive(role, Geometry::Area(shape.inside())))?,
            None => {}
        }
        for (role, subpath) in
            roles.outline.into_iter().flat_map(|role| shape.subpaths.iter().map(move |subpath| (role, subpath)))
        {
            let mut points = subpath.points.clone();
            if let Some(pen) = shape.pen.filter(|pen| pen.overshoots && role == PlanRole::Wall && !subpath.is_closed) {
                for _ in ["start", "end"] {
                    points[0] = points[0] + (points[0] - points[1]).normalize_or_zero() * pen.width_m / 2.0;
                    points.reverse();
                }
            }
            let geometry = if subpath.is_closed { Geometry::Outline(points) } else { Geometry::Line(points) };
            drawing.add(Primitive { width_m: shape.pen.map(|pen| pen.width_m), ..primitive(role, geometry) })?;
        }
    }
    Ok(drawing)
}

/// The drawing's shapes in their own colours, for the preview.
fn original(shapes: &[SvgShape], page_m: DVec2) -> Option<SourceImage> {
    // What lies far off the page is not worth shrinking the rest for.
    let points = shapes.iter().flat_map(|shape| &shape.subpaths).flat_map(|subpath| &subpath.points);
    let [min, max] = corners(points.map(|point| point.clamp(-page_m, 2.0 * page_m)))?;
    let margin = 0.02 * (max - min).max_element();
    let (corner_m, size_m) = (min - margin, max - min + 2.0 * margin);
    let per_m = SIDE / size_m.max_element();
    let mut picture = Pixmap::new((size_m.x * per_m).ceil() as u32, (size_m.y * per_m).ceil() as u32)?;
    picture.fill(Color::WHITE);

    let pixel = |point: &DVec2| (DVec2::new(point.x - corner_m.x, corner_m.y + size_m.y - point.y) * per_m).as_vec2();
    let in_pixels = |subpath: &Subpath| (subpath.points.iter().map(pixel).collect(), subpath.is_closed);
    let paint = |Colour([red, green, blue])| preview::paint([red, green, blue, 255]);
    for (shape, path) in
        shapes.iter().filter_map(|shape| Some((shape, preview::path(shape.subpaths.iter().map(in_pixels))?)))
    {
        if let Some(fill) = shape.fill {
            let rule = if shape.is_even_odd { FillRule::EvenOdd } else { FillRule::Winding };
            picture.fill_path(&path, &paint(fill), rule, Transform::identity(), None);
        }
        if let Some(pen) = shape.pen {
            let stroke = Stroke { width: (pen.width_m * per_m).clamp(1.0, SIDE) as f32, ..Stroke::default() };
            picture.stroke_path(&path, &paint(pen.colour), &stroke, Transform::identity(), None);
        }
    }
    Some(SourceImage { picture, corner_m, size_m })
}
