//! A ship's verdict by IMO MSC.1/Circ.1533, or the reasons why there is none.

mod assembly;
mod congestion;
mod objection;
mod people;
mod verdict;

pub(super) use assembly::{Assembly, AssemblyObserver};
pub(super) use people::ImoPopulation;
pub(crate) use verdict::Verdict;
