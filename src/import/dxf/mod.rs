//! DXF drawings. A layer gets its role by the user's word, by JuPedSim's names, or by a guess from an architect's.

mod blocks;
mod clipping;
mod entities;
mod records;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use super::building::FloorStack;
use super::drawing::{Drawing, unknown_scale};
use super::names::{PlanRole, floor_number, jupedsim_role, listed, one_line, usual_role};
use super::{ImportReport, LayerRole};
use crate::scene::InputError;
use blocks::{EntityInstance, ModelSpace};
use records::{DxfRecord, GroupValues, Sections};

const FROZEN: u32 = 1;

pub(super) fn read(file: &Path, floors: &mut FloorStack) -> Result<(), InputError> {
    let (sections, mut report) = (Sections::read(file)?, ImportReport::default());
    let (mut model, given) = (ModelSpace::of(&sections)?, floors.options());
    let is_frozen = |layer: &&DxfRecord| {
        layer.numbers.flags(70) & FROZEN != 0 && !given.layers.iter().any(|it| it.matches(&layer.name))
    };
    model.frozen = sections.tables.iter().filter(is_frozen).map(|layer| layer.name.to_lowercase()).collect();
    let is_hidden = |it: &&DxfRecord| it.kind == "INSERT" && model.frozen.contains(&it.layer.to_lowercase());
    report.skip("blocks on frozen layers", sections.entities.iter().filter(is_hidden).count());
    let mut layers = DxfLayers::of(&model, &sections.tables, &given.layers, &mut report)?;
    let names = layers.share_among_floors(&given.floors, &mut report)?;
    let unit_m =
        given.scale.map_or_else(|| unit_m(file, &sections, &model, &layers, &mut report), |scale| Ok(scale.metres))?;
    let stem = [file.file_stem().unwrap_or_default().to_string_lossy().into_owned()];
    for (floor, name) in if names.is_empty() { &stem[..] } else { &names }.iter().enumerate() {
        floors.add(name, names.len(), |options| {
            let mut report = std::mem::take(&mut report);
            let drawing = draw(&model, &layers, Some(floor), unit_m, &mut report)?;
            if options.scale.is_none() {
                drawing.refuse_if_tiny(unit_m, "its $INSUNITS says")?;
            }
            drawing.into_scene(options, report)
        })?;
    }
    Ok(())
}

pub(super) fn layers(file: &Path) -> Result<Vec<String>, InputError> {
    let (sections, mut names) = (Sections::read(file)?, BTreeSet::new());
    ModelSpace::of(&sections)?.expand(&mut |placed| Ok(_ = placed.is_drawn().then(|| names.insert(placed.layer))))?;
    Ok(names.into_iter().map(str::to_owned).collect())
}

fn unit_m(
    file: &Path,
    sections: &Sections,
    model: &ModelSpace,
    layers: &DxfLayers,
    report: &mut ImportReport,
) -> Result<f64, InputError> {
    let stated_m = stated_unit_m(sections);
    if let Some(unit_m) = stated_m.filter(|&unit_m| !layers.are_jupedsims || unit_m == 1.0) {
        return Ok(unit_m);
    }
    // JuPedSim takes every drawing to be in metres, so one that was made for it will be, unless its size says no.
    match draw(model, layers, None, 1.0, &mut ImportReport::default()) {
        Ok(drawing) if layers.are_jupedsims && drawing.could_be_in_metres() => {
            let despite = if stated_m.is_some() { ", whatever $INSUNITS says" } else { "" };
            report.guess(format!(
                "that the unit is the metre, as is usual with JuPedSim's layers{despite}; --scale says otherwise"
            ));
            Ok(1.0)
        }
        drawing => stated_m.ok_or_else(|| unknown_scale(file, drawing.ok().and_then(|drawing| drawing.extent()))),
    }
}

