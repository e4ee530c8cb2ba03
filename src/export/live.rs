//! The charts of a run so far. The window draws them, and saves them as they stand.

use std::path::Path;

use super::{Chart, WriteError, as_text, running_count, write_table, write_whole};
use crate::analysis::{MEASURED_PACES, Pace, Record, Trends};
use crate::sim::Site;

/// Flow is counted over this time.
const FLOW_OVER_S: f64 = 5.0;
/// More dots than this would not show on any screen.
const MOST_DOTS: usize = 4000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Topic {
    #[default]
    PeopleOut,
    Flow,
    Gaps,
    SpeedAndDensity,
    Pressure,
}

impl Topic {
    pub const ALL: [Self; 5] = [Self::PeopleOut, Self::Flow, Self::Gaps, Self::SpeedAndDensity, Self::Pressure];

    pub fn title(self) -> &'static str {
        match self {
            Self::PeopleOut => "People out",
            Self::Flow => "Flow",
            Self::Gaps => "Gaps between departures",
            Self::SpeedAndDensity => "Speed against density",
            Self::Pressure => "Pressure",
        }
    }

    /// Whether each series is an exit.
    pub fn is_by_exit(self) -> bool {
        matches!(self, Self::PeopleOut | Self::Flow | Self::Gaps)
    }

    pub fn x_label(self) -> &'static str {
        if self == Self::SpeedAndDensity { "Density (people/m²)" } else { "Time (s)" }
    }

    pub fn y_label(self) -> &'static str {
        match self {
            Self::PeopleOut => "Out by exit",
            Self::Flow => "People/s",
            Self::Gaps => "Gap (s)",
            Self::SpeedAndDensity => "Speed (m/s)",
            Self::Pressure => "N/m",
        }
    }
}

pub(crate) struct Trace {
    pub label: String,
    /// A number for [`super::exit_colour`].
    pub colour: usize,
    pub is_a_line: bool,
    pub points: Vec<[f64; 2]>,
}

pub(crate) struct LiveChart {
    pub topic: Topic,
    pub traces: Vec<Trace>,
}

impl LiveChart {
    pub fn of(topic: Topic, site: &Site, record: &Record, trends: &Trends, now_s: f64) -> Self {
        let by_exit = |is_a_line: bool, points: fn(&[f64], f64) -> Vec<[f64; 2]>| {
            let exits = site.exits().iter().zip(&record.exits);
            let trace = |(exit, record): (&crate::sim::ExitSite, &crate::analysis::ExitRecord)| Trace {
                label: exit.name.clone(),
                colour: exit.id.index(),
                is_a_line,
                points: points(&record.departures_s, now_s),
            };
            exits.map(trace).collect()
        };
        let traces = match topic {
            Topic::PeopleOut => by_exit(true, running_count),
            Topic::Flow => by_exit(true, flows),
            Topic::Gaps => by_exit(false, |times_s, _| gaps(times_s)),
            Topic::SpeedAndDensity => paces(record, trends),
            Topic::Pressure => {
                let samples = || trends.pressures.iter();
                let line =
                    |label: &str, colour, points| Trace { label: label.to_owned(), colour, is_a_line: true, points };
                vec![
                    line("Highest", 1, samples().map(|sample| [sample.time_s, sample.highest_n_m.into()]).collect()),
                    line("Mean", 0, samples().map(|sample| [sample.time_s, sample.mean_n_m.into()]).collect()),
                ]
            }
        };
        Self { topic, traces }
    }

    /// A row for each point.
    pub fn write_csv(&self, path: &Path) -> Result<(), WriteError> {
        let rows =
            self.traces.iter().flat_map(|trace| trace.points.iter().map(|&[x, y]| (as_text(&trace.label), x, y)));
        write_whole(path, |out| write_table(out, ["Series", self.topic.x_label(), self.topic.y_label()], rows))
    }

    pub fn write_svg(&self, path: &Path) -> Result<(), WriteError> {
        let blank = Chart::new(self.topic.title(), self.topic.x_label(), self.topic.y_label()).starting_at_zero();
        let add = |chart: Chart, Trace { label, colour, is_a_line, points }: &Trace| {
            if *is_a_line {
                chart.line(label, *colour, points.clone())
            } else {
                chart.dots(label, *colour, points.clone())
            }
        };
        self.traces.iter().fold(blank, add).svg().write(path)
    }
}

