//! Speed against density.

/// A density in people per square metre, and the speed there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpeedAtDensity {
    pub density_per_m2: f64,
    pub speed_m_s: f64,
}

const fn pace(density_per_m2: f64, speed_m_s: f64) -> SpeedAtDensity {
    SpeedAtDensity { density_per_m2, speed_m_s }
}

/// From the tracks of Forschungszentrum Jülich, in a corridor 1.8 m wide.
pub(crate) const MEASURED_SPEEDS: [SpeedAtDensity; 8] = [
    pace(0.50, 1.34),
    pace(0.67, 1.34),
    pace(1.14, 1.20),
    pace(1.56, 0.99),
    pace(1.68, 0.96),
    pace(2.06, 0.66),
    pace(2.46, 0.43),
    pace(3.06, 0.34),
];
