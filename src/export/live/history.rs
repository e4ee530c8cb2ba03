//! From what is known of one run to the traces of each topic.

use super::{Topic, Trace, TraceStyle};
use crate::analysis::{CrowdNames, Fate, Record, TrendSample, Trends};
use crate::export::run_files::running_count;
use crate::sim::Site;

/// Flow is counted over this time.
const FLOW_OVER_S: f64 = 5.0;

/// What has been noted of a run, up to a time.
#[derive(Clone, Copy)]
pub(crate) struct RunHistory<'a> {
    pub site: &'a Site,
    pub record: &'a Record,
    pub trends: &'a Trends,
    pub now_s: f64,
}

impl RunHistory<'_> {
    /// For a chart that the run has to itself.
    pub(super) fn in_detail(self, topic: Topic) -> Vec<Trace> {
        let by_exit = |style: TraceStyle, points: fn(&[f64], f64) -> Vec<[f64; 2]>| {
            let exits = self.site.exits().iter().zip(&self.record.exits);
            coloured(style, exits.map(|(exit, record)| (exit.name.as_str(), points(&record.departures_s, self.now_s))))
        };
        let both =
            |highest, mean| coloured(TraceStyle::Line, [("Mean", self.each(mean)), ("Highest", self.each(highest))]);
        match topic {
            Topic::PeopleOut => by_exit(TraceStyle::Line, count),
            Topic::Flow => by_exit(TraceStyle::Line, flows),
            Topic::Gaps => by_exit(TraceStyle::Dots, gaps),
            Topic::Pressure => both(|at| Some(at.highest_pressure_n_m), |at| Some(at.mean_pressure_n_m)),
            Topic::Dose => both(|at| Some(at.highest_fed), |at| Some(at.mean_fed)),
            _ => {
                let mut traces = self.as_a_whole(topic);
                let unnamed = traces.iter_mut().filter(|trace| trace.label.is_empty());
                unnamed.for_each(|trace| trace.label = "This run".to_owned());
                traces
            }
        }
    }

    /// For a chart of several runs: as few traces as will do. One that needs no label has none.
    pub fn as_a_whole(self, topic: Topic) -> Vec<Trace> {
        let line = |label, points| coloured(TraceStyle::Line, [(label, points)]);
        match topic {
            Topic::PeopleOut => line("", count(&self.record.departures_s(), self.now_s)),
            Topic::OutByCrowd => self.out_by_crowd(),
            Topic::Flow => line("", flows(&self.record.departures_s(), self.now_s)),
            Topic::Gaps => {
                let points = self.record.exits.iter().flat_map(|exit| gaps(&exit.departures_s, self.now_s));
                coloured(TraceStyle::Dots, [("", points.collect())])
            }
            Topic::SpeedAndDensity => coloured(TraceStyle::Dots, [("", self.speeds_by_density())]),
            Topic::Pressure => line("Highest", self.each(|at| Some(at.highest_pressure_n_m))),
            Topic::LaneOrder => line("", self.each(|at| at.lane_order)),
            Topic::News => self.news(),
            Topic::Dose => line("Highest", self.each(|at| Some(at.highest_fed))),
            Topic::Casualties => {
                let fallen = self.record.fates().filter_map(|(_, fate)| match fate {
                    Fate::Injured { time_s, .. } => Some(time_s),
                    Fate::Left { .. } => None,
                });
                line("", count(&in_order(fallen.collect()), self.now_s))
            }
        }
    }

    fn each(self, figure: fn(&TrendSample) -> Option<f64>) -> Vec<[f64; 2]> {
        let samples = self.trends.samples.iter().take_while(|sample| has_come(sample.time_s, self.now_s));
        samples.filter_map(|sample| Some([sample.time_s, figure(sample)?])).collect()
    }

    fn out_by_crowd(self) -> Vec<Trace> {
        let crowds = CrowdNames::of(self.site);
        let mut times_s = vec![Vec::new(); crowds.names.len()];
        self.record.departures().for_each(|(person, time_s)| times_s[crowds.index_of(person)].push(time_s));
        let lines = times_s.into_iter().map(|times_s| count(&in_order(times_s), self.now_s));
        coloured(TraceStyle::Line, crowds.names.iter().map(String::as_str).zip(lines))
    }

    /// A line for each kind of news that there has been.
    fn news(self) -> Vec<Trace> {
        let kinds = [
            ("Closed exit", self.each(|at| Some(100.0 * at.share_knowing_of_closure))),
            ("Fire", self.each(|at| Some(100.0 * at.share_knowing_of_fire))),
        ];
        let mut traces = coloured(TraceStyle::Line, kinds);
        traces.retain(|trace| trace.points.iter().any(|&[_, share]| share > 0.0));
        traces
    }

    /// From the scene's measured areas, if it has any: they can be drawn clear of walls, as in the experiments.
    fn speeds_by_density(self) -> Vec<[f64; 2]> {
        let samples = self.record.areas.iter().flat_map(|area| &area.samples);
        let samples = samples.filter(|sample| has_come(sample.time_s, self.now_s));
        match self.record.areas[..] {
            [] => self.trends.speeds_by_density().map(|pace| [pace.density_per_m2, pace.speed_m_s]).collect(),
            _ => samples.filter_map(|sample| Some([sample.density_per_m2, sample.speed_m_s?])).collect(),
        }
    }
}

