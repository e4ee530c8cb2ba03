//! Which layer plays which role: by the user's word, by JuPedSim's names, or by a guess from usual ones.

use std::collections::{BTreeMap, HashSet};

use super::blocks::ModelSpace;
use super::records::{DxfRecord, GroupValues};
use crate::import::drawing::PlanRole;
use crate::import::layer_names::{jupedsim_role, usual_role};
use crate::import::names::{listed, one_line};
use crate::import::{ImportReport, LayerRole};
use crate::scene::InputError;

const FROZEN: u32 = 1;

#[derive(Default)]
pub(super) struct DxfLayer {
    pub role: Option<PlanRole>,
    pub has_outlines: bool,
    entities: usize,
}

/// Those that have something drawn on them.
pub(super) struct DxfLayers<'a> {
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
            return Err(InputError::refusal(
                "the drawing has no lines in model space",
                "explode walls that are objects or 3D solids",
            ));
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
