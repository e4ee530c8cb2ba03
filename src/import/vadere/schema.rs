//! The parts of a Vadere scenario file that a scene has a place for. Keys are matched in lower case.

use std::path::Path;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use crate::import::ImportReport;
use crate::import::drawing::{MOST_VERTICES, too_many_vertices};
use crate::import::text::read_source;
use crate::scene::InputError;

#[derive(Deserialize)]
pub(super) struct ScenarioFile {
    #[serde(default)]
    pub description: Option<String>,
    #[serde(alias = "vadere")]
    pub scenario: Scenario,
}

#[derive(Deserialize)]
pub(super) struct Scenario {
    #[serde(default, rename = "attributessimulation")]
    pub simulation: SimulationAttributes,
    pub topography: Topography,
}

#[derive(Default, Deserialize)]
pub(super) struct SimulationAttributes {
    #[serde(rename = "finishtime")]
    pub finish_s: Option<f64>,
    #[serde(rename = "fixedseed", alias = "randomseed")]
    pub seed: Option<i64>,
}

#[derive(Deserialize)]
pub(super) struct Topography {
    pub attributes: Attributes,
    #[serde(default)]
    pub obstacles: Vec<Element>,
    #[serde(default)]
    pub stairs: Vec<Stairs>,
    #[serde(default)]
    pub targets: Vec<VadereTarget>,
    #[serde(default, rename = "absorbingareas")]
    pub absorbing_areas: Vec<Element>,
    #[serde(default, rename = "measurementareas")]
    pub measurement_areas: Vec<Element>,
    #[serde(default)]
    pub sources: Vec<VadereSource>,
    #[serde(default, rename = "dynamicelements")]
    pub people: Vec<Pedestrian>,
    #[serde(rename = "attributespedestrian")]
    pub body: Option<PedestrianAttributes>,
    #[serde(default, rename = "targetchangers")]
    pub target_changers: Vec<IgnoredAny>,
    pub teleporter: Option<IgnoredAny>,
}

#[derive(Deserialize)]
pub(super) struct Attributes {
    pub bounds: VadereShape,
    #[serde(rename = "boundingboxwidth")]
    pub border: Option<f64>,
    pub bounded: Option<bool>,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) struct Xy {
    pub x: f64,
    pub y: f64,
}

/// A rectangle, a polygon or a circle, by the fields that it has.
#[derive(Deserialize)]
pub(super) struct VadereShape {
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub points: Option<Vec<Xy>>,
    pub center: Option<Xy>,
    pub radius: Option<f64>,
}

/// A number, which some files have in quotes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Id(i64);

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(reader)?;
        let number = value.as_i64().or_else(|| value.as_str()?.trim().parse().ok());
        number.map(Self).ok_or_else(|| serde::de::Error::custom("an id must be a whole number"))
    }
}

impl std::fmt::Display for Id {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Deserialize)]
pub(super) struct Element {
    #[serde(default)]
    pub id: Id,
    pub shape: VadereShape,
}

#[derive(Deserialize)]
pub(super) struct Stairs {
    pub shape: VadereShape,
    #[serde(rename = "treadcount")]
    pub treads: Option<u32>,
    #[serde(rename = "upwarddirection")]
    pub upward: Option<Xy>,
}

#[derive(Deserialize)]
pub(super) struct VadereTarget {
    pub id: Id,
    pub shape: VadereShape,
    pub absorber: Option<Switch>,
    pub waiter: Option<Switch>,
    /// How many it serves at a time; 0 for all.
    #[serde(rename = "parallelevents", alias = "parallelwaiters")]
    pub serves: Option<u32>,
    /// Older files have these two in place of the switches.
    pub absorbing: Option<bool>,
    #[serde(rename = "waitingtime")]
    pub waiting_s: Option<f64>,
}

#[derive(Deserialize)]
pub(super) struct Switch {
    pub enabled: bool,
    pub distribution: Option<Timing>,
}

#[derive(Clone, Default, Deserialize)]
pub(super) struct Timing {
    /// In spite of its name in the file, it is the time between two events.
    #[serde(rename = "updatefrequency")]
    pub interval_s: Option<f64>,
    #[serde(rename = "numberpedspersecond")]
    pub per_second: Option<f64>,
    pub mean: Option<f64>,
    /// A time series: so many in each period.
    #[serde(default, rename = "spawnsperinterval")]
    pub series: Vec<u32>,
    #[serde(rename = "intervallength")]
    pub period_s: Option<f64>,
}