fn coloured<'a>(style: TraceStyle, series: impl IntoIterator<Item = (&'a str, Vec<[f64; 2]>)>) -> Vec<Trace> {
    let numbered = series.into_iter().enumerate();
    numbered.map(|(colour, (label, points))| Trace { label: label.to_owned(), colour, style, points }).collect()
}

fn in_order(mut times_s: Vec<f64>) -> Vec<f64> {
    times_s.sort_by(f64::total_cmp);
    times_s
}

/// In the window, the run is a few steps ahead of the picture.
fn has_come(time_s: f64, now_s: f64) -> bool {
    time_s <= now_s + 1e-9
}

fn so_far(times_s: &[f64], now_s: f64) -> &[f64] {
    &times_s[..times_s.partition_point(|&time_s| has_come(time_s, now_s))]
}

/// Both corners of every step of the line "so many by then".
fn count(times_s: &[f64], now_s: f64) -> Vec<[f64; 2]> {
    running_count(so_far(times_s, now_s), now_s, usize::MAX)
}

/// At each whole second, over the seconds before it.
fn flows(times_s: &[f64], now_s: f64) -> Vec<[f64; 2]> {
    let out_by = |time_s: f64| times_s.partition_point(|&left_s| left_s <= time_s) as f64;
    let flow = |time_s: f64| [time_s, (out_by(time_s) - out_by(time_s - FLOW_OVER_S)) / FLOW_OVER_S];
    (0..=now_s as u32).map(f64::from).map(flow).collect()
}

fn gaps(times_s: &[f64], now_s: f64) -> Vec<[f64; 2]> {
    so_far(times_s, now_s).windows(2).map(|pair| [pair[1], pair[1] - pair[0]]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::SpeedAtDensity;
    use crate::export::LiveChart;
    use crate::scene::Document;
    use crate::sim::Simulation;

    #[test]
    fn flows_and_gaps_match_values_worked_from_their_definitions() {
        let times_s = [0.5, 1.0, 3.0, 6.5];
        assert_eq!(
            flows(&times_s, 7.2).iter().map(|[_, flow]| *flow).collect::<Vec<_>>(),
            [0.0, 0.4, 0.4, 0.6, 0.6, 0.6, 0.2, 0.4]
        );
        assert_eq!(gaps(&times_s, 7.2), [[1.0, 0.5], [3.0, 2.0], [6.5, 3.5]]);
    }

    #[test]
    fn a_line_stops_at_the_time_that_is_shown() {
        let times_s = [0.5, 1.0, 3.0];
        assert_eq!(count(&times_s, 2.0), [[0.0, 0.0], [0.5, 0.0], [0.5, 1.0], [1.0, 1.0], [1.0, 2.0], [2.0, 2.0]]);
        assert_eq!(gaps(&times_s, 1.0), [[1.0, 0.5]]);
    }

    #[test]
    fn only_the_picture_of_a_large_crowd_is_thinned() {
        let times_s: Vec<f64> = (1..=50_000).map(f64::from).collect();
        let trace = coloured(TraceStyle::Line, [("", count(&times_s, 60_000.0))]).remove(0);
        assert_eq!((trace.points.len(), gaps(&times_s, 60_000.0).len()), (100_002, 49_999));
        assert!(trace.drawn_points().len() <= 2000 && trace.drawn_points().ends_with(&[[60_000.0, 50_000.0]]));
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
            trends.speeds_by_density().collect::<Vec<SpeedAtDensity>>()
        };
        // At first nobody is near the door.
        let (free, speeds_by_density) = (paces_at(5.0)[0], paces_at(30.0));
        let jammed = speeds_by_density[speeds_by_density.len() - 1];
        assert!(free.density_per_m2 == 0.25 && (1.05..1.25).contains(&free.speed_m_s), "{free:?}");
        assert!(jammed.density_per_m2 > 3.0 && jammed.speed_m_s < 0.4, "{speeds_by_density:?}");
        assert_eq!(trends.samples.len(), 30);
        assert!(trends.samples[20].highest_pressure_n_m > trends.samples[20].mean_pressure_n_m);

        let folder = tempfile::tempdir().unwrap();
        let [table, picture] = ["a.csv", "a.svg"].map(|name| folder.path().join(name));
        for topic in Topic::ALL {
            let chart = LiveChart::of(
                topic,
                RunHistory { site: simulation.site(), record: &record, trends: &trends, now_s: 30.0 },
            );
            chart.write_csv(&table).and_then(|()| chart.write_svg(&picture)).unwrap();
            let [table, picture] = [&table, &picture].map(|path| std::fs::read_to_string(path).unwrap());
            assert_eq!(table.lines().count(), 1 + chart.traces.iter().map(|trace| trace.points.len()).sum::<usize>());
            let has_nothing_to_show = matches!(topic, Topic::LaneOrder | Topic::News | Topic::Casualties);
            assert_eq!(table.lines().count() < 10, has_nothing_to_show, "{topic:?}");
            assert!(picture.contains(topic.title()) && !picture.contains("<b>"));
            assert_eq!(table.contains("\n'=1+<b>,"), topic.is_by_exit());
        }
    }
}
