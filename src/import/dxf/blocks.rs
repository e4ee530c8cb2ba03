//! Expands the blocks of a drawing.

use std::collections::{HashMap, HashSet};

use bevy::math::{DAffine3, DMat3, DVec3};

use super::clipping;
use super::records::{DxfRecord, GroupValue, GroupValues, Sections};
use crate::import::names::one_line;
use crate::scene::{InputError, unit_vector};

const EXTERNAL: u32 = 4;
const DEEPEST_BLOCKS: usize = 32;
/// Entities and their values, on all layers, once every block has been expanded.
const MOST_EXPANDED: f64 = 50e6;
/// An entity costs about as much as this many values.
const ENTITY_WEIGHT: f64 = 10.0;

/// One copy of an entity.
pub(super) struct EntityInstance<'a> {
    pub record: &'a DxfRecord,
    pub layer: &'a str,
    /// From the coordinates of its block to the drawing's.
    pub placement: DAffine3,
    /// It shows only within all of these, which are in the drawing's coordinates.
    pub clips: Vec<Vec<DVec3>>,
}

struct BlockDefinition<'a> {
    base: DVec3,
    entities: &'a [DxfRecord],
}

pub(super) struct ModelSpace<'a> {
    entities: &'a [DxfRecord],
    /// By name, in capitals.
    blocks: HashMap<String, BlockDefinition<'a>>,
    clips: HashMap<&'a str, Vec<DVec3>>,
    /// In lower case. A block that is inserted on one of these layers is not shown.
    pub frozen: HashSet<String>,
}

#[derive(Clone, Copy, Default)]
struct ExpandedSize {
    weight: f64,
    depth: usize,
}

impl<'a> ModelSpace<'a> {
    /// Refuses blocks that hold themselves, or that would expand past the limits.
    pub fn of(sections: &'a Sections) -> Result<Self, InputError> {
        let blocks = sections.blocks.split(|record| record.kind == "ENDBLK").filter_map(<[DxfRecord]>::split_first);
        // The file has only the name of an external reference.
        let blocks = blocks.filter(|(head, entities)| head.numbers.flags(70) & EXTERNAL == 0 || !entities.is_empty());
        let block = |(head, entities): (&DxfRecord, _)| {
            (head.name.to_uppercase(), BlockDefinition { base: head.numbers.point(10), entities })
        };
        let model = Self {
            entities: &sections.entities,
            blocks: blocks.map(block).collect(),
            clips: clipping::outlines(&sections.objects),
            frozen: HashSet::new(),
        };
        if model.size(model.entities, &mut Vec::new(), &mut HashMap::new())?.weight > MOST_EXPANDED {
            let most = MOST_EXPANDED / ENTITY_WEIGHT;
            return Err(InputError::plain(format!(
                "with its blocks unfolded, the drawing is past the limit of {most} entities"
            )));
        }
        Ok(model)
    }

    fn size(
        &self,
        entities: &[DxfRecord],
        open: &mut Vec<String>,
        known: &mut HashMap<String, ExpandedSize>,
    ) -> Result<ExpandedSize, InputError> {
        let too_deep = || InputError::plain(format!("blocks are nested past the limit of {DEEPEST_BLOCKS}"));
        let mut size = ExpandedSize::default();
        for record in entities {
            size.weight +=
                ENTITY_WEIGHT + (record.numbers.len() + record.text.len() + 3 * record.vertices.len()) as f64;
            let Some(block) = self.block_of(record) else { continue };
            let name = record.name.to_uppercase();
            if open.contains(&name) {
                let name = one_line(&record.name);
                return Err(InputError::plain(format!("the block `{name}` holds itself, in a cycle")));
            }
            if !known.contains_key(&name) {
                open.push(name.clone());
                let inner =
                    if open.len() > DEEPEST_BLOCKS { Err(too_deep()) } else { self.size(block.entities, open, known) }?;
                known.insert(name.clone(), inner);
                open.pop();
            }
            let [columns, rows] = copies(&record.numbers).map(f64::from);
            size.weight += columns * rows * (ENTITY_WEIGHT + known[&name].weight);
            size.depth = size.depth.max(known[&name].depth + 1);
        }
        if size.depth > DEEPEST_BLOCKS { Err(too_deep()) } else { Ok(size) }
    }

    fn block_of(&self, record: &DxfRecord) -> Option<&BlockDefinition<'a>> {
        self.blocks.get(&(record.kind == "INSERT").then(|| record.name.to_uppercase())?)
    }

    /// Visits all that is in model space. Only an INSERT whose block is missing is visited itself.
    pub fn expand(
        &self,
        visit: &mut impl FnMut(EntityInstance<'a>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        self.expand_from(self.entities, "0", DAffine3::IDENTITY, &[], visit)
    }

    fn expand_from(
        &self,
        entities: &'a [DxfRecord],
        outer_layer: &'a str,
        placement: DAffine3,
        clips: &[Vec<DVec3>],
        visit: &mut impl FnMut(EntityInstance<'a>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let is_shown = |record: &&DxfRecord| record.numbers.flags(67) == 0 && record.numbers.flags(60) == 0;
        for record in entities.iter().filter(is_shown) {
            let layer = if matches!(record.layer.as_str(), "" | "0") { outer_layer } else { &record.layer };
            let Some(block) = self.block_of(record) else {
                visit(EntityInstance { record, layer, placement, clips: clips.to_vec() })?;
                continue;
            };
            if self.frozen.contains(&layer.to_lowercase()) {
                continue;
            }
            let numbers = record.numbers.as_slice();
            let turn = unit_vector(numbers.number(50).unwrap_or(0.0).to_radians());
            let axes = DMat3::from_cols(turn.extend(0.0), turn.perp().extend(0.0), DVec3::Z);
            let outer = placement * object_axes(numbers) * DAffine3::from_mat3_translation(axes, numbers.point(10));
            let scale = [41, 42, 43].map(|code| numbers.number(code).unwrap_or(1.0));
            let inner = DAffine3::from_scale(scale.into()) * DAffine3::from_translation(-block.base);
            let ([columns, rows], [across, up]) =
                (copies(numbers), [44, 45].map(|code| numbers.number(code).unwrap_or(0.0)));
            for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
                let shift =
                    DAffine3::from_translation(DVec3::new(across * f64::from(column), up * f64::from(row), 0.0));
                let placement = outer * shift * inner;
                let placed = |outline: &Vec<DVec3>| outline.iter().map(|&at| placement.transform_point3(at)).collect();
                let own = self.clips.get(record.handle.as_str()).map(placed);
                self.expand_from(
                    block.entities,
                    layer,
                    placement,
                    &clips.iter().cloned().chain(own).collect::<Vec<_>>(),
                    visit,
                )?;
            }
        }
        Ok(())
    }
}

/// Columns and rows.
fn copies(numbers: &[GroupValue]) -> [u32; 2] {
    [70, 71].map(|code| numbers.flags(code).max(1))
}

/// Flat entities are given in a plane of their own, by its normal. A mirrored one has that pointing down.
pub(super) fn object_axes(numbers: &[GroupValue]) -> DAffine3 {
    let normal = numbers.point(210).normalize_or(DVec3::Z);
    let helper = if normal.truncate().abs().max_element() < 1.0 / 64.0 { DVec3::Y } else { DVec3::Z };
    let x = helper.cross(normal).normalize();
    DAffine3::from_mat3(DMat3::from_cols(x, normal.cross(x), normal))
}