/// A source.
#[derive(Deserialize)]
pub(super) struct VadereSource {
    #[serde(default)]
    pub id: Id,
    pub shape: VadereShape,
    #[serde(default, rename = "targetids")]
    pub targets: Vec<Id>,
    pub spawner: Option<Spawner>,
    #[serde(default, rename = "groupsizedistribution")]
    pub group_shares: Vec<f64>,
    /// Older files have the rest in place of the spawner.
    #[serde(rename = "spawnnumber")]
    pub batch: Option<u32>,
    #[serde(rename = "maxspawnnumbertotal")]
    pub most: Option<i64>,
    #[serde(rename = "starttime")]
    pub start_s: Option<f64>,
    #[serde(rename = "endtime")]
    pub end_s: Option<f64>,
    #[serde(rename = "spawndelay")]
    pub delay_s: Option<f64>,
    #[serde(rename = "interspawntimedistribution")]
    pub timing_name: Option<String>,
    #[serde(rename = "distributionparameters")]
    pub timing: Option<OlderTiming>,
}

#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum OlderTiming {
    Listed(Vec<f64>),
    Named(Timing),
}

#[derive(Clone, Deserialize)]
pub(super) struct Spawner {
    /// In place of the scenario's.
    #[serde(rename = "eventelement")]
    pub body: Option<PedestrianAttributes>,
    #[serde(rename = "eventelementcount")]
    pub batch: Option<u32>,
    #[serde(rename = "constraintselementsmax")]
    pub most: Option<i64>,
    #[serde(rename = "constraintstimestart")]
    pub start_s: Option<f64>,
    #[serde(rename = "constraintstimeend")]
    pub end_s: Option<f64>,
    pub distribution: Option<Timing>,
}

#[derive(Deserialize)]
pub(super) struct Pedestrian {
    pub position: Xy,
    #[serde(default, rename = "targetids")]
    pub targets: Vec<Id>,
    #[serde(rename = "freeflowspeed")]
    pub speed: Option<f32>,
    pub attributes: Option<PedestrianAttributes>,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) struct PedestrianAttributes {
    pub radius: Option<f32>,
    #[serde(rename = "speeddistributionmean")]
    pub mean_speed: Option<f32>,
    #[serde(rename = "speeddistributionstandarddeviation")]
    pub speed_deviation: Option<f32>,
    #[serde(rename = "minimumspeed")]
    pub least_speed: Option<f32>,
    #[serde(rename = "maximumspeed")]
    pub greatest_speed: Option<f32>,
}

impl ScenarioFile {
    pub fn read(path: &Path, report: &mut ImportReport) -> Result<Self, InputError> {
        let text = with_keys_in_lower_case(&read_source(path)?.text);
        if text.matches("\"x\"").count() > MOST_VERTICES {
            return Err(too_many_vertices());
        }
        let mut json = serde_json::Deserializer::from_str(&text);
        let mut unused = Vec::new();
        let mut note = |path: serde_ignored::Path| unused.push(path.to_string());
        let file = serde_path_to_error::deserialize(serde_ignored::Deserializer::new(&mut json, &mut note));
        super::unused::report(&serde_json::from_str(&text).unwrap_or_default(), &unused, report);
        file.map_err(|error| {
            let line = text.lines().nth(error.inner().line().saturating_sub(1)).unwrap_or_default().as_bytes();
            let help = if error.inner().is_eof() {
                "the file may have been cut short"
            } else if line.windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9'])) {
                "numbers must have decimal points, not commas"
            } else {
                "a scenario is JSON, with its plan under `scenario.topography`"
            };
            InputError::refusal(format!("cannot read {} as a Vadere scenario: {error}", path.display()), help)
        })
    }
}

fn with_keys_in_lower_case(json: &str) -> String {
    let (mut text, mut opened, mut is_escaped) = (json.to_owned(), None, false);
    for (at, byte) in json.bytes().enumerate() {
        if byte == b'"' && !is_escaped {
            match opened.take() {
                None => opened = Some(at),
                Some(start) if json[at + 1..].trim_start().starts_with(':') => text[start..at].make_ascii_lowercase(),
                Some(_) => {}
            }
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text
}
