//! Vector PDF.

use super::*;

/// Pages of A4 lying down, on which a unit of what is drawn is a centimetre, and so a metre at 1:100.
pub fn document(pages: &[String]) -> String {
    let kids: String = (0..pages.len()).map(|page| format!("{} 0 R ", 5 + 2 * page)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [4 0 R] /D << >> >> >>".to_owned(),
        format!("<< /Type /Pages /Count {} /Kids [{kids}] >>", pages.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".to_owned(),
        "<< /Type /OCG /Name (Furniture) >>".to_owned(),
    ];
    for page in pages {
        let resources = "/Resources << /Font << /F 3 0 R >> /Properties << /L 4 0 R >> >>";
        let (contents, drawn) = (objects.len() + 2, format!("28.346457 0 0 28.346457 0 0 cm {page}"));
        objects.push(format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 842 595] {resources} /Contents {contents} 0 R >>"
        ));
        objects.push(format!("<< /Length {} >>\nstream\n{drawn}\nendstream", drawn.len()));
    }
    let (mut text, mut table) = ("%PDF-1.5\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", text.len());
        text += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let (size, start) = (objects.len() + 1, text.len());
    format!("{text}xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{start}\n%%EOF\n")
}

/// A hall of 13.4 by 7.8 m between the middles of its walls, in a frame with a title block. It has a doorway of 1.2 m and a door in a partition.
pub fn hall(caption: &str) -> String {
    let frame = "0.03 w 0.5 0.5 28.7 20 re S 19.2 0.5 10 3.6 re S 19.2 2.7 m 29.2 2.7 l S";
    let walls = "0.2 w 8.2 5 m 18.4 5 l 18.4 12.8 l 5 12.8 l 5 5 l 7 5 l S 14 5 m 14 7 l S 14 8 m 14 12.8 l S";
    let swing = "0.02 w 14 7 m 15 7 l 15 7.552 14.552 8 14 8 c S";
    format!("{frame} {walls} {swing} BT /F 0.4 Tf 20 2 Td ({caption}) Tj ET")
}

#[test]
fn a_page_is_read_at_the_scale_that_it_names() {
    let import = Import::of("plan.pdf", document(&[hall("Ground floor, scale 1 : 100")]), "");
    import.assert_says("guessed", &["a scale of 1:100"]);
    import.assert_floor(&[(6.0, 6.0), (17.0, 11.0), (14.0, 7.5), (14.7, 7.7)], &[(14.0, 10.0), (2.0, 15.0)]);
    import.assert_area(13.2 * 7.6 - 0.2 * 6.6 + 1.2 * 1.4, 1.0);
    assert_eq!(import.outcome["exits"], 1);
    run(&import.scene).assert_everyone_left();

    let unnamed = document(&[hall("Ground floor")]);
    assert_refused("plan.pdf", &unnamed, "", &["needs a scale", "297 x 210 mm", "--paper-scale"]);
    assert_eq!(Import::of("plan.pdf", unnamed, " --paper-scale 1:100").scene.floors, import.scene.floors);
    assert_refused("plan.pdf", document(&[hall("1:100, site 1:500")]), "", &["1:100 and 1:500"]);
}

#[test]
fn layers_have_roles_and_dashed_lines_are_no_walls() {
    let more = "/OC /L BDC 0.2 w 6 9 m 9 9 l S EMC 0.2 w [0.5 0.2] 0 d 11 3 m 11 15 l S";
    let text = document(&[format!("{} {more}", hall("1:100"))]);
    let layered = Import::of("plan.pdf", &text, " --layer skip=Furniture");
    layered.assert_floor(&[(7.5, 9.0), (11.0, 9.0)], &[(14.0, 10.0)]);
    layered.assert_says("skipped", &["dashed lines"]);
}

#[test]
fn pages_are_chosen_or_stacked() {
    let treads: String =
        (0..17).map(|step| format!("{0} 11.4 m {0} 12.6 l S ", 7.5 + 0.28 * f64::from(step))).collect();
    let ground = format!("{} {treads}", hall("1:100"));
    let text = document(&["BT /F 1 Tf 5 9 Td (Title) Tj ET".into(), ground.clone(), ground + " 0.2 w 7 5 m 8.2 5 l S"]);
    assert_refused("plan.pdf", &text, "", &["page 1 has no lines"]);
    assert_refused("plan.pdf", &text, " --page 4", &["no page 4", "1 to 3"]);
    let import = Import::of("plan.pdf", &text, " --page 2,3");
    assert_eq!((import.scene.floors.len(), import.scene.floors[0].stairs.len()), (2, 1));
    run(&import.scene).assert_everyone_left();
}

#[test]
fn an_empty_damaged_or_encrypted_file_is_refused() {
    let text = document(&[hall("1:100")]);
    assert_refused("plan.pdf", "", "", &["empty"]);
    assert_refused("plan.pdf", &text[..text.len() / 2], "", &["damaged or cut short"]);
    let key = "ab".repeat(32);
    let lock = format!("/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >> /ID [<01> <01>] /Root");
    assert_refused("plan.pdf", text.replace("/Root", &lock), "", &["encrypted"]);
}

#[test]
fn dimension_lines_do_not_shut_the_door() {
    let chain = "0.01 w 5 3 m 18.4 3 l S 5 2.8 m 5 4.8 l S 14 2.8 m 14 4.8 l S 18.4 2.8 m 18.4 4.8 l S";
    let [plain, measured] =
        ["", chain].map(|more| Import::of("plan.pdf", document(&[format!("{} {more}", hall("1:100"))]), ""));
    assert_eq!(measured.scene.floors, plain.scene.floors);
}
