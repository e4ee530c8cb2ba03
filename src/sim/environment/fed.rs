//! What heat and smoke do to a person: they drive back, slow down, and add to the fractional effective dose (FED).

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::atmosphere::Atmosphere;
use super::{UNBEARABLE_KW_M2, WARM_KW_M2};
use crate::geometry::Side;
use crate::sim::agents::{Casualty, Intent, OffTheFloor, Position, Traits, incapacitate};
use crate::sim::building::{CellId, Obstacle};
use crate::sim::common::{Clock, Events, Harm, LayerId, PersonId, copied};
use crate::sim::connectors::InTransit;
use crate::sim::site::Site;

/// Frantzich and Nilsson's loss of speed for each unit of extinction, and the share that is always left.
const SLOWING_M: f32 = 0.0807;
const SLOWEST_SHARE: f32 = 0.1;
/// Heat that is just unbearable brings someone down in this time, and greater heat much sooner.
const ENDURANCE_S: f32 = 100.0;
/// Such heat drives someone back at this share of their speed: less than all, so that a last way out stays open.
const RECOIL: f32 = 0.7;
const STRONGEST_RECOIL: f32 = 2.0;

#[derive(Component, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Dose {
    co_dose: f32,
    heat_dose: f32,
    /// The share of their speed that smoke takes.
    slowing: f32,
    /// Away from the fire, as a share of their speed.
    recoil: Vec2,
}

impl Dose {
    /// The fractional effective dose (FED). At 1 the person is overcome.
    pub fn fed(&self) -> f32 {
        self.co_dose + self.heat_dose
    }
}

type Exposed<'a> = (Entity, &'a PersonId, &'a LayerId, &'a Position, Has<InTransit>, &'a mut Dose);

pub(crate) fn take_doses(
    air: Res<Atmosphere>,
    clock: Res<Clock>,
    mut events: ResMut<Events>,
    mut people: Query<Exposed, Without<Obstacle>>,
    mut commands: Commands,
) {
    // The dose is for the step gone by.
    let elapsed_s = if clock.tick == 0 { 0.0 } else { air.step_s as f32 };
    let mut casualties = Vec::new();
    for (entity, &person, &layer, position, is_in_transit, mut dose) in &mut people {
        let Some(cell) = air.cell_at(layer, position.0) else { continue };
        let conditions = air.conditions(cell);
        let heat = conditions.exposure_kw_m2 / UNBEARABLE_KW_M2;
        dose.co_dose += elapsed_s * conditions.co_dose_per_s();
        dose.heat_dose += if heat >= 1.0 { elapsed_s * heat * heat.sqrt() / ENDURANCE_S } else { 0.0 };
        dose.slowing = (SLOWING_M * conditions.extinction_per_m).min(1.0 - SLOWEST_SHARE);
        dose.recoil = if conditions.exposure_kw_m2 > WARM_KW_M2 {
            away_from_the_heat(cell, &air) * (RECOIL * heat).min(STRONGEST_RECOIL)
        } else {
            Vec2::ZERO
        };
        // Someone in a shaft has nowhere to lie until they come out.
        if dose.fed() >= 1.0 && !is_in_transit {
            let harm = if dose.heat_dose > dose.co_dose { Harm::Heat } else { Harm::Smoke };
            casualties.push(Casualty { entity, person, harm });
        }
    }
    incapacitate(casualties, &clock, &mut events, &mut commands);
}

fn away_from_the_heat(cell: CellId, air: &Atmosphere) -> Vec2 {
    let drop = |(side, beside): (Side, CellId)| side.unit() * (air.exposure_kw_m2(cell) - air.exposure_kw_m2(beside));
    air.neighbours(cell).map(drop).sum::<Vec2>().normalize_or_zero()
}

type Walker<'a> = (&'a Traits, &'a Dose, &'a mut Intent);

pub(crate) fn react_to_smoke_and_heat(
    (site, clock): (Res<Site>, Res<Clock>),
    mut people: Query<Walker, (Without<Obstacle>, Without<OffTheFloor>)>,
) {
    for (traits, dose, mut intent) in &mut people {
        let is_up = intent.speed_m_s > 0.0 || clock.now_s() >= traits.sets_off_s;
        if dose.recoil != Vec2::ZERO && is_up && !(site.model().weighs_heat && intent.is_en_route) {
            let velocity = intent.heading * intent.speed_m_s + dose.recoil * traits.desired_speed_m_s;
            let fastest_m_s = if intent.speed_m_s > 0.0 { intent.speed_m_s } else { traits.desired_speed_m_s };
            (intent.heading, intent.speed_m_s) = (velocity.normalize_or_zero(), velocity.length().min(fastest_m_s));
        }
        intent.speed_m_s *= 1.0 - dose.slowing;
    }
}
