//! IFC models.

use muster::scene::StairKind;

use super::*;

/// Writes a model of boxes, in millimetres, turned about its origin.
struct Model {
    lines: Vec<String>,
}

impl Model {
    fn new(degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let head = format!(
            "IFCCARTESIANPOINT((0.,0.,0.));IFCDIRECTION((0.,0.,1.));IFCDIRECTION(({cos:.9},{sin:.9},0.));\
             IFCAXIS2PLACEMENT3D(#1,#2,#3);IFCLOCALPLACEMENT($,#4);IFCAXIS2PLACEMENT3D(#1,$,$);\
             IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#6,$);IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\
             IFCUNITASSIGNMENT((#8));IFCPROJECT('0',$,'School',$,$,$,$,(#7),#9)"
        );
        Self { lines: head.split(';').map(str::to_owned).collect() }
    }

    fn add(&mut self, line: String) -> usize {
        self.lines.push(line);
        self.lines.len()
    }

    /// Each box is its least corner and its greatest, in metres. `rest` follows the shape among its attributes.
    fn element(&mut self, kind: &str, name: &str, boxes: &[[f64; 6]], rest: &str) -> usize {
        let mut solids = Vec::new();
        for [x0, y0, z0, x1, y1, z1] in boxes.iter().map(|corners| corners.map(|metres| metres * 1e3)) {
            let foot = self.add(format!("IFCCARTESIANPOINT(({:.1},{:.1},{z0:.1}))", x0.midpoint(x1), y0.midpoint(y1)));
            let place = self.add(format!("IFCAXIS2PLACEMENT3D(#{foot},$,$)"));
            let plan = self.add(format!("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{:.1},{:.1})", x1 - x0, y1 - y0));
            solids.push(format!("#{}", self.add(format!("IFCEXTRUDEDAREASOLID(#{plan},#{place},#2,{:.1})", z1 - z0))));
        }
        let body = self.add(format!("IFCSHAPEREPRESENTATION(#7,'Body','SweptSolid',({}))", solids.join(",")));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))"));
        self.add(format!("{kind}('{shape}',$,'{name}',$,$,#5,#{shape},{rest})"))
    }

    fn opening(&mut self, host: usize, hole: [f64; 6], filling: Option<&str>) {
        let opening = self.element("IFCOPENINGELEMENT", "", &[hole], "$,$");
        self.add(format!("IFCRELVOIDSELEMENT('v{opening}',$,$,$,#{host},#{opening})"));
        if let Some(filling) = filling.map(|kind| self.element(kind, "", &[hole], "$,$,$,$,$,$")) {
            self.add(format!("IFCRELFILLSELEMENT('f{opening}',$,$,$,#{opening},#{filling})"));
        }
    }

    fn text(&self) -> String {
        let data: String = self.lines.iter().zip(1..).map(|(line, number)| format!("#{number}={line};\n")).collect();
        format!("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n")
    }
}

/// Two storeys of 15.3 by 7.4 m inside, each a classroom and a hall with a column, and a way up along the north wall.
fn school_with(degrees: f64, way_up: impl Fn(&mut Model)) -> String {
    let mut model = Model::new(degrees);
    for (name, z) in [("Erdgeschoss", 0.0), (r"\X2\00C9\X0\tage", 3.06)] {
        model.add(format!("IFCBUILDINGSTOREY('{z}',$,'{name}',$,$,#5,$,$,.ELEMENT.,{:.1})", z * 1e3));
        let mut wall =
            |[x0, y0, x1, y1]: [f64; 4]| model.element("IFCWALL", "", &[[x0, y0, z, x1, y1, z + 2.86]], "$,$");
        let [south, _, _, _, inner] = [
            [-0.3, -0.3, 15.6, 0.0],
            [-0.3, 7.4, 15.6, 7.7],
            [-0.3, 0.0, 0.0, 7.4],
            [15.3, 0.0, 15.6, 7.4],
            [5.0, 0.0, 5.15, 7.4],
        ]
        .map(&mut wall);
        model.opening(inner, [5.0, 2.0, z, 5.15, 2.93, z + 2.1], Some("IFCDOOR"));
        model.opening(south, [1.0, -0.3, z + 0.1, 3.0, 0.0, z + 2.4], Some("IFCWINDOW"));
        let slab = model.element("IFCSLAB", "", &[[-0.3, -0.3, z - 0.2, 15.6, 7.7, z]], "$,.FLOOR.");
        match z == 0.0 {
            true => model.opening(south, [12.0, -0.3, z, 13.35, 0.0, z + 2.2], Some("IFCDOOR")),
            false => {
                model.opening(slab, [7.0, 6.1, z - 0.2, 12.04, 7.4, z], None);
                model.opening(slab, [7.0, 1.0, z - 0.2, 9.0, 2.5, z], None);
            }
        }
        model.element("IFCCOLUMN", "", &[[10.0, 3.0, z, 10.4, 3.4, z + 2.86]], "$,$");
        model.element("IFCFURNISHINGELEMENT", "", &[[1.0, 1.0, z, 2.0, 2.0, z + 0.7]], "$");
        model.element(
            "IFCSPACE",
            &format!("{z:.0}01"),
            &[[0.0, 0.0, z, 5.0, 7.4, z + 2.8]],
            "'Classroom',.ELEMENT.,$,$",
        );
        model.element(
            "IFCSPACE",
            &format!("{z:.0}02"),
            &[[5.15, 0.0, z, 15.3, 7.4, z + 2.8]],
            "'Corridor',.ELEMENT.,$,$",
        );
    }
    way_up(&mut model);
    model.text()
}

