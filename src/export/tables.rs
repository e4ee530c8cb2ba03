//! The CSV tables.

use std::io::{self, Write};

use serde::Serialize;

use super::as_text;
use crate::analysis::{ExitSummary, Fate, FireHistory, LevelOfService, Record, Summary, Tenability};
use crate::scene::Role;
use crate::sim::{Activity, Harm, PersonId, Simulation};

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum PersonOutcome {
    Evacuated,
    Casualty,
    Stranded,
    Inside,
    NotEntered,
    Responder,
}

#[derive(Serialize)]
struct PersonRow {
    id: PersonId,
    crowd: String,
    profile: Option<String>,
    radius_m: Option<f32>,
    desired_speed_m_s: Option<f32>,
    entered_s: Option<f64>,
    sets_off_s: Option<f64>,
    outcome: PersonOutcome,
    time_s: Option<f64>,
    exit: Option<String>,
    changes_of_mind: Option<u32>,
    floor: Option<String>,
    x_m: Option<f64>,
    y_m: Option<f64>,
    dose: Option<f32>,
    harm: Option<Harm>,
}

/// Spelled out, so that a table without rows has a header too.
const PERSON_COLUMNS: &str = "id,crowd,profile,radius_m,desired_speed_m_s,entered_s,sets_off_s,outcome,time_s,exit,changes_of_mind,floor,x_m,y_m,dose,harm";
const EXIT_COLUMNS: &str =
    "name,count,capacity,first_s,last_s,flow_per_s,steady_flow_per_s,clogging_factor,closed_s,closed_because";

pub(super) fn write_people(out: impl Write, simulation: &Simulation, record: &Record) -> io::Result<()> {
    let (site, frame) = (simulation.site(), simulation.frame());
    let rows = (0..).map(PersonId).zip(&record.people).map(|(id, person)| {
        let now = frame.person(id);
        let place = now.map(|now| (site.to_scene(now.position) * 1e3).round() / 1e3);
        let (outcome, time_s, exit) = match person.map(|person| person.fate) {
            _ if site.role(id) == Role::Responder => (PersonOutcome::Responder, None, None),
            None => (PersonOutcome::NotEntered, None, None),
            Some(Some(Fate::Left { exit, time_s, .. })) => (PersonOutcome::Evacuated, Some(time_s), Some(exit)),
            Some(Some(Fate::Injured { time_s, .. })) => (PersonOutcome::Casualty, Some(time_s), None),
            Some(None) if now.is_some_and(|now| now.activity == Activity::Stranded) => {
                (PersonOutcome::Stranded, None, None)
            }
            Some(None) => (PersonOutcome::Inside, None, None),
        };
        PersonRow {
            id,
            crowd: as_text(site.crowd_name(id)),
            radius_m: person.map(|person| person.radius_m),
            desired_speed_m_s: person.map(|person| person.desired_speed_m_s),
            entered_s: person.map(|person| person.entered_s),
            sets_off_s: person.map(|person| (person.sets_off_s * 1e3).round() / 1e3),
            profile: person.map(|person| as_text(site.profile_name(id, person.profile))),
            outcome,
            time_s,
            exit: exit.map(|exit| as_text(&site.exit(exit).name)),
            changes_of_mind: person.map(|person| person.changes_of_mind),
            floor: now.map(|now| as_text(&site.floor(now.floor).name)),
            x_m: place.map(|place| place.x),
            y_m: place.map(|place| place.y),
            dose: record.fed(id, &frame).map(|dose| (dose * 1e4).round() / 1e4),
            harm: person.and_then(|person| person.harm()),
        }
    });
    write_table(out, PERSON_COLUMNS.split(','), rows)
}

pub(super) fn write_exits(out: impl Write, summary: &Summary) -> io::Result<()> {
    write_table(
        out,
        EXIT_COLUMNS.split(','),
        summary.exits.iter().map(|exit| ExitSummary { name: as_text(&exit.name), ..exit.clone() }),
    )
}

pub(super) fn write_lines(out: impl Write, record: &Record) -> io::Result<()> {
    let rows = record.lines.iter().flat_map(|line| {
        line.crossings()
            .into_iter()
            .map(|crossing| (as_text(&line.name), crossing.time_s, crossing.person, crossing.is_rightward))
    });
    write_table(out, "line,time_s,id,rightward".split(','), rows)
}

pub(super) fn write_areas(out: impl Write, record: &Record) -> io::Result<()> {
    let rows = record.areas.iter().flat_map(|area| {
        area.samples.iter().map(|sample| {
            let (density, speed) = (sample.density_per_m2 as f32, sample.speed_m_s.map(|speed_m_s| speed_m_s as f32));
            (
                as_text(&area.name),
                sample.time_s,
                sample.people,
                density,
                speed,
                LevelOfService::at(sample.density_per_m2),
                sample.pressure_n_m,
            )
        })
    });
    write_table(out, "area,time_s,people,density_per_m2,speed_m_s,level_of_service,pressure_n_m".split(','), rows)
}

pub(super) fn write_tenability(out: impl Write, summary: &Summary) -> io::Result<()> {
    let as_row = |zone: &Tenability| Tenability { name: as_text(&zone.name), floor: as_text(&zone.floor), ..*zone };
    let columns = "name,kind,floor,untenable_s,because,last_left_s,still_in,margin_s";
    write_table(out, columns.split(','), summary.tenability.iter().map(as_row))
}

pub(super) fn write_fires(out: impl Write, fire: Option<&FireHistory>) -> io::Result<()> {
    write_table(
        out,
        "fire,time_s,heat_output_kw,heat_released_mj".split(','),
        fire.iter().flat_map(|fire| &fire.samples),
    )
}

/// Users' names in the rows must have passed through [`as_text`].
pub(crate) fn write_table<'a>(
    out: impl Write,
    columns: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = impl Serialize>,
) -> io::Result<()> {
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    table.write_record(columns.into_iter().map(as_text))?;
    for row in rows {
        table.serialize(row)?;
    }
    table.flush()
}