fn stated_unit_m(sections: &Sections) -> Option<f64> {
    match sections.header.iter().find(|variable| variable.kind == "$INSUNITS")?.numbers.flags(70) {
        1 => Some(0.0254),
        2 => Some(0.3048),
        4 => Some(0.001),
        5 => Some(0.01),
        6 => Some(1.0),
        7 => Some(1000.0),
        10 => Some(0.9144),
        14 => Some(0.1),
        21 => Some(1200.0 / 3937.0),
        _ => None,
    }
}

/// One floor, or all of them.
fn draw(
    model: &ModelSpace,
    layers: &DxfLayers,
    floor: Option<usize>,
    unit_m: f64,
    report: &mut ImportReport,
) -> Result<Drawing, InputError> {
    let mut drawing = Drawing::default();
    model.expand(&mut |placed| {
        let own_floor = layers.by_name.get(placed.layer).and_then(|layer| layer.floor);
        if own_floor.zip(floor).is_some_and(|(own, wanted)| own != wanted) {
            return Ok(());
        } else if let Some(label) = placed.label(unit_m) {
            drawing.labels.push(label);
        } else if placed.record.kind == "INSERT" {
            let what = format!(
                "`{}`, an external reference or a block that the file does not hold",
                one_line(&placed.record.name)
            );
            report.skip_with_advice(what, 1, Some("bind it to the drawing, if it has walls"));
        } else if !placed.is_drawn() {
            report.skip(format!("{} entities", one_line(&placed.record.kind)), 1);
        } else if let Some((layer, Some(role))) = layers.by_name.get(placed.layer).map(|layer| (layer, layer.role)) {
            // An exit that is both outlined and hatched is still one exit.
            if placed.record.kind == "HATCH"
                && layer.has_outlines
                && matches!(role, PlanRole::Exit | PlanRole::Start | PlanRole::Waypoint)
            {
                report.skip("hatches beside outlines", 1);
                return Ok(());
            }
            let added =
                placed.primitives(role, unit_m).and_then(|all| all.into_iter().try_for_each(|it| drawing.add(it)));
            added.map_err(|error| locate_error(&placed, error))?;
        }
        Ok(())
    })?;
    Ok(drawing)
}

fn locate_error(placed: &EntityInstance, mut error: InputError) -> InputError {
    for diagnostic in &mut error.diagnostics {
        let place = format!("at a {} on the layer `{}`: ", placed.record.kind, one_line(placed.layer));
        diagnostic.problem.message.insert_str(0, &place);
    }
    error
}

#[derive(Default)]
struct DxfLayer {
    pub role: Option<PlanRole>,
    pub has_outlines: bool,
    /// `None` if it is on every floor.
    floor: Option<usize>,
    entities: usize,
}

/// Those that have something drawn on them.
struct DxfLayers<'a> {
    pub by_name: BTreeMap<&'a str, DxfLayer>,
    pub are_jupedsims: bool,
}

impl<'a> DxfLayers<'a> {
    pub fn of(
        model: &ModelSpace<'a>,
        table: &[DxfRecord],
        given: &[LayerRole],
        report: &mut ImportReport,
    ) -> Result<Self, InputError> {
        let mut by_name: BTreeMap<&str, DxfLayer> = BTreeMap::new();
        model.expand(&mut |placed| {
            if placed.is_drawn() {
                let layer = by_name.entry(placed.layer).or_default();
                layer.entities += 1;
                layer.has_outlines |= placed.record.kind != "HATCH";
            }
            Ok(())
        })?;
        let are_jupedsims = by_name.keys().any(|name| jupedsim_role(name) == Some(PlanRole::Walkable));
        let mut layers = Self { by_name, are_jupedsims };
        if layers.by_name.is_empty() {
            let help = "explode walls that are objects or 3D solids";
            return Err(InputError::refusal("the drawing has no lines in model space", help));
        }
        if let Some(unused) = given.iter().find(|given| !layers.by_name.keys().any(|name| given.matches(name))) {
            return Err(InputError::refusal(
                format!("--layer: nothing is drawn on a layer called `{}`", unused.pattern),
                layers.help(),
            ));
        }
        layers.assign(table, given, report);
        if !layers.by_name.values().any(|layer| matches!(layer.role, Some(PlanRole::Walkable | PlanRole::Wall))) {
            return Err(InputError::refusal("cannot tell which layer holds the walls or the floor", layers.help()));
        }
        let unused = layers.by_name.iter().filter(|(_, layer)| layer.role.is_none());
        let names = listed(unused.clone().map(|(name, _)| format!("`{}`", one_line(name))));
        report.skip(format!("the figures on the layers {names}"), unused.map(|(_, layer)| layer.entities).sum());
        Ok(layers)
    }

