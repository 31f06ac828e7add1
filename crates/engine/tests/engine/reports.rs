use crate::support::*;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};
use sigmafix_engine::plot::{Camera, Figure, Frame, Projection, Size, to_svg};
use sigmafix_engine::report::export::Format;
use sigmafix_engine::report::{Block, Report, View};
use sigmafix_engine::study::link;

/// The traverse example, with one of its points renamed.
fn traverse_with_point(name: &str) -> Value {
    let study = without_trials(example("network/traverse")).to_string();
    let renamed = study.replace("\"T2\"", &json!(name).to_string());
    serde_json::from_str(&renamed).unwrap()
}

/// The first table of that traverse.
fn export_with_point(name: &str, format: Format) -> String {
    let report = session(&traverse_with_point(name)).report(&View::whole());
    report.tables().next().unwrap().export(format)
}

#[test]
fn names_stay_text_in_exported_tables() {
    mentions(export_with_point("=1+1", Format::Csv), "\r\n'=1+1,868.89");
    mentions(export_with_point("a,\"b", Format::Csv), "\"a,\"\"b\",");
    mentions(
        export_with_point("<img src=x>|", Format::Markdown),
        "| \\<img src=x\\>\\| |",
    );
    mentions(
        export_with_point("\\input{x}_%", Format::Latex),
        "\\textbackslash{}input\\{x\\}\\_\\% &",
    );
}

#[test]
fn names_stay_text_in_exported_drawings() {
    let session = session(&traverse_with_point("<img src=x>\n0\nEOF"));

    let dxf = session.download("dxf").unwrap().text;
    assert_eq!(dxf.lines().filter(|&line| line == "EOF").count(), 1);

    let report = session.report(&View::whole());
    let map = report.blocks().find_map(Block::as_figure).unwrap();
    let svg = to_svg(map, &Camera::default(), (800.0, 500.0));
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let mut texts = picture.descendants().filter_map(|node| node.text());
    assert!(texts.any(|text| text.contains("<img src=x>")));
    assert!(!picture.descendants().any(|node| node.has_tag_name("img")));
}

#[test]
fn every_example_has_a_whole_report_whose_figures_draw() {
    for study in all_examples() {
        let report = session(&study).document("report", &View::default());
        assert_is_whole(&report);

        for figure in report.blocks().filter_map(Block::as_figure) {
            assert_draws(figure);
        }
    }
}

fn assert_is_whole(report: &Report) {
    let title = &report.title;

    let first = report
        .blocks()
        .find(|block| !matches!(block, Block::Controls(_)));
    assert!(matches!(first, Some(Block::Answer(..))), "{title}");

    for words in ["Inputs", "Method", sigmafix_engine::VERSION] {
        mentions(report.to_text(), words);
    }

    let method = &report.section("method").unwrap().blocks;
    assert!(method.iter().any(|block| matches!(block, Block::Math(..))));

    for table in report.tables() {
        for row in &table.rows {
            assert_eq!(row.len(), table.headings.len(), "{title}");
        }
    }
}

fn assert_draws(figure: &Figure) {
    const SIZE: Size = Size {
        width: 600.0,
        height: 400.0,
    };
    let title = &figure.title;

    let svg = to_svg(figure, &Camera::default(), (SIZE.width, SIZE.height));
    assert!(roxmltree::Document::parse(&svg).is_ok(), "{title}");
    assert!(!figure.caption.is_empty(), "{title}");

    let frame = Frame::new(figure, &Camera::default(), SIZE);
    if figure.projection == Projection::Map {
        close(frame.grain() / frame.vertical_grain(), 1.0, 1e-6);
    }
}

#[test]
fn a_link_holds_the_whole_study_and_one_cut_short_says_so() {
    let text = example("multilateration/large-volume").to_string();
    let packed = link::pack(&text).unwrap();
    assert_eq!(link::unpack(&packed).unwrap(), text);

    for length in (0..packed.len()).step_by(7).chain([packed.len() - 1]) {
        mentions(link::unpack(&packed[..length]).unwrap_err(), "cut short");
    }
}

#[test]
fn too_much_for_a_link_is_refused_both_ways() {
    let digits: String = (0..40_000)
        .map(|number| f64::from(number).sqrt().to_string())
        .collect();
    mentions(link::pack(&digits).unwrap_err(), "too large");

    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 50_000_001], 1);
    let packed = URL_SAFE_NO_PAD.encode(bomb);
    mentions(link::unpack(&packed).unwrap_err(), "50 MB");
}
