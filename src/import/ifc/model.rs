//! The elements of an IFC file that matter to people who walk, each with its shape. Every other kind is named as skipped.

use std::collections::{BTreeMap, HashMap, HashSet};

use bevy::math::{DVec3, Vec2};
use ifc_lite_core::{DecodedEntity, EntityDecoder, EntityScanner, IfcType, build_entity_index};
use ifc_lite_geometry::GeometryRouter;

use super::solid::Solid;
use crate::import::ImportReport;
use crate::import::datum::Datum;
use crate::import::drawing::FURTHEST_M;
use crate::import::names::{listed, one_line};
use crate::scene::InputError;

const MOST_ELEMENTS: usize = 200_000;
const MOST_TRIANGLES: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Or a column.
    Wall,
    /// A window, or a part of a curtain wall.
    Panel,
    Slab,
    Roof,
    Door,
    Opening,
    Space,
    /// A stair or a ramp, or one of its flights and landings.
    Stair,
    Ramp,
}

pub(super) struct Element {
    pub id: u32,
    pub kind: Kind,
    pub name: String,
    pub solid: Solid,
    /// The direction of its own x, along which a door is wide.
    pub x_axis: Vec2,
    /// A door's, if the file gives it.
    pub width_m: Option<f32>,
    /// The wall or slab that an opening is in, the opening that a door or window fills, or the stair of a flight.
    pub host: Option<u32>,
}

pub(super) struct Model {
    pub datum: Datum,
    /// With their heights, in the file's order.
    pub storeys: Vec<(String, f32)>,
    elements: Vec<Element>,
    /// The places in `elements` of those that each hosts.
    hosted: HashMap<u32, Vec<usize>>,
}

impl Model {
    pub fn of_kinds<'a>(&'a self, kinds: &'a [Kind]) -> impl Iterator<Item = &'a Element> + Clone {
        self.elements.iter().filter(|element| kinds.contains(&element.kind))
    }

    pub fn hosted_by(&self, host: u32) -> impl Iterator<Item = &Element> {
        self.hosted.get(&host).into_iter().flatten().map(|&index| &self.elements[index])
    }

    pub fn read(text: &str, report: &mut ImportReport) -> Result<Self, InputError> {
        let mut decoder = EntityDecoder::with_index(text, build_entity_index(text));
        let mut router = GeometryRouter::with_units(text, &mut decoder);
        let offset = router.detect_rtc_anchor_for_file(text.as_bytes(), &mut decoder).unwrap_or_default();
        router.set_rtc_offset(offset);
        let Contents { products, wholes, hosts } = Contents::of(text, &mut decoder, report)?;
        let with_parts: HashSet<u32> = wholes.values().copied().collect();

        let (mut storeys, mut shaped, mut unused, mut triangles) = (Vec::new(), Vec::new(), BTreeMap::new(), 0);
        for product in products.values() {
            let whole = wholes.get(&product.id).and_then(|whole| products.get(whole));
            let mut placement = || router.resolve_scaled_placement(product, &mut decoder).ok();
            if product.ifc_type == IfcType::IfcBuildingStorey {
                let stated_m = product.get_float(9).map(|elevation| elevation * router.unit_scale());
                storeys.push((name_of(product, false), placement().map(|it| it[14]), stated_m));
            }
            if product.get_ref(6).is_none() {
                continue;
            }
            let Some(kind) = kind_of(product, whole) else {
                *unused.entry(product.ifc_type.name().to_owned()).or_insert(0) += 1;
                continue;
            };
            let x_axis = placement().and_then(|it| Vec2::new(it[0] as f32, it[1] as f32).try_normalize());
            let mut corners = Vec::new();
            for mesh in router.process_element_parts(product, &mut decoder).unwrap_or_default() {
                let origin = DVec3::from(mesh.origin) + if mesh.rtc_applied { offset.into() } else { DVec3::ZERO };
                let points = mesh.positions.as_chunks::<3>().0;
                let point = |&index: &u32| origin + DVec3::from(points[index as usize].map(f64::from));
                corners.extend(mesh.indices.iter().map(point));
            }
            triangles += corners.len() / 3;
            if triangles > MOST_TRIANGLES {
                return Err(InputError::plain(format!(
                    "the model has more triangles than the limit of {MOST_TRIANGLES}"
                )));
            }
            if corners.is_empty() || !corners.iter().all(|at| at.is_finite() && at.abs().max_element() < FURTHEST_M) {
                // A wall or a stair may have an axis for its shape, and leave the body to its parts.
                let has_parts = with_parts.contains(&product.id);
                report
                    .skip(format!("{} whose shapes cannot be read", product.ifc_type.name()), usize::from(!has_parts));
                continue;
            }
            let is_a_part =
                matches!(kind, Kind::Stair | Kind::Ramp) || product.ifc_type == IfcType::IfcBuildingElementPart;
            let host = if is_a_part {
                whole.filter(|it| kind_of(it, None).is_some()).map(|it| it.id)
            } else {
                hosts.get(&product.id).copied()
            };
            let width_m =
                product.get_float(9).filter(|_| kind == Kind::Door).map(|it| (it * router.unit_scale()) as f32);
            let (id, name, x_axis) = (product.id, name_of(product, kind == Kind::Space), x_axis.unwrap_or(Vec2::X));
            shaped.push((Element { id, kind, name, solid: Solid::default(), x_axis, width_m, host }, corners));
        }
        let kinds = listed(unused.iter().map(|(kind, count)| format!("{count} {kind}")));
        report.skip(format!("elements that are not taken for obstacles: {kinds}"), unused.values().sum());

        let datum = Datum::around(shaped.iter().flat_map(|(_, corners)| corners).map(|at| at.truncate()))?;
        let elements: Vec<Element> = shaped
            .into_iter()
            .map(|(element, corners)| Element { solid: Solid::new(&corners, datum), ..element })
            .collect();
        let mut hosted: HashMap<u32, Vec<usize>> = HashMap::new();
        for (index, host) in elements.iter().enumerate().filter_map(|(index, it)| Some((index, it.host?))) {
            hosted.entry(host).or_default().push(index);
        }
        // Some programs place every storey at zero.
        let are_placed = storeys.len() < 2 || storeys.iter().any(|storey| storey.1 != storeys[0].1);
        let level = |(name, placed_m, stated_m): (String, Option<f64>, Option<f64>)| {
            Some((name, placed_m.filter(|_| are_placed).or(stated_m).filter(|it| it.is_finite())? as f32))
        };
        Ok(Self { datum, storeys: storeys.into_iter().filter_map(level).collect(), elements, hosted })
    }
}

