//! Who comes when, and where they go.

use std::collections::{BTreeMap, BTreeSet};

use super::schema::{Id, OlderTiming, PedestrianAttributes, Spawner, Timing, Topography, VadereSource, VadereTarget};
use super::shape;
use crate::import::ImportReport;
use crate::import::names::UniqueNames;
use crate::scene::{Crowd, Distribution, Exit, Floor, InputError, MOST_PEOPLE, Place, PlaceKind, Shape, Stop};

/// The targets as exits and places. Several may share an id.
pub(super) struct Destinations {
    by_id: BTreeMap<Id, Destination>,
    pub absorbers: Vec<Exit>,
}

#[derive(Default)]
struct Destination {
    absorbs: bool,
    exits: Vec<String>,
    stop: Option<Stop>,
}

impl Destinations {
    /// Adds the exits and the places to the floor.
    pub fn of(topography: &Topography, floor: &mut Floor, report: &mut ImportReport) -> Result<Self, InputError> {
        let mut all = Self { by_id: BTreeMap::new(), absorbers: Vec::new() };
        for target in &topography.targets {
            all.by_id.entry(target.id).or_default().absorbs |= absorbs(target);
        }
        let lists = topography.sources.iter().map(|source| &source.targets);
        let routes: Vec<Vec<Id>> =
            lists.chain(topography.people.iter().map(|person| &person.targets)).map(|ids| all.route(ids)).collect();
        let ends: BTreeSet<Id> = routes.iter().filter_map(|route| route.last().copied()).collect();
        let stops: BTreeSet<Id> = routes.iter().flat_map(|route| route.iter().rev().skip(1).copied()).collect();

        let (mut exit_names, mut place_names) = (UniqueNames::default(), UniqueNames::default());
        for target in &topography.targets {
            let (name, destination) = (format!("Target {}", target.id), all.by_id.entry(target.id).or_default());
            let Some(area) = shape(&target.shape, &name, report)? else { continue };
            let is_exit = absorbs(target) || ends.contains(&target.id);
            if is_exit {
                if !absorbs(target) {
                    report.guess("that people leave at their last target, though it does not absorb them");
                }
                report.skip("waiting times at exits", usize::from(wait(target).is_some()));
                let name = exit_names.fresh(&name, "");
                destination.exits.push(name.clone());
                floor.exits.push(Exit::new(name, area.clone()));
            }
            if !is_exit || stops.contains(&target.id) {
                let name = place_names.fresh(&name, "");
                if destination.stop.is_some() {
                    report.guess("that of several stops with one id, the first is meant");
                }
                destination.stop.get_or_insert(Stop { place: name.clone(), wait: wait(target), until: 0.0 });
                floor.places.push(Place {
                    serves: target.serves.filter(|&serves| serves > 0),
                    ..Place::new(name, area, PlaceKind::Station)
                });
            }
        }
        for absorber in &topography.absorbing_areas {
            let name = exit_names.fresh(&format!("Absorbing area {}", absorber.id), "");
            let exit = shape(&absorber.shape, &name, report)?.map(|area| Exit::new(name, area));
            all.absorbers.extend(exit.clone());
            floor.exits.extend(exit);
        }
        Ok(all)
    }

    /// The targets that exist, up to the first that absorbs.
    fn route(&self, ids: &[Id]) -> Vec<Id> {
        let mut route: Vec<Id> = ids.iter().copied().filter(|id| self.by_id.contains_key(id)).collect();
        route.truncate(route.iter().position(|id| self.by_id[id].absorbs).map_or(route.len(), |last| last + 1));
        route
    }

    /// A crowd that visits the targets in order.
    pub fn crowd(&self, ids: &[Id], report: &mut ImportReport) -> Crowd {
        report.skip("target ids that no target has", ids.iter().filter(|id| !self.by_id.contains_key(id)).count());
        let route = self.route(ids);
        let Some((last, stops)) = route.split_last() else {
            report.guess("that people with no target leave by the quickest exit");
            return Crowd::default();
        };
        let itinerary = stops.iter().filter_map(|id| self.by_id[id].stop.clone()).collect();
        match self.by_id[last].exits.as_slice() {
            [exit] => Crowd { itinerary, exit: Some(exit.clone()), ..Crowd::default() },
            exits => Crowd { itinerary, knows: Some(exits.to_vec()), ..Crowd::default() },
        }
    }
}

fn absorbs(target: &VadereTarget) -> bool {
    target.absorber.as_ref().map(|absorber| absorber.enabled).or(target.absorbing).unwrap_or(true)
}

fn wait(target: &VadereTarget) -> Option<Distribution> {
    let timing = target.waiter.as_ref().filter(|waiter| waiter.enabled).and_then(|waiter| waiter.distribution.as_ref());
    let wait_s = timing.and_then(Timing::mean_s).or(target.waiting_s)?;
    (wait_s > 0.0).then_some(Distribution::Fixed(wait_s as f32))
}

impl Timing {
    fn mean_s(&self) -> Option<f64> {
        self.interval_s.or(self.per_second.map(f64::recip)).or(self.mean)
    }
}

