//! Everything about a scene that is worked out once and holds for every run of it.

mod exit_flow;
mod footing;
mod review;
mod warnings;

use std::any::Any;
use std::sync::{Arc, OnceLock};

use bevy::ecs::prelude::*;
use bevy::math::{DVec2, Vec2};

use crate::background::give_way;
use crate::geometry::{Bounds, Region, Walls};
use crate::scene::{ExitKind, Gauge, InputError, Layout, Problem, Role, Scene, Shape, Theme, Tuning};
use crate::sim::building::{
    Building, CrowdSite, DoorSite, ExitSite, FloorSite, Gate, Layer, PlaceSite, RoomSite, SignSite, StairSite, Tiling,
    air_cell_m,
};
use crate::sim::common::{ExitId, ExitSet, FloorId, GateId, LayerId, PersonId, RunBuilder, copied};
use crate::sim::connectors::ConnectorKind;
use crate::sim::environment::{AirNetwork, FOLLOWED_S, FdsResults};
use crate::sim::measured::PlacedTrack;
use crate::sim::models::{ModelProperties, MovementModel, NewModel};
use crate::sim::navigation::{Planner, Routes};

/// A scene, checked and prepared: its walls, exits, start areas and route fields. Clones share one copy.
///
/// Positions are in plan coordinates: metres from an origin at a corner of the plan.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub struct Site {
    scene: Arc<Scene>,
    prepared: Arc<Prepared>,
    /// By person, if people follow measured tracks.
    tracks: Option<Arc<[PlacedTrack]>>,
    alarm_s: f64,
}

/// What a site is prepared with, behind the four interfaces.
pub(crate) struct Kinds {
    pub model: NewModel,
    /// Their gates, and their systems within a slot, come in this order.
    pub connectors: Vec<Box<dyn ConnectorKind>>,
    /// The plugin of each.
    pub environments: Vec<fn(&mut RunBuilder)>,
    /// It is picked for the parameters as they are, since a command can change those.
    pub planner: fn(&Scene) -> &'static dyn Planner,
}

struct Prepared {
    /// Before any tuning.
    scene: Arc<Scene>,
    building: Arc<Building>,
    crowds: Vec<CrowdSite>,
    /// With every door open.
    routes: Routes,
    kinds: Kinds,
    model: Box<dyn MovementModel>,
    properties: ModelProperties,
    /// Cut when first needed.
    air_cells: OnceLock<Arc<Tiling>>,
    air_network: OnceLock<Arc<AirNetwork>>,
    /// Set while the site is prepared, if the scene names any.
    fds: OnceLock<Arc<FdsResults>>,
    /// By floor.
    sight_walls: Vec<OnceLock<Walls>>,
    diameter_m: f32,
    people: u32,
    ids: u32,
    /// Those that were found on the way, and once asked for, all.
    layout_warnings: Vec<Problem>,
    route_warnings: Vec<Problem>,
    warnings: OnceLock<Vec<Problem>>,
}

impl Site {
    pub(crate) fn with_kinds(scene: &Scene, mut kinds: Kinds) -> Result<Self, InputError> {
        let mut layout = Layout::of(scene)?;
        let mut next_person = PersonId(0);
        let mut crowds: Vec<CrowdSite> = (std::mem::take(&mut layout.crowds).into_iter())
            .map(|crowd| {
                CrowdSite::new(crowd, &layout.floors, scene.factors, layout.marks.exits.len(), &mut next_person)
            })
            .filter(|crowd| crowd.count > 0)
            .collect();
        let landings = |layout: &Layout, floor: usize| {
            kinds.connectors.iter().flat_map(|kind| kind.landings(layout, floor)).collect()
        };
        let mut building = Building::new(&mut layout, &crowds, &landings);
        kinds.connectors.iter_mut().for_each(|kind| kind.build(&mut layout, &mut building));
        review::check_starts(&crowds, &building.layers)?;
        give_way();
        building.add_portals();

        let model = (kinds.model)(scene, &building, &crowds)?;
        let (building, properties) = (Arc::new(building), model.properties());
        let routes = Routes::solve(&building, &crowds, properties.node_spacing());
        let route_warnings = review::survey_routes(&mut crowds, &building, &routes);

        let across_m =
            building.layers.iter().map(|layer| layer.region.bounds()).fold(Bounds::EMPTY, Bounds::union).size();
        let heights = || building.floors.iter().map(|floor| floor.elevation_m);
        let diameter_m =
            across_m.extend(heights().fold(f32::MIN, f32::max) - heights().fold(f32::MAX, f32::min)).length();
        let people =
            crowds.iter().filter(|crowd| crowd.description.role != Role::Responder).map(|crowd| crowd.count).sum();
        let alarm_s = latest_alarm_s(scene, &building);
        let prepared = Prepared {
            scene: Arc::new(scene.clone()),
            kinds,
            model,
            properties,
            air_cells: OnceLock::new(),
            air_network: OnceLock::new(),
            fds: OnceLock::new(),
            sight_walls: building.floors.iter().map(|_| OnceLock::new()).collect(),
            building,
            crowds,
            routes,
            diameter_m,
            people,
            ids: next_person.0,
            layout_warnings: layout.warnings,
            route_warnings,
            warnings: OnceLock::new(),
        };
        let site = Self { scene: Arc::clone(&prepared.scene), prepared: Arc::new(prepared), tracks: None, alarm_s };
        if let Some(file) = scene.fire.fds {
            site.prepared.fds.set(Arc::new(FdsResults::open(file.path(), &site)?)).ok();
        }
        Ok(site)
    }

