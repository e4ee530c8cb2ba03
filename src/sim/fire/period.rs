//! For how long fire and smoke are followed.

use super::flames::Blaze;
use crate::sim::Site;

/// From the start of the last fire or smoke, unless the scene has a `duration`. A refuge is built to hold this long.
const FOLLOWED_S: f64 = 1800.0;

/// `None` without fire or smoke.
pub(in crate::sim) fn followed_until_s<'a>(site: &Site, fires: impl Iterator<Item = &'a Blaze>) -> Option<f64> {
    let smoke = site.fabric().incidents.smoke.iter().map(|smoke| smoke.start_s);
    let last_start_s = fires.map(|blaze| blaze.start_s).chain(smoke).reduce(f64::max)?;
    Some(site.scene().duration.unwrap_or(last_start_s + FOLLOWED_S))
}

/// The same, but `None` too if there is only smoke that gives no dose.
pub(in crate::sim) fn harms_until_s<'a>(site: &Site, fires: impl Iterator<Item = &'a Blaze>) -> Option<f64> {
    let mut fires = fires.peekable();
    let is_harmful = fires.peek().is_some() || site.fabric().incidents.smoke.iter().any(|smoke| smoke.co_ppm > 0.0);
    followed_until_s(site, fires).filter(|_| is_harmful)
}
