//! The capacity in words, for the terminal and the report alike.

use super::CapacityResults;
use super::results::Confirmation;
use super::run::LimitingFactor;
use super::search::SEARCH_SEEDS;
use crate::export::counted;
use crate::study::journal::caveat_on_other_releases;

/// So many runs, all in time, put the lower end of the interval above 95 %.
const RUNS_TO_BE_SURE: usize = 72;

fn people(count: u32) -> String {
    counted(count as usize, "person", "people")
}

impl CapacityResults {
    pub fn answer(&self) -> String {
        let (within_s, fails_at) = (self.within_s, people(self.fails_at));
        let outcome = match self.capacity {
            0 if self.limited_by == LimitingFactor::Tenability => {
                format!(
                    "The capacity is 0: even with {fails_at}, fewer than 95 % of runs kept everyone in tenable air."
                )
            }
            0 => format!(
                "The capacity is 0: even with {fails_at}, fewer than 95 % of runs were over within {within_s} s."
            ),
            count => format!("Up to {} can get out within {within_s} s in 95 % of runs.", people(count)),
        };
        let refuge = match self.at_refuge {
            0 => String::new(),
            count => format!(" That includes up to {} who only get to a refuge.", people(count)),
        };
        format!("{outcome}{refuge} {} {}", self.limit(), self.flows.in_words())
    }

    fn limit(&self) -> String {
        let with_more =
            if self.capacity == 0 { "with that count".to_owned() } else { format!("with {}", self.fails_at) };
        match (self.limited_by, &self.bottleneck, &self.full_area) {
            (LimitingFactor::Time, Some(queue), _) => format!("The limit is the queue at {}.", queue.place),
            (LimitingFactor::Time, None, _) => {
                let last = self.last_exit.as_ref().map(|exit| format!(" The last person mostly leaves by {exit}."));
                let cause = "No dense queue lasts to the end: the time goes on pre-movement, walking, boarding or short queues.";
                format!("{cause}{}", last.unwrap_or_default())
            }
            (LimitingFactor::Space, _, Some(area)) => format!(
                "The limit is space and not time: {with_more}, the start area of {} is full, at {:.1} people per m².",
                area.crowd, area.density_per_m2
            ),
            (LimitingFactor::Space, _, None) => {
                format!("The limit is space and not time: {with_more}, someone finds no room.")
            }
            (LimitingFactor::Seats, ..) => format!("The limit is seats and not time: {with_more}, they run out."),
            (LimitingFactor::NoWayOut, ..) => {
                format!("The limit is not time: {with_more}, someone is left with no way out.")
            }
            (LimitingFactor::Casualties, ..) => format!("The limit is not time: {with_more}, someone is injured."),
            (LimitingFactor::Tenability, ..) => {
                let how = self.untenable_zone.as_ref().map_or_else(
                    || "someone takes an FED of 0.3 or more".to_owned(),
                    |zone| {
                        format!(
                            "someone is still in {} when it becomes untenable, at an ASET of {:.0} s",
                            zone.name, zone.untenable_s
                        )
                    },
                );
                format!("The limit is tenability and not time: {with_more}, {how}.")
            }
        }
    }

    /// The occupant load by code beside the capacity.
    pub fn against_the_code(&self) -> String {
        let load = self.occupant_load.people;
        let lower = match u64::from(self.capacity).cmp(&load) {
            std::cmp::Ordering::Less if self.limited_by == LimitingFactor::Space => {
                "which is more than the scene's start areas hold, so enlarge them to try it"
            }
            std::cmp::Ordering::Less => "so by this simulation the code admits more people than can get out in time",
            std::cmp::Ordering::Equal => "which is the same",
            std::cmp::Ordering::Greater => "which is the lower figure and so the one to keep to",
        };
        let taken = if self.occupant_load.is_assumed { ", for assembly," } else { "" };
        format!("The occupant load by code{taken} is {load}, {lower}.")
    }

    /// How sure the answer is.
    pub fn certainty(&self) -> Option<String> {
        let Confirmation { runs, in_time, share_interval, .. } = self.check.as_ref()?;
        let (low, high) = ((1e3 * share_interval.low).floor() / 10.0, (1e3 * share_interval.high).ceil() / 10.0);
        let proof = match share_interval.low >= 0.95 {
            true => "That shows it to be 95 % or more.".to_owned(),
            false => format!(
                "That fits 95 %, but does not prove it, which takes at least {RUNS_TO_BE_SURE} runs with no miss."
            ),
        };
        Some(format!(
            "On fresh seeds, {in_time} of {runs} runs were in time. With 95 % confidence, the true share lies \
             between {low} and {high} %. {proof}"
        ))
    }

    /// What limits the answer.
    pub fn caveats(&self) -> Vec<String> {
        let load = &self.occupant_load;
        let caveats = [
            caveat_on_other_releases(self.runs_of_other_releases),
            (self.check.as_ref().filter(|check| (check.runs as u64) < SEARCH_SEEDS))
                .map(|check| format!("{} cannot tell 95 % from much less; use more seeds.", counted(check.runs, "run", "runs"))),
            load.is_assumed.then(|| {
                "The scene does not say what its rooms are for (the field used_as), so the occupant load takes all of its floor \
                 for assembly."
                    .to_owned()
            }),
            (self.limited_by == LimitingFactor::Space && self.capacity > 0).then(|| {
                "People are placed at random until no gap is left. That is no measure of a safe density.".to_owned()
            }),
        ];
        caveats.into_iter().flatten().collect()
    }
}

impl LimitingFactor {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Time => "too slow",
            Self::Space => "no room to start",
            Self::Seats => "no seats left",
            Self::NoWayOut => "no way out",
            Self::Casualties => "casualties",
            Self::Tenability => "untenable",
        }
    }
}
