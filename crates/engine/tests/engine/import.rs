use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use sigmafix_engine::import::{File, Options, Request};
use std::io::Write;

fn stations(bytes: &[u8]) -> Value {
    imported(&import_with("intersection", &[bytes], Options::default()))["stations"].clone()
}

fn doubt(tool: &str, text: &str) -> String {
    let outcome = import_with(tool, &[text.as_bytes()], Options::default());
    assert!(outcome.study.is_none(), "{outcome:?}");
    outcome.sources[0].doubts.join(" ")
}

const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;

fn workbook(sheet: &str) -> Vec<u8> {
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let parts = [
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns:r="{relation}"><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>"#
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!(
                r#"<Relationships><Relationship Id="rId1" Type="{relation}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#
            ),
        ),
        ("xl/styles.xml", STYLES.into()),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{sheet}</sheetData></worksheet>"),
        ),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let expected = json!([{"id": "007", "east": 1000.25, "north": 2000.5}, {"id": "1E3", "east": -3.0, "north": 4.0}]);
    let clean = "id,E,N\n007,1000.25,2000.5\n1E3,-3,4\n";
    let variants = [
        "007;1000,25;2000,5\n1E3;−3;4",
        "Survey of 3 May, field book 2\n\nPOINT\tNorthing\tEasting\n007\t2000.5\t1000.25\n\t\t\n1E3\t4\t-3\n",
        "Name , x_m , y_m\r007 , 1000.25 , 2000.5\r1E3 , -3 , 4\r",
        "\u{feff}sep=;\r\nNo.;East [m];North (M);\r\n\"007\";\"1.000,25\";\"2.000,5\";\r\n1E3;-3;4;\r\n",
        "Pt   East (m)   North (m)\n007  1000,25  2000,5\n1E3  -3  4\n",
        "id,E,N\n,m,m\n007,\"1,000.25\",\"2,000.50\"\n1E3,-3,4\n",
        "Номер,E,N,Remark\n007,1000.25,2000.5,\"wall, north side\"\n1E3,-3,4,\n",
    ];
    variants
        .iter()
        .chain([&clean])
        .for_each(|text| assert_eq!(stations(text.as_bytes()), expected, "{text}"));
    for (mark, order) in [
        ("\u{feff}", u16::to_le_bytes as fn(u16) -> [u8; 2]),
        ("\u{feff}", u16::to_be_bytes),
        ("", u16::to_le_bytes),
    ] {
        assert_eq!(
            stations(
                &format!("{mark}{clean}")
                    .encode_utf16()
                    .flat_map(order)
                    .collect::<Vec<_>>()
            ),
            expected
        );
    }
    let cell = |place: &str, text: &str| match text.strip_prefix('\'') {
        Some(text) => format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        None => format!(r#"<c r="{place}"><v>{text}</v></c>"#),
    };
    let rows = [
        ["'id", "'E", "'N"],
        ["'007", "1000.25", "2000.4999999999998"],
        ["'1E3", "-3", "4"],
    ]
    .into_iter()
    .zip(3..);
    let sheet: String = rows
        .map(|(cells, line)| {
            format!(
                r#"<row r="{line}">{}</row>"#,
                cells
                    .iter()
                    .zip('B'..)
                    .map(|(text, column)| cell(&format!("{column}{line}"), text))
                    .collect::<String>()
            )
        })
        .collect();
    assert_eq!(stations(&workbook(&sheet)), expected);
}

#[test]
fn code_pages_are_told_apart() {
    for (encoding, name) in [
        (encoding_rs::WINDOWS_1251, "Пункт 1"),
        (encoding_rs::WINDOWS_1252, "Château Süd"),
    ] {
        assert_eq!(
            stations(&encoding.encode(&format!("id;E;N\n{name};1;2\n")).0)[0]["id"],
            name
        );
    }
}

#[test]
fn units_come_from_the_header() {
    assert_eq!(
        import(
            "multilateration",
            "Station,Target,Distance (mm)\nA,T,4123.1\n"
        )["distances"][0]["value"],
        "4123.1 mm"
    );
    assert_eq!(
        import("intersection", "from,to,Bearing (DDD.MMSS)\nA,P,133.48\n")["bearings"][0]["azimuth"],
        "133°48'00.000\""
    );
    assert_eq!(
        import("intersection", "A,P,35 20 10.5\nB,P,N10°30'W\n")["bearings"][0]["azimuth"],
        "35 20 10.5"
    );
    let sample = import("sample", "Lab,Result (mg)\nL1,10.5\nL2,11\n");
    assert_eq!(
        (&sample["values"], &sample["unit"]),
        (&json!([10.5, 11.0]), &json!("mg"))
    );
    assert_eq!(
        import("sample", "10,5\n11,25\n")["values"],
        json!([10.5, 11.25])
    );
}

