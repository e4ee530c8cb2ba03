//! The rigid parts that figures are put together from.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::view) enum Part {
    Head,
    ShortHair,
    Quiff,
    Curls,
    Bob,
    Bun,
    Ponytail,
    LongHair,
    Beard,
    Glasses,
    Cap,
    SunHat,
    PeakedCap,
    Helmet,
    Shirt,
    Blouse,
    Hips,
    Skirt,
    UpperArm,
    Forearm,
    Thigh,
    Shin,
    Shoe,
    LifeJacket,
    Vest,
    BreathingSet,
    Rucksack,
    Cane,
    Wheelchair,
    /// All of a distant figure but its legs.
    Trunk,
    /// A whole leg of a distant figure.
    Leg,
    /// No part of a figure: a column of the graph flow.
    Column,
    /// All of a figure that is a few pixels high.
    Speck,
}
