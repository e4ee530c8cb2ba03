//! Which time of the run each picture of a film shows.

use std::str::FromStr;

use crate::cli::args::number_within;

/// So that 0.3 s at 10 a second are 3 pictures, however the numbers are rounded.
const ROUNDING: f64 = 1e-6;
const LATEST_S: f64 = 1e6;

pub(super) fn seconds(text: &str) -> Result<f64, String> {
    number_within(text, 0.0, LATEST_S)
}

/// Simulated seconds for each second of the film, from a time of the run on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Speed {
    factor: f64,
    from_s: f64,
}

impl FromStr for Speed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (factor, from) = text.split_once('@').unwrap_or((text, "0"));
        Ok(Self { factor: number_within(factor, 0.001, 1000.0)?, from_s: seconds(from)? })
    }
}

pub(super) struct FilmClock {
    pub fps: f64,
    /// In the order of their times. The first begins with the film.
    speeds: Vec<Speed>,
}

impl FilmClock {
    pub fn new(from_s: f64, fps: f64, speeds: &[Speed]) -> Self {
        let mut speeds = speeds.to_vec();
        speeds.sort_by(|a, b| a.from_s.total_cmp(&b.from_s));
        let (earlier, later) = speeds.split_at(speeds.partition_point(|speed| speed.from_s <= from_s));
        let first = Speed { factor: earlier.last().map_or(1.0, |speed| speed.factor), from_s };
        Self { fps, speeds: [&[first], later].concat() }
    }

    pub fn time_s(&self, picture: u64) -> f64 {
        let film_s = picture as f64 / self.fps;
        let speed = self.speeds.iter().rfind(|speed| self.film_s(speed.from_s) <= film_s).unwrap_or(&self.speeds[0]);
        speed.from_s + (film_s - self.film_s(speed.from_s)) * speed.factor
    }

    pub fn speed_at(&self, time_s: f64) -> f64 {
        self.speeds.iter().rfind(|speed| speed.from_s <= time_s + ROUNDING).unwrap_or(&self.speeds[0]).factor
    }

    pub fn pictures_before(&self, time_s: f64) -> u64 {
        (self.film_s(time_s) * self.fps - ROUNDING).ceil() as u64
    }

    /// When the film shows a time of the run.
    fn film_s(&self, time_s: f64) -> f64 {
        let ends_s = self.speeds[1..].iter().map(|next| next.from_s.min(time_s)).chain([time_s]);
        self.speeds.iter().zip(ends_s).map(|(speed, end_s)| (end_s - speed.from_s).max(0.0) / speed.factor).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_lapse_can_slow_down_for_a_while() {
        let speeds = ["8", "0.5@20", "8@21"].map(|text| text.parse().unwrap());
        let clock = FilmClock::new(4.0, 2.0, &speeds);
        let times_s: Vec<f64> = (0..clock.pictures_before(29.0)).map(|picture| clock.time_s(picture)).collect();
        assert_eq!(times_s, [4.0, 8.0, 12.0, 16.0, 20.0, 20.25, 20.5, 20.75, 21.0, 25.0]);
        assert_eq!([4.0, 20.0, 25.0].map(|time_s| clock.speed_at(time_s)), [8.0, 0.5, 8.0]);
        assert_eq!(FilmClock::new(0.1, 10.0, &[]).pictures_before(0.4), 3);
    }
}