    fn assign(&mut self, table: &[DxfRecord], given: &[LayerRole], report: &mut ImportReport) {
        let is_hidden = |layer: &&DxfRecord| {
            layer.numbers.flags(70) & FROZEN != 0 || layer.numbers.number(62).is_some_and(|colour| colour < 0.0)
        };
        let hidden: HashSet<String> = table.iter().filter(is_hidden).map(|layer| layer.name.to_lowercase()).collect();
        let (is_alone, mut guesses) = (self.by_name.len() == 1, Vec::new());
        for (name, layer) in &mut self.by_name {
            if let Some(given) = given.iter().rfind(|given| given.matches(name)) {
                layer.role = given.role;
            } else if hidden.contains(&name.to_lowercase()) {
                layer.role = None;
            } else if self.are_jupedsims {
                layer.role = jupedsim_role(name);
            } else {
                let guess = if is_alone {
                    usual_role(name).filter(|&role| role == PlanRole::Walkable).or(Some(PlanRole::Wall))
                } else {
                    usual_role(name)
                };
                layer.role = guess.filter(|&role| given.iter().all(|given| given.role != Some(role)));
                guesses.extend(layer.role.map(|role| format!("{}={}", role.word(), one_line(name))));
            }
        }
        if !guesses.is_empty() {
            report.guess(format!("the layers {}; --layer ROLE=NAME says otherwise", listed(guesses.into_iter())));
        }
    }

    /// By the user's patterns, or else by what the walls' layers are called. Returns the floors' names, if there are several.
    fn share_among_floors(
        &mut self,
        patterns: &[String],
        report: &mut ImportReport,
    ) -> Result<Vec<String>, InputError> {
        if let Some(unused) =
            patterns.iter().find(|it| !self.by_name.keys().any(|name| LayerRole::pattern_matches(it, name)))
        {
            return Err(InputError::refusal(
                format!("--floor: nothing is drawn on a layer called `{unused}`"),
                self.help(),
            ));
        }
        if !patterns.is_empty() {
            for (name, layer) in &mut self.by_name {
                layer.floor = patterns.iter().rposition(|pattern| LayerRole::pattern_matches(pattern, name));
                // A layer of a floor that was not asked for.
                layer.role.take_if(|_| layer.floor.is_none() && floor_number(name).is_some());
            }
            return Ok(patterns
                .iter()
                .map(|pattern| pattern.trim_matches(|it: char| !it.is_alphanumeric()).to_owned())
                .collect());
        }
        let builds = |layer: &DxfLayer| matches!(layer.role, Some(PlanRole::Wall | PlanRole::Walkable));
        let numbers: BTreeSet<i32> =
            self.by_name.iter().filter(|(_, it)| builds(it)).filter_map(|(name, _)| floor_number(name)).collect();
        if numbers.len() < 2 {
            return Ok(Vec::new());
        }
        report.guess(format!(
            "that the layers are on {} floors, by their names; --floor PATTERN says otherwise",
            numbers.len()
        ));
        for (name, layer) in &mut self.by_name {
            layer.floor =
                floor_number(name).map(|own| numbers.iter().position(|&it| it == own).unwrap_or(numbers.len()));
        }
        Ok((1..=numbers.len()).map(|number| format!("Floor {number}")).collect())
    }

    fn help(&self) -> String {
        let layers = self.by_name.iter().map(|(name, layer)| format!("`{}` ({})", one_line(name), layer.entities));
        format!(
            "say which is which, as in `muster import FILE -o SCENE.ron --layer wall=NAME --layer door=NAME`. \
             The layers, with their numbers of figures, are {}",
            listed(layers)
        )
    }
}