#[test]
fn what_could_be_read_two_ways_is_a_doubt() {
    mentions(doubt("intersection", "id;E;N\nA;1,234;5\n"), "“1,234”");
    mentions(
        doubt("intersection", "from,to,azimuth\nA,P,133.48\n"),
        "DDD.MMSS",
    );
    mentions(
        doubt("intersection", "id,E (furlong),N\nA,1,2\n"),
        "furlong",
    );
    mentions(
        doubt("multilateration", "from,to,distance,range\nA,T,1,2\n"),
        "could each be Distance",
    );
    mentions(doubt("sample", "1\t10.5\n2\t11.0\n"), "could each be Value");
}

#[test]
fn bare_x_and_y_say_which_is_north_and_can_be_swapped() {
    let read = |north_first: bool| {
        import_with(
            "intersection",
            &[b"id,X,Y\nA,1,2\n"],
            Options {
                north_first,
                ..Options::default()
            },
        )
    };
    mentions(
        read(false).sources[0].notes.join(" "),
        "“Y” was taken as north",
    );
    assert_eq!(
        (
            number(&imported(&read(false)), "/stations/0/north"),
            number(&imported(&read(true)), "/stations/0/north")
        ),
        (2.0, 1.0)
    );
}

#[test]
fn a_bad_row_is_reported_by_line_and_the_rest_is_kept() {
    let outcome = import_with(
        "intersection",
        &[b"id,E,N\nA,1,2\n\nB,1O,2\nC,3\n\"D,5,6\nE,7,5,8,5\nF,9,10\n"],
        Options::default(),
    );
    assert_eq!(imported(&outcome)["stations"].as_array().unwrap().len(), 2);
    assert_eq!(
        outcome.sources[0]
            .problems
            .iter()
            .map(|problem| &problem[..6])
            .collect::<Vec<_>>(),
        ["Line 4", "Line 5", "Line 6", "Line 7"]
    );
}

#[test]
fn readings_come_in_rows_or_in_columns() {
    for text in [
        "Reference,Reading 1,Reading 2\n24.0,24.001,24.002\n",
        "24.0\t24.001\t24.002\n",
    ] {
        assert_eq!(
            import("edm", text)["lines"],
            json!([{"reference": 24.0, "readings": [24.001, 24.002]}])
        );
    }
}

#[test]
fn every_template_imports_as_its_own_table() {
    for (tool, table) in sigmafix_engine::tools::Tool::ALL
        .iter()
        .flat_map(|tool| tool.tables().map(move |table| (tool, table)))
    {
        let outcome = import_with(
            tool.id(),
            &[table.template().as_bytes()],
            Options::default(),
        );
        assert_eq!(
            (
                outcome.sources[0].table.as_str(),
                outcome.sources[0].problems.len()
            ),
            (table.name, 0)
        );
        assert_eq!(imported(&outcome)[table.name].as_array().unwrap().len(), 1);
    }
}

#[test]
fn a_workbook_cell_means_what_its_format_shows() {
    let cells = r#"<row r="1"><c r="A1" s="2"><v>7</v></c><c r="B1" s="1"><v>0.0012</v></c></row>"#;
    let options = Options {
        table: "noise".into(),
        ..Options::default()
    };
    let noise = imported(&import_with("underwater", &[&workbook(cells)], options))["noise"].clone();
    assert_eq!(noise, json!([{"name": "007", "relative_u": "0.12 %"}]));
}

#[test]
fn another_makers_file_is_refused_by_name() {
    let file = File {
        name: "job.sdr".into(),
        bytes: b"00NMSDR33 V04-04.34\n10NMjob 121111\n".to_vec(),
    };
    mentions(
        Request {
            files: vec![file],
            ..Request::default()
        }
        .run()
        .unwrap_err(),
        "Sokkia SDR",
    );
}

#[test]
fn the_limits_are_refused() {
    let refused = |bytes: Vec<u8>| {
        Request {
            tool: Some("sample".into()),
            files: vec![File {
                name: "big".into(),
                bytes,
            }],
            ..Request::default()
        }
        .run()
        .unwrap_err()
    };
    mentions(refused(vec![b'1'; 50_000_001]), "50 MB");
    mentions(refused(workbook(&" ".repeat(50_000_001))), "50 MB");
    mentions(refused(b"1\n".repeat(1_000_002)), "1 000 000 rows");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_file_makes_the_importer_panic(text in "(id|E|N|from|to|Hz|X|\\(m\\)|110001\\+0000000A|21\\.102\\+1|\\*|1|0|5|A|é|\\.|,|;|\t| |\"|-|\n){0,40}", bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        for bytes in [text.into_bytes(), bytes] {
            if let Ok(outcome) = (Request { files: vec![File { name: "any".into(), bytes }], ..Request::default() }).run() {
                prop_assert_eq!(outcome.study.is_none(), outcome.sources.iter().any(|source| !source.doubts.is_empty()));
            }
        }
    }
}
