//! DXF drawings. A layer gets its role by the user's word, by JuPedSim's names, or by a guess from an architect's.

mod blocks;
mod entities;
mod records;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::drawing::{Drawing, Primitive, unknown_scale};
use super::names::{PlanRole, jupedsim_role, listed, one_line, usual_role};
use super::{ImportOptions, ImportReport, Imported, LayerRole};
use crate::scene::InputError;
use blocks::{EntityInstance, ModelSpace};
use records::{DxfRecord, GroupValues, Sections};

const FROZEN: u32 = 1;

pub(super) fn read(file: &Path, options: &ImportOptions) -> Result<Imported, InputError> {
    let (sections, mut report) = (Sections::read(file)?, ImportReport::default());
    let model = ModelSpace::of(&sections)?;
    let layers = DxfLayers::of(&model, &sections.tables, &options.layers, &mut report)?;
    let drawing = match (options.scale, stated_unit_m(&sections)) {
        (Some(scale), _) => draw(&model, &layers, scale.metres, &mut report)?,
        (None, Some(unit_m)) => {
            let drawing = draw(&model, &layers, unit_m, &mut report)?;
            drawing.refuse_if_tiny(unit_m, "its $INSUNITS says")?;
            drawing
        }
        // JuPedSim takes every drawing to be in metres, so one that was made for it will be, unless its size says no.
        (None, None) => match draw(&model, &layers, 1.0, &mut report) {
            Ok(drawing) if layers.are_jupedsims && drawing.could_be_in_metres() => {
                report.guess("that the unit is the metre, as is usual with JuPedSim's layers; --scale says otherwise");
                drawing
            }
            drawing => return Err(unknown_scale(file, drawing.ok().and_then(|drawing| drawing.extent()))),
        },
    };
    Ok(Imported::of(drawing.to_scene(options, &mut report)?, report))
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

fn draw(model: &ModelSpace, layers: &DxfLayers, unit_m: f64, report: &mut ImportReport) -> Result<Drawing, InputError> {
    let mut drawing = Drawing::default();
    model.expand(&mut |placed| {
        if let Some(label) = placed.label(unit_m) {
            drawing.labels.push(label);
        } else if placed.record.kind == "INSERT" {
            report.skip("references to blocks that the file does not hold", 1);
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
            let primitive = |geometry| Primitive { width_m: placed.width_m(unit_m), ..Primitive::new(role, geometry) };
            let added = placed.geometry(unit_m).and_then(|geometry| drawing.add(primitive(geometry)));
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
            } else if self.are_jupedsims {
                layer.role = jupedsim_role(name);
            } else if !hidden.contains(&name.to_lowercase()) {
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

    fn help(&self) -> String {
        let layers = self.by_name.iter().map(|(name, layer)| format!("`{}` ({})", one_line(name), layer.entities));
        format!(
            "say which is which, as in `muster import FILE -o SCENE.ron --layer wall=NAME --layer door=NAME`. \
             The layers, with their numbers of figures, are {}",
            listed(layers)
        )
    }
}
