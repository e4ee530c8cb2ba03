//! Names whatever a scenario's plan says that the reader has no field for, unless it is known to change no run.

use serde_json::Value;

use crate::import::ImportReport;
use crate::import::names::one_line;

/// They are for Vadere's display, its bookkeeping or its own movement models. In lower case, as all keys are.
const HARMLESS: &str = "type id visible color shape source deletiondistance eventpositionrandom eventpositiongridca \
    eventpositionfreespace spawnatrandompositions spawnatgridpositionsca usefreespaceonly dynamicelementtype \
    referencecoordinatesystem acceleration footstephistorysize footstepstostore searchradius walkingdirectioncalculation \
    anglecalculationtype walkingdirectionsameifanglelessorequal targetorientationanglethreshold densitydependentspeed \
    attributescar nexttargetlistindex velocity trajectory psychologystatus knowledgebase modelpedestrianmap followers \
    idastarget groupids groupsizes footstephistory individualwaiting";

/// `paths` lead to the values that were not read, with a dot between the steps.
pub(super) fn report(file: &Value, paths: &[String], report: &mut ImportReport) {
    for path in paths {
        let steps: Vec<&str> = path.split('.').filter(|&step| step != "?").collect();
        let Some(start) = steps.iter().position(|&step| step == "topography") else { continue };
        let value = file.pointer(&format!("/{}", steps.join("/")));
        let is_harmless = HARMLESS.split_whitespace().any(|key| steps.last() == Some(&key));
        if !is_harmless && value.is_some_and(says_something) {
            let keys: Vec<&str> =
                steps[start + 1..].iter().copied().filter(|step| step.parse::<usize>().is_err()).collect();
            report.skip(format!("the values of `{}`", one_line(&keys.join("."))), 1);
        }
    }
}

/// Vadere writes every key, and for those that are not in use nothing, false, 0 or -1.
fn says_something(value: &Value) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(is_on) => *is_on,
        Value::Number(number) => ![Some(0.0), Some(-1.0)].contains(&number.as_f64()),
        Value::String(text) => !text.is_empty(),
        Value::Array(items) => items.iter().any(says_something),
        Value::Object(fields) => {
            fields.get("enabled") != Some(&Value::Bool(false)) && fields.values().any(says_something)
        }
    }
}