    /// When the alarm sounds, unless a detector raises it sooner. In a run where one has, when it did.
    pub fn alarm_s(&self) -> f64 {
        self.alarm_s
    }

    /// The same on one floor, where it may be phased.
    pub(crate) fn alarm_on_s(&self, floor: FloorId) -> f64 {
        self.alarm_s + self.scene.floors[floor.index()].alarm_delay
    }

    /// The same on the floor where it sounds last.
    pub(crate) fn last_alarm_s(&self) -> f64 {
        self.alarm_s + self.scene.floors.iter().map(|floor| floor.alarm_delay).fold(0.0, f64::max)
    }

    /// Whether the alarm has no time of its own, and no detector has raised it.
    pub(crate) fn awaits_detectors(&self) -> bool {
        self.alarm_s > self.scene.alarm && self.alarm_s == latest_alarm_s(&self.scene, self.building())
    }

    pub(crate) fn sound_the_alarm(&mut self, now_s: f64) {
        self.alarm_s = now_s;
    }

    /// The same site with other parameters, if they are within their ranges.
    pub(crate) fn tuned(&self, tuning: Tuning) -> Option<Self> {
        let scene = tuning.live_part(&self.prepared.scene).applied_to(&self.scene).ok()?;
        Some(Self { scene: Arc::new(scene), ..self.clone() })
    }

    /// The same site, on which each person follows a track.
    pub(crate) fn with_tracks(self, tracks: Vec<PlacedTrack>) -> Self {
        Self { tracks: Some(tracks.into()), ..self }
    }

    /// Whether people follow measured tracks, and not the scene's model. The scene alone does not give such a run.
    pub(crate) fn is_measured(&self) -> bool {
        self.tracks.is_some()
    }

    pub(crate) fn tracks(&self) -> &[PlacedTrack] {
        self.tracks.as_deref().unwrap_or_default()
    }

    /// The scene that it was prepared from. That of a running simulation has the parameters as they are now.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The scene's theme, or the one that its exits suggest.
    pub(crate) fn theme(&self) -> Theme {
        let has_boats = self.exits().iter().any(|exit| exit.kind == ExitKind::Boat);
        self.scene().theme.unwrap_or(if has_boats { Theme::Ship } else { Theme::Plain })
    }

    /// What the kinds add to a run. Measured tracks need no model and meet no fire.
    pub(crate) fn plugins(&self) -> RunBuilder {
        let (Prepared { kinds, model, .. }, mut run) = (&*self.prepared, RunBuilder::default());
        kinds.connectors.iter().for_each(|kind| kind.plugin(&mut run));
        if !self.is_measured() {
            kinds.environments.iter().for_each(|plugin| plugin(&mut run));
            model.plugin(&mut run);
        }
        run
    }

    #[inline]
    pub(crate) fn model(&self) -> &ModelProperties {
        &self.prepared.properties
    }

    pub(crate) fn movement_model(&self) -> &dyn MovementModel {
        &*self.prepared.model
    }

