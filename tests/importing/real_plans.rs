//! The plans of JuPedSim and Vadere.

use rayon::prelude::*;

use crate::support::*;

#[test]
#[ignore = "needs ../shared/data"]
fn every_real_plan_imports_and_runs_as_its_file_does() {
    let files = ["cad", "vadere"].into_iter().flat_map(|folder| std::fs::read_dir(shared_data(folder)).unwrap());
    let plans: Vec<_> = files.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some()).collect();
    assert!(plans.len() >= 11, "{plans:?}");
    plans.par_iter().for_each(|plan| {
        let place = Workplace::empty();
        let outcome = Printed::by(place.command("import -o plan.ron --json").arg(plan)).json();
        assert_eq!(open(place.path("plan.ron"), &[]), open(plan, &[]));
        if plan.extension().is_some_and(|extension| extension == "wkt") {
            return assert_mentions(&place.run("check plan.ron").stderr, &["no exit"]);
        }
        let direct = Printed::by(place.command("run --json --threads 1").arg(plan)).json();
        assert_eq!(direct["evacuated"], outcome["people"], "{}", plan.display());
        assert_eq!(direct["state_hash"], place.run("run plan.ron --json --threads 1").json()["state_hash"]);
    });
}
