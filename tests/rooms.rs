//! The bundled rooms of the study of room capacity.

use rayon::prelude::*;

use crate::support::*;

#[test]
fn every_model_empties_every_room_by_all_its_doors() {
    let rooms = ["narrow-room", "square-room", "gymnasium", "lecture-hall", "pool", "ballroom"];
    rooms.par_iter().flat_map(|room| EVERY_MODEL.map(|model| (room, model))).for_each(|(room, model)| {
        let run = run(&open(room, &[model, "people=60"]));
        assert_eq!(run.summary.headcount.evacuated, 60, "{room}, {model}: {}", run.summary.verdict());
        assert!(!run.counts().contains(&0), "{room}, {model}: {:?}", run.counts());
    });
}
