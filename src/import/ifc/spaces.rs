//! What a space's name says of its use, and so of how many people are in it.

use super::model::{Element, Kind, Model};
use super::storeys::Storey;
use crate::geometry::Region;
use crate::import::Imported;
use crate::import::datum::Datum;
use crate::import::ground::WalkableFloors;
use crate::import::names::has_word;
use crate::import::review::rooms_with_no_way_out;
use crate::scene::{Crowd, InputError, Usage, Zone};

/// The first that fits counts. The areas are close to the occupant loads of the International Building Code.
const USES: [(&str, Usage); 7] = [
    (
        "corridor corr hallway passage circulation vestibule vest stair stairway staircase elevator elev lift shaft chase \
         toilet wc rr restroom bath bathroom shower closet storage stor store janitor jan mech mechanical elec electrical \
         utility server comm plant garage -flur diele treppe treppenhaus -aufzug -schacht bad -lager -technik keller \
         abstellraum couloir escalier gaine pasillo escalera aseo baño overloop gang berging",
        Usage::Unoccupied,
    ),
    (
        "classroom class lecture seminar training klasse klassenraum klassenzimmer seminarraum hörsaal aula",
        Usage::Classroom,
    ),
    ("auditorium assembly theatre theater cafeteria canteen restaurant -saal mensa kantine", Usage::Assembly),
    (
        "conference conf meeting break lounge waiting besprechung besprechungsraum konferenz réunion",
        Usage::AreaEach(2.8),
    ),
    ("retail shop sales library laden verkauf boutique tienda", Usage::AreaEach(5.6)),
    ("office -büro -buero bureau oficina kantoor", Usage::AreaEach(14.0)),
    (
        "bedroom living dining kitchen apartment schlafzimmer schlafen kind kinderzimmer wohnen wohnzimmer küche chambre \
         salon cuisine dormitorio cocina slaapkamer woonkamer keuken",
        Usage::AreaEach(18.6),
    ),
];
const UNKNOWN_USE_M2: f64 = 14.0;
const LEAST_ROOM_M2: f64 = 4.0;

/// A ground floor often has no slab in the model, or only under a part of it.
pub(super) fn without_a_slab(storey: &Storey, model: &Model, slabs: &Region) -> Region {
    let is_lowest = model.of_kinds(&[Kind::Space]).all(|space| space.solid.heights_m.start > storey.level_m - 1.5);
    let is_bare = |area: &Region| is_lowest && area.within(slabs).area_m2() < area.area_m2() / 2.0;
    Region::union_of(
        &storey.spaces(model).map(|space| space.solid.plan().grown(0.05)).filter(is_bare).collect::<Vec<_>>(),
    )
}

pub(super) fn zone(space: &Element, floor: &Region, datum: Datum) -> Option<Zone> {
    let used_as = USES.into_iter().find_map(|(words, usage)| has_word(&space.name, words).then_some(usage));
    let area = datum.shape(&space.solid.plan().within(floor).closed(-0.1).simplified(0.005))?;
    Some(Zone { name: space.name.clone(), used_as, ..Zone::new(area) })
}

/// A crowd for each space that is in use, and that has a way out.
pub(super) fn add_people(Imported { scene, report, .. }: &mut Imported) -> Result<(), InputError> {
    let ground = WalkableFloors::of(scene)?;
    let cut_off = rooms_with_no_way_out(scene, &ground);
    let (mut people, mut unknown) = (0, 0);
    for (index, floor) in scene.floors.iter_mut().enumerate() {
        let cut_off = Region::union_of(cut_off.iter().filter(|(on, _)| *on == index).map(|(_, room)| room));
        let parts = ground.under(index, floor.zones.iter().map(|zone| &zone.area));
        for (zone, area) in floor.zones.iter().zip(parts) {
            let each_m2 = zone.used_as.map_or(Some(UNKNOWN_USE_M2), Usage::area_each_m2);
            let Some(each_m2) = each_m2.filter(|_| area.area_m2() >= LEAST_ROOM_M2) else { continue };
            if area.within(&cut_off).area_m2() > area.area_m2() / 2.0 {
                report.skip("the people of spaces with no way out", 1);
                continue;
            }
            let count = ((area.area_m2() / each_m2).round() as u32).max(1);
            (people, unknown) = (people + count, unknown + usize::from(zone.used_as.is_none()));
            floor.crowds.push(Crowd {
                name: zone.name.clone(),
                area: Some(zone.area.clone()),
                count: Some(count),
                ..Crowd::default()
            });
        }
    }
    if people > 0 {
        report.guess(format!(
            "a head count of {people} from the spaces' names and areas, with one to {UNKNOWN_USE_M2} m² where the use is \
             unknown ({unknown}); --people sets the total"
        ));
    }
    Ok(())
}
