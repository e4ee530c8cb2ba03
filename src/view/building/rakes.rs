//! Ground that lies above its floor: slopes, terraces and platforms, with their sides and parapets.

use bevy::prelude::*;

use super::stairs::{RISER_M, add_balustrade};
use crate::geometry::{Region, Segment};
use crate::scene::RaisedArea;
use crate::view::layout::{StoreyPlan, bays, beside};
use crate::view::mesh::{MeshLayer, MeshSet, Paint};

const PARAPET_M: f32 = 1.1;
/// A slope without steps is built of terraces that are too low to show.
const UNSEEN_RISER_M: f32 = 0.03;

pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, .. } = plan;
    let relief = plan.relief();
    for (number, raised) in relief.raised.iter().enumerate() {
        let earlier = Region::union_of(relief.raised[..number].iter().map(|other| &other.area));
        let area = raised.area.within(&storey.clear_area).without(&earlier);
        let middle = area.closest_point(area.centre());
        let is_indoors = storey.envelope.contains(middle);
        let build = |mesh: &mut MeshSet| {
            add_terraces(mesh, raised, &area, style.ground(storey.finish_at(middle), is_indoors));
            for edge in area.edges() {
                let [start, end] = [edge.start, edge.end].map(|end| end.extend(raised.height_at(end)));
                let side = if is_indoors { plan.wall_paint(edge) } else { style.facade };
                if start.z.max(end.z) > UNSEEN_RISER_M {
                    mesh.face(&[start.with_z(0.0), end.with_z(0.0), end, start].map(|it| it - Vec3::Z * 0.02), side);
                }
                let is_at_the_rim = |piece: Segment| storey.rim.contains(beside(piece, 0.08));
                for piece in bays(edge, 1.0).filter(|&piece| is_at_the_rim(piece)) {
                    let [from, to] = [piece.start, piece.end].map(|end| end.extend(raised.height_at(end)));
                    let [below, above] = [-RISER_M, PARAPET_M].map(|height_m| Vec3::Z * height_m);
                    mesh.two_sided(&[from + below, to + below, to + above, from + above], side);
                }
            }
        };
        match is_indoors {
            true => build(mesh.on(MeshLayer::Flooring)),
            false => mesh.on(MeshLayer::Outdoors).in_daylight(build),
        }
    }
    for &rail in &relief.rails {
        // The rail may stand on either of the two grounds.
        let aside = rail.span().normalize().perp() * 0.1;
        let top = |share: f32| {
            let at = rail.start.lerp(rail.end, share);
            at.extend(relief.height_at(at + aside).max(relief.height_at(at - aside)))
        };
        add_balustrade(mesh.on(plan.layer_at(rail.middle())), style, [top(0.001), top(0.999)]);
    }
}

/// People walk on an even slope, which passes through the middle of each tread.
fn add_terraces(mesh: &mut MeshSet, raised: &RaisedArea, area: &Region, paint: Paint) {
    let flight = raised.surface;
    let (Segment { start, end }, rise_m) = (flight.centre_line, flight.high_m - flight.low_m);
    if rise_m == 0.0 {
        return mesh.flat(area, flight.low_m + 0.005, paint);
    }
    let count = (rise_m / if flight.has_steps { RISER_M } else { UNSEEN_RISER_M }).round().max(1.0);
    let riser = paint.dimmed(if flight.has_steps { 0.62 } else { 1.0 });
    for step in (0..count as u32).map(|step| step as f32) {
        let going = Segment::new(start.lerp(end, step / count), start.lerp(end, (step + 1.0) / count));
        let (tread, level_m) = (Region::strip(going, flight.width_m).within(area), raised.height_at(going.middle()));
        mesh.block(&tread, level_m - rise_m / count..level_m, riser, paint);
    }
}