impl VadereSource {
    /// A batch comes at the start, and another after each interval up to the end. A time series is a crowd for each of its periods.
    pub fn crowd(
        &self,
        area: Shape,
        going: Crowd,
        finish_s: Option<f64>,
        report: &mut ImportReport,
    ) -> Result<Vec<Crowd>, InputError> {
        let (name, spawner) =
            (format!("Source {}", self.id), self.spawner.clone().unwrap_or_else(|| self.older_spawner()));
        let (batch, start_s) = (f64::from(spawner.batch.unwrap_or(1)), spawner.start_s.unwrap_or(0.0));
        let span_s = spawner.end_s.unwrap_or(0.0).min(finish_s.unwrap_or(f64::MAX)) - start_s;
        let (speed, radius) =
            spawner.body.map_or((None, None), |body| (body.speed(report), body.radius.map(Distribution::Fixed)));
        let going = Crowd { name: name.clone(), area: Some(area), speed, radius, ..going };
        // An older file has 0 where it sets no limit.
        let most = spawner
            .most
            .filter(|&most| most > 0 || most == 0 && self.spawner.is_some())
            .map_or(f64::MAX, |most| most as f64);
        if let Some(Timing { series, period_s: Some(period_s @ 0.001..), .. }) =
            spawner.distribution.as_ref().filter(|it| !it.series.is_empty())
        {
            let (mut left, mut crowds) = (most.min(MOST_PEOPLE.into()), Vec::new());
            for (&batches, period) in
                series.iter().zip(0..).take_while(|&(_, period)| f64::from(period) * period_s < span_s)
            {
                let (from_s, rate) = (f64::from(period) * period_s, batch * f64::from(batches) / period_s);
                let count = (rate * period_s.min(span_s - from_s)).round().min(left);
                left -= count;
                let (enter_at, enter_rate) = (start_s + from_s, Some(rate.clamp(0.01, 10_000.0)));
                crowds.extend((count > 0.0).then(|| Crowd {
                    count: Some(count as u32),
                    enter_at,
                    enter_rate,
                    ..going.clone()
                }));
            }
            return Ok(crowds);
        }
        let stated_s = spawner.distribution.as_ref().and_then(Timing::mean_s).filter(|&interval_s| interval_s > 0.0);
        if span_s > 0.0 && stated_s.is_none() {
            report.guess("a batch each second from sources whose timing is of another kind");
        }
        let interval_s = stated_s.unwrap_or(1.0);
        let batches = (span_s.max(0.0) / interval_s + 1e-9).floor() + 1.0;
        let count = (batch * batches).min(most);
        if count > MOST_PEOPLE.into() {
            return Err(InputError::plain(format!("{name} sends {count:e} people, past the limit of {MOST_PEOPLE}")));
        }
        let enter_rate = (count > batch).then(|| (batch / interval_s).clamp(0.01, 10_000.0));
        if enter_rate.is_some()
            && (batch > 1.0 || spawner.distribution.is_some_and(|timing| timing.interval_s.is_none()))
        {
            report.guess("an even stream, at the mean rate, for people who come in batches or at random");
        }
        report.skip("group sizes of sources", usize::from(self.group_shares.iter().skip(1).any(|&share| share > 0.0)));
        report.skip("sources that send nobody", usize::from(count == 0.0));
        Ok(vec![Crowd { count: Some(count as u32), enter_at: start_s, enter_rate, ..going }])
    }

    fn older_spawner(&self) -> Spawner {
        let is_poisson = self.timing_name.as_ref().is_some_and(|name| name.to_lowercase().contains("poisson"));
        let timing = match &self.timing {
            Some(OlderTiming::Named(timing)) => timing.clone(),
            Some(OlderTiming::Listed(values)) if is_poisson => {
                Timing { per_second: values.first().copied(), ..Timing::default() }
            }
            Some(OlderTiming::Listed(values)) => Timing { interval_s: values.first().copied(), ..Timing::default() },
            None => Timing { interval_s: self.delay_s, ..Timing::default() },
        };
        let Self { batch, most, start_s, end_s, .. } = *self;
        Spawner { body: None, batch, most, start_s, end_s, distribution: Some(timing) }
    }
}

impl PedestrianAttributes {
    pub fn speed(self, report: &mut ImportReport) -> Option<Distribution> {
        let (mean, deviation) = (self.mean_speed?, self.speed_deviation.unwrap_or(0.0));
        let least = self.least_speed.unwrap_or(0.0).max(mean - 2.0 * deviation);
        let greatest = self.greatest_speed.unwrap_or(f32::MAX).min(mean + 2.0 * deviation);
        Some(if deviation == 0.0 {
            Distribution::Fixed(mean)
        } else if (0.0..3.0 * deviation).contains(&(greatest - least)) {
            report.guess("evenly spread speeds, since their bounds cut off much of the normal distribution");
            Distribution::Uniform(least, greatest)
        } else {
            Distribution::Normal(mean, deviation)
        })
    }
}
