//! How many people are ahead of someone on the way to each gate.

use fixedbitset::FixedBitSet;

use crate::sim::common::GateId;

/// People are counted in bands that deepen with the root of the distance: 0.3 m at 2.5 m, and 1.2 m at 50 m.
/// The last takes all who are over 500 m away.
const BANDS_PER_ROOT_M: f32 = 11.4;
const BANDS: usize = 256;

/// For each gate and band, how many are nearer.
#[derive(Default)]
pub(crate) struct Queues {
    nearer: Vec<[i32; BANDS + 1]>,
    /// The gates whose counts may not be zero. Most gates of a large building have nobody on the way to them.
    in_use: FixedBitSet,
}

/// Where someone counts in the queue for one gate.
#[derive(Clone, Copy)]
pub(super) struct QueuePlace {
    gate: GateId,
    band: u8,
}

impl QueuePlace {
    #[inline]
    pub fn new(gate: GateId, distance_m: f32) -> Self {
        Self { gate, band: band(distance_m) as u8 }
    }
}

impl Queues {
    /// Starts afresh, with the places that `everyone` adds.
    pub(super) fn count(&mut self, gates: usize, everyone: impl FnOnce(&mut Tally)) {
        self.nearer.resize(gates, [0; BANDS + 1]);
        self.in_use.grow(gates);
        self.in_use.ones().for_each(|gate| self.nearer[gate].fill(0));
        self.in_use.clear();
        everyone(&mut Tally(self));
        for gate in self.in_use.ones() {
            let mut total = 0;
            for count in &mut self.nearer[gate] {
                total += *count;
                *count = total;
            }
        }
    }

    pub(super) fn join(&mut self, place: QueuePlace) {
        self.change(place, 1);
    }

    pub(super) fn leave(&mut self, place: QueuePlace) {
        self.change(place, -1);
    }

    fn change(&mut self, QueuePlace { gate, band }: QueuePlace, people: i32) {
        self.in_use.insert(gate.index());
        self.nearer[gate.index()][usize::from(band) + 1..].iter_mut().for_each(|count| *count += people);
    }
}

/// Queues that are being counted.
pub(super) struct Tally<'a>(&'a mut Queues);

impl Tally<'_> {
    #[inline]
    pub fn add(&mut self, QueuePlace { gate, band }: QueuePlace) {
        self.0.in_use.insert(gate.index());
        self.0.nearer[gate.index()][usize::from(band) + 1] += 1;
    }
}

/// The queues as one person sees them, who is not ahead of themselves.
#[derive(Clone, Copy)]
pub(crate) struct QueuesAhead<'a> {
    pub(super) queues: &'a Queues,
    pub(super) own_places: &'a [QueuePlace],
}

impl QueuesAhead<'_> {
    /// Those who head for the gate and are nearer to it; of those about as near, half.
    #[inline]
    pub fn ahead(&self, gate: GateId, distance_m: f32) -> f32 {
        if !self.queues.in_use.contains(gate.index()) {
            return 0.0;
        }
        let (band, nearer) = (band(distance_m), &self.queues.nearer[gate.index()]);
        let own = |place: &QueuePlace| (band as i32 - i32::from(place.band)).signum() + 1;
        let own: i32 = self.own_places.iter().filter(|place| place.gate == gate).map(own).sum();
        (nearer[band] + nearer[band + 1] - own) as f32 / 2.0
    }
}

#[inline]
fn band(distance_m: f32) -> usize {
    ((distance_m.sqrt() * BANDS_PER_ROOT_M) as u32 as usize).min(BANDS - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_those_nearer_to_the_same_gate_are_ahead() {
        let mut queues = Queues::default();
        let place = |distance_m| QueuePlace::new(GateId(1), distance_m);
        queues.count(2, |tally| tally.add(QueuePlace::new(GateId(0), 1.0)));
        queues.count(2, |tally| [0.1, 3.0, 5.0, 40.0, 9000.0].into_iter().for_each(|it| tally.add(place(it))));
        queues.join(place(7.2));
        queues.leave(place(3.0));
        let queues = QueuesAhead { queues: &queues, own_places: &[place(5.0)] };
        assert_eq!([2.0, 5.0, 7.3, 20.0].map(|distance_m| queues.ahead(GateId(1), distance_m)), [1.0, 1.0, 1.5, 2.0]);
        assert_eq!(queues.ahead(GateId(0), 20.0), 0.0);
    }
}
