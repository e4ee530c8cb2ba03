//! DXF drawings, in JuPedSim's layers or an architect's.

mod blocks;
mod curves;
mod entities;
mod layers;
mod records;
mod words;

use std::path::Path;

use super::drawing::{Drawing, PlanRole, Primitive};
use super::names::one_line;
use super::unit::unknown_scale;
use super::{ImportOptions, ImportReport, Imported};
use crate::scene::InputError;
use blocks::{EntityInstance, ModelSpace};
use layers::DxfLayers;
use records::{GroupValues, Sections};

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
            placed
                .geometry(unit_m)
                .and_then(|geometry| drawing.add(primitive(geometry)))
                .map_err(|error| locate_error(&placed, error))?;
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