    pub(crate) fn planner(&self) -> &'static dyn Planner {
        (self.prepared.kinds.planner)(&self.scene)
    }

    pub(crate) fn connectors_of<K: ConnectorKind>(&self) -> Option<&K> {
        self.prepared.kinds.connectors.iter().find_map(|kind| (&**kind as &dyn Any).downcast_ref())
    }

    /// The length of a step: the scene's `time_step` under the social force models, and otherwise the model's own.
    pub fn step_s(&self) -> f64 {
        self.model().step_s
    }

    /// The number of person ids, which responders have too.
    pub(crate) fn ids(&self) -> u32 {
        self.prepared.ids
    }

    /// The rooms, floor by floor.
    pub(crate) fn rooms(&self) -> &[RoomSite] {
        &self.prepared.building.rooms
    }

    /// The stairs and ramps, in the order of their ids.
    pub(crate) fn stairs(&self) -> &[StairSite] {
        &self.prepared.building.stairs
    }

    /// The doors that can be locked, in the order of their ids.
    pub fn doors(&self) -> &[DoorSite] {
        &self.prepared.building.doors
    }

    /// The muster stations, sights and refuges.
    pub(crate) fn places(&self) -> &[PlaceSite] {
        &self.prepared.building.places
    }

    /// The signs.
    pub(crate) fn signs(&self) -> &[SignSite] {
        &self.prepared.building.signs
    }

    /// The lines and areas where the crowd is measured.
    pub(crate) fn gauges(&self) -> &[Gauge] {
        &self.prepared.building.gauges
    }

    /// The number of people, with those who enter later and without responders.
    pub fn people(&self) -> u32 {
        self.prepared.people
    }

    /// The floors, in the order of their ids.
    pub fn floors(&self) -> &[FloorSite] {
        &self.prepared.building.floors
    }

    /// One of this site's floors.
    pub fn floor(&self, floor: FloorId) -> &FloorSite {
        &self.prepared.building.floors[floor.index()]
    }

    /// The exits, in the order of their ids.
    pub fn exits(&self) -> &[ExitSite] {
        &self.prepared.building.exits
    }

    /// One of this site's exits.
    pub fn exit(&self, exit: ExitId) -> &ExitSite {
        &self.prepared.building.exits[exit.index()]
    }

    /// The rectangle that holds every floor.
    pub fn bounds(&self) -> Bounds {
        let floors = self.floors().iter().map(|floor| floor.walkable.bounds());
        floors.chain(self.stairs().iter().map(|stair| stair.footprint.bounds())).fold(Bounds::EMPTY, Bounds::union)
    }

    /// A point of the plan in the coordinates of the scene file.
    pub fn to_scene(&self, point: Vec2) -> DVec2 {
        self.prepared.building.origin + point.as_dvec2()
    }

    /// A point of the scene file in plan coordinates.
    pub fn to_plan(&self, point: DVec2) -> Vec2 {
        (point - self.prepared.building.origin).as_vec2()
    }

    /// A shape of the scene file in plan coordinates.
    pub(crate) fn region_of(&self, shape: &Shape) -> Region {
        let to_plan =
            |ring: Vec<DVec2>| ring.into_iter().map(|corner| corner - self.prepared.building.origin).collect();
        Region::from_rings(shape.rings().into_iter().map(to_plan))
    }

    /// The name of the crowd that one of this site's people belongs to. It may be empty.
    pub fn crowd_name(&self, person: PersonId) -> &str {
        &self.crowd_of(person).description.name
    }

    /// What one of this site's people is there for.
    pub(crate) fn role(&self, person: PersonId) -> Role {
        self.crowd_of(person).description.role
    }

    /// The name of the profile that a person entered with.
    pub fn profile_name(&self, person: PersonId, profile: u16) -> &str {
        &self.crowd_of(person).kinds[usize::from(profile)].name
    }

    pub(crate) fn crowd_of(&self, person: PersonId) -> &CrowdSite {
        &self.crowds()[self.crowds().partition_point(|crowd| crowd.first_person <= person) - 1]
    }

    pub(crate) fn all_exits(&self) -> ExitSet {
        self.exits().iter().map(|exit| exit.id).collect()
    }

    pub(crate) fn crowds(&self) -> &[CrowdSite] {
        &self.prepared.crowds
    }

    pub(crate) fn routes(&self) -> &Routes {
        &self.prepared.routes
    }

    /// The cells for heat and smoke.
    pub(crate) fn air_cells(&self) -> &Arc<Tiling> {
        self.prepared.air_cells.get_or_init(|| {
            let cell_m = air_cell_m(&self.prepared.building);
            let same = self.model().cells().filter(|cells| cells.cell_m == cell_m);
            same.cloned().unwrap_or_else(|| Arc::new(Tiling::new(&self.prepared.building, cell_m)))
        })
    }

    /// The ways that a hot layer can take.
    pub(crate) fn air_network(&self) -> &Arc<AirNetwork> {
        self.prepared.air_network.get_or_init(|| Arc::new(AirNetwork::new(self)))
    }

    /// The results that the scene takes its conditions from.
    pub(crate) fn fds(&self) -> Option<&Arc<FdsResults>> {
        self.prepared.fds.get()
    }

    /// The walls of a floor without its furniture, which people see over.
    pub(crate) fn sight_walls(&self, floor: FloorId) -> &Walls {
        self.prepared.sight_walls[floor.index()].get_or_init(|| self.floor(floor).sight_walls())
    }

    pub(crate) fn largest_radius_m(&self) -> f32 {
        self.prepared.building.largest_radius_m
    }

    /// No two points of the site are further apart.
    pub(crate) fn diameter_m(&self) -> f32 {
        self.prepared.diameter_m
    }

    pub(crate) fn building(&self) -> &Arc<Building> {
        &self.prepared.building
    }

    #[inline]
    pub(crate) fn layer(&self, layer: LayerId) -> &Layer {
        &self.prepared.building.layers[layer.index()]
    }

    #[inline]
    pub(crate) fn gate(&self, gate: GateId) -> &Gate {
        self.prepared.building.gate(gate)
    }
}

/// With detectors and no time for it, the alarm waits for them, for as long as a fire is followed.
fn latest_alarm_s(scene: &Scene, Building { incidents, .. }: &Building) -> f64 {
    let starts_s = incidents.fires.iter().map(|fire| fire.start_s).chain(incidents.smoke.iter().map(|it| it.start_s));
    let last_s = starts_s.chain(scene.fire.fds.map(|_| 0.0)).reduce(f64::max);
    last_s
        .filter(|_| scene.alarm == 0.0 && !incidents.detectors.is_empty())
        .map_or(scene.alarm, |last_s| last_s + FOLLOWED_S)
}