#[derive(Default)]
struct Contents {
    products: BTreeMap<u32, DecodedEntity>,
    /// By part.
    wholes: HashMap<u32, u32>,
    /// By opening or filling.
    hosts: HashMap<u32, u32>,
}

impl Contents {
    fn of(text: &str, decoder: &mut EntityDecoder, report: &mut ImportReport) -> Result<Self, InputError> {
        use IfcType::{IfcProduct, IfcRelAggregates, IfcRelFillsElement, IfcRelVoidsElement};
        let (mut all, mut scanner, mut types) = (Self::default(), EntityScanner::new(text), HashMap::new());
        while let Some((id, name, ..)) = scanner.next_entity() {
            let is_wanted = *types.entry(name).or_insert_with(|| {
                let kind = IfcType::from_str(name);
                matches!(kind, IfcRelAggregates | IfcRelFillsElement | IfcRelVoidsElement)
                    || kind.is_subtype_of(IfcProduct)
            });
            let Some(entity) = is_wanted.then(|| decoder.decode_by_id(id)) else { continue };
            let Ok(entity) = entity else {
                report.skip("damaged entities", 1);
                continue;
            };
            match entity.ifc_type {
                IfcRelAggregates => {
                    let parts = entity.get_refs(5).into_iter().flatten();
                    all.wholes.extend(parts.filter_map(|part| Some((part, entity.get_ref(4)?))));
                }
                IfcRelFillsElement | IfcRelVoidsElement => all.hosts.extend(entity.get_ref(5).zip(entity.get_ref(4))),
                _ => _ = all.products.insert(id, entity),
            }
            if all.products.len() > MOST_ELEMENTS {
                return Err(InputError::plain(format!(
                    "the model has more elements than the limit of {MOST_ELEMENTS}"
                )));
            }
        }
        let line_of = |at: usize| text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1;
        let unclosed =
            |at| InputError::plain(format!("the model is damaged: the entity on line {} has no end", line_of(at)));
        scanner.malformed_record_start().map_or(Ok(all), |at| Err(unclosed(at)))
    }
}

/// `None` for what nobody has to walk round or on.
fn kind_of(product: &DecodedEntity, whole: Option<&DecodedEntity>) -> Option<Kind> {
    use IfcType::*;
    let is = |kind: IfcType| product.ifc_type.is_subtype_of(kind);
    let is_part_of = |kind: IfcType| whole.is_some_and(|whole| whole.ifc_type.is_subtype_of(kind));
    let is_for_walking = is(IfcSlab) || is(IfcBuildingElementProxy);
    Some(match () {
        () if is(IfcStair) || is(IfcStairFlight) || is_for_walking && is_part_of(IfcStair) => Kind::Stair,
        () if is(IfcRamp) || is(IfcRampFlight) || is_for_walking && is_part_of(IfcRamp) => Kind::Ramp,
        () if is(IfcWall) || is(IfcColumn) || is(IfcChimney) || is(IfcBuildingElementPart) && is_part_of(IfcWall) => {
            Kind::Wall
        }
        () if is(IfcDoor) => Kind::Door,
        () if is(IfcWindow) || is(IfcCurtainWall) || is(IfcPlate) || is_part_of(IfcCurtainWall) => Kind::Panel,
        () if is(IfcRoof) || is(IfcSlab) && product.get(8).and_then(|it| it.as_enum()) == Some("ROOF") => Kind::Roof,
        () if is(IfcSlab) || is(IfcBuildingElementPart) && is_part_of(IfcSlab) => Kind::Slab,
        () if is(IfcOpeningElement) => Kind::Opening,
        () if is(IfcSpace) => Kind::Space,
        () => return None,
    })
}

/// A space's name is its number, and its long name says what it is.
fn name_of(product: &DecodedEntity, has_long_name: bool) -> String {
    let [short, long] = [2, 7].map(|index| product.get_string(index).unwrap_or_default().trim());
    one_line(&if has_long_name && !long.contains(short) {
        format!("{long} {short}")
    } else if has_long_name && !long.is_empty() {
        long.to_owned()
    } else {
        short.to_owned()
    })
}