pub fn school(degrees: f64) -> String {
    let step = |n: f64| [7.0 + 0.28 * n, 6.15, 0.17 * n, 7.28 + 0.28 * n, 7.4, 0.17 * (n + 1.0)];
    school_with(degrees, |model| {
        _ = model.element("IFCSTAIR", "", &(0..18).map(f64::from).map(step).collect::<Vec<_>>(), "$,$")
    })
}

#[test]
fn a_model_gives_its_storeys_spaces_doors_voids_and_stair() {
    let import = Import::of("school.ifc", school(0.0), "");
    let [ground, upper] = &import.scene.floors[..] else { panic!("{}", import.outcome) };
    assert_eq!(
        [(&*ground.name, ground.elevation), (&upper.name, upper.elevation)],
        [("Erdgeschoss", Some(0.0)), ("Étage", Some(3.06))]
    );
    assert_eq!(upper.zones.iter().map(|zone| &zone.name).collect::<Vec<_>>(), ["Classroom 301", "Corridor 302"]);
    let mut widths: Vec<f64> = ground.doors.iter().map(|door| door.width).collect();
    widths.sort_by(f64::total_cmp);
    assert_eq!((widths, ground.exits.len(), upper.exits.len()), (vec![0.93, 1.35], 1, 0));
    assert_eq!((ground.stairs[0].kind, ground.stairs[0].width), (StairKind::Straight, 1.25));
    import.assert_floor(&[(5.07, 2.5), (8.0, 2.0)], &[(5.07, 4.0), (10.2, 3.2), (2.0, -0.15)]);
    let site = Site::new(&import.scene).unwrap();
    assert!(!site.floors()[1].walkable.contains(site.to_plan((8.0, 2.0).into())));
    import.assert_says("skipped", &["2 IfcFurnishingElement"]);
    import.assert_says("guessed", &["head count", "from the spaces' names"]);
    assert_eq!(upper.crowds.iter().map(|crowd| crowd.count).collect::<Vec<_>>(), [Some(20)]);
    run(&import.scene).assert_everyone_left();
}

#[test]
fn a_turned_model_is_the_same_building() {
    let [plain, turned] = [0.0, 37.3].map(|degrees| Import::of("school.ifc", school(degrees), ""));
    turned.assert_area(plain.outcome["area_m2"].as_f64().unwrap(), 0.5);
    for key in ["floors", "exits", "people", "warnings"] {
        assert_eq!(turned.outcome[key], plain.outcome[key]);
    }
    run(&turned.scene).assert_everyone_left();
}

#[test]
fn a_ramp_keeps_its_run_and_its_width() {
    let text = school_with(0.0, |model| {
        let slope = model.add("IFCDIRECTION((7.,0.,3.06))".to_owned());
        let solid = model.element("IFCRAMP", "", &[[6.4, 6.15, 0.0, 6.8, 7.4, 7.0_f64.hypot(3.06)]], "$,$") - 3;
        model.lines[solid - 1] = model.lines[solid - 1].replace(",#2,", &format!(",#{slope},"));
    });
    let ramp = Import::of("school.ifc", text, "").scene.floors[0].stairs[0].clone();
    assert_eq!((ramp.kind, ramp.width), (StairKind::Ramp, 1.25));
    assert!((ramp.to.x - ramp.from.x - 7.2).abs() < 0.4, "{ramp:?}");
}

#[test]
fn a_storey_with_no_stair_is_said_to_have_no_way_out() {
    let import = Import::of("school.ifc", school_with(0.0, |_| {}), "");
    import.assert_says("warnings", &["no way out", "on Étage"]);
}

#[test]
fn a_model_reads_the_same_however_it_was_saved() {
    assert_same_however_saved("school.ifc", &school(0.0), &[school(0.0).replace('=', "= ").replace(";\n#", ";#")]);
}

#[test]
fn an_empty_damaged_or_encrypted_model_is_refused() {
    let text = school(0.0);
    assert_refused("a.ifc", "", "", &["empty"]);
    assert_refused("a.ifc", &text[..text.len() / 2], "", &["cut short"]);
    assert_refused("a.ifc", text.replacen("'Corridor'", "'Corridor", 1), "", &["damaged", "line"]);
    assert_refused("a.ifc", "Salted__x81kq", "", &["encrypted"]);
    assert_refused("a.ifczip", "PK\x03\x04", "", &["zip archive"]);
    assert_refused("a.ifc", Model::new(0.0).text(), "", &["no storey"]);
}

#[test]
#[ignore = "needs ../shared/data"]
fn real_models_come_in_whole() {
    for (file, doors, stairs) in [("AC20-FZK-Haus.ifc", 5, 1), ("Office_A_20110811.ifc", 102, 2)] {
        let scene = open(shared_data(&format!("ifc/{file}")), &[]);
        assert_eq!(scene.floors.len(), 2);
        assert!(scene.floors.iter().map(|floor| floor.doors.len()).sum::<usize>() >= doors);
        assert_eq!(scene.floors[0].stairs.len() + scene.floors[0].stairwells.len(), stairs);
        run(&scene).assert_everyone_left();
    }
}
