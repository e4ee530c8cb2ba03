//! A zone that became untenable with people in it.

use serde::{Deserialize, Serialize};

use crate::analysis::{Summary, Tenability};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct UntenableZone {
    pub name: String,
    pub floor: String,
    /// Its ASET.
    pub untenable_s: f64,
}

impl UntenableZone {
    pub(super) fn first_in(summary: &Summary) -> Option<Self> {
        let breach = |zone: &Tenability| {
            let untenable_s = zone.untenable_s.filter(|_| zone.margin_s.is_some_and(|margin_s| margin_s < 0.0))?;
            Some(Self { name: zone.name.clone(), floor: zone.floor.clone(), untenable_s })
        };
        summary.tenability.iter().filter_map(breach).min_by(|a, b| a.untenable_s.total_cmp(&b.untenable_s))
    }
}