/// At each whole second, over the seconds before it.
fn flows(times_s: &[f64], now_s: f64) -> Vec<[f64; 2]> {
    let out_by = |time_s: f64| times_s.partition_point(|&left_s| left_s <= time_s) as f64;
    (0..=now_s as u32)
        .map(f64::from)
        .map(|time_s| [time_s, (out_by(time_s) - out_by(time_s - FLOW_OVER_S)) / FLOW_OVER_S])
        .collect()
}

fn gaps(times_s: &[f64]) -> Vec<[f64; 2]> {
    times_s.windows(2).step_by(times_s.len() / MOST_DOTS + 1).map(|pair| [pair[1], pair[1] - pair[0]]).collect()
}

/// From the scene's measured areas, if it has any: they can be drawn clear of walls, as in the experiments.
fn paces(record: &Record, trends: &Trends) -> Vec<Trace> {
    let point = |Pace { density_per_m2, speed_m_s }: Pace| [density_per_m2, speed_m_s];
    let samples = record.areas.iter().flat_map(|area| &area.samples);
    let points = match record.areas[..] {
        [] => trends.paces().map(point).collect(),
        _ => samples.filter_map(|sample| Some([sample.density_per_m2, sample.speed_m_s?])).collect(),
    };
    vec![
        Trace {
            label: "Measured in Jülich".to_owned(),
            colour: 1,
            is_a_line: false,
            points: MEASURED_PACES.map(point).into(),
        },
        Trace { label: "This run".to_owned(), colour: 0, is_a_line: false, points },
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Document;
    use crate::sim::Simulation;

    #[test]
    fn flows_and_gaps_match_values_worked_from_their_definitions() {
        let times_s = [0.5, 1.0, 3.0, 6.5];
        assert_eq!(
            flows(&times_s, 7.2).iter().map(|[_, flow]| *flow).collect::<Vec<_>>(),
            [0.0, 0.4, 0.4, 0.6, 0.6, 0.6, 0.2, 0.4]
        );
        assert_eq!(gaps(&times_s), [[1.0, 0.5], [3.0, 2.0], [6.5, 3.5]]);
    }

    #[test]
    fn a_jam_is_slow_and_pressed_and_every_chart_saves_with_names_as_text() {
        let text = r#"Scene(version: 1, floors: [Floor(walkable: [Rect(0, 0, 26, 10), Rect(26, 4.5, 27, 5.5)],
            exits: [Exit(name: "=1+<b>", area: Rect(26.5, 4.5, 27, 5.5))],
            crowds: [Crowd(area: Rect(0, 0, 18, 10), count: 120, speed: Fixed(1.2))])])"#;
        let mut simulation = Simulation::new(&Document::from_ron("test.ron", text).unwrap().scene).unwrap();
        let (mut record, mut trends) = (Record::start(&simulation), Trends::default());
        let mut paces_at = |time_s: f64| {
            while simulation.time_s() < time_s {
                simulation.step();
                record.observe(&simulation);
                trends.observe(&simulation);
            }
            trends.paces().collect::<Vec<Pace>>()
        };
        // At first nobody is near the door.
        let (free, paces) = (paces_at(5.0)[0], paces_at(30.0));
        let jammed = paces[paces.len() - 1];
        assert!(free.density_per_m2 == 0.25 && (1.05..1.25).contains(&free.speed_m_s), "{free:?}");
        assert!(jammed.density_per_m2 > 3.0 && jammed.speed_m_s < 0.4, "{paces:?}");
        assert!(trends.pressures.len() == 30 && trends.pressures[20].highest_n_m > trends.pressures[20].mean_n_m);

        let folder = tempfile::tempdir().unwrap();
        let [table, picture] = ["a.csv", "a.svg"].map(|name| folder.path().join(name));
        for topic in Topic::ALL {
            let chart = LiveChart::of(topic, simulation.site(), &record, &trends, 30.0);
            chart.write_csv(&table).and_then(|()| chart.write_svg(&picture)).unwrap();
            let [table, picture] = [&table, &picture].map(|path| std::fs::read_to_string(path).unwrap());
            assert_eq!(table.lines().count(), 1 + chart.traces.iter().map(|trace| trace.points.len()).sum::<usize>());
            assert!(table.lines().count() > 10 && picture.contains(topic.title()) && !picture.contains("<b>"));
            assert_eq!(table.contains("\n'=1+<b>,"), topic.is_by_exit());
        }
    }
}
