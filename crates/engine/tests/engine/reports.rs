use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::plot::{Camera, Frame, to_svg};
use sigmafix_engine::report::export::Format;
use sigmafix_engine::report::{Block, View};
use sigmafix_engine::study::link;

fn named(name: &str) -> Value {
    serde_json::from_str(
        &without_trials(example("network/traverse"))
            .to_string()
            .replace("\"T2\"", &json!(name).to_string()),
    )
    .unwrap()
}

#[test]
fn names_stay_text_in_every_export() {
    let export = |name: &str, format: Format| {
        session(&named(name))
            .report(&View::whole())
            .tables()
            .next()
            .unwrap()
            .export(format)
    };
    mentions(export("=1+1", Format::Csv), "\r\n'=1+1,868.89");
    mentions(export("a,\"b", Format::Csv), "\"a,\"\"b\",");
    mentions(
        export("<img src=x>|", Format::Markdown),
        "| \\<img src=x\\>\\| |",
    );
    mentions(
        export("\\input{x}_%", Format::Latex),
        "\\textbackslash{}input\\{x\\}\\_\\% &",
    );
    let session = session(&named("<img src=x>\n0\nEOF"));
    assert_eq!(
        session
            .download("dxf")
            .unwrap()
            .text
            .lines()
            .filter(|&line| line == "EOF")
            .count(),
        1
    );
    let report = session.report(&View::whole());
    let svg = report
        .blocks()
        .find_map(|block| {
            if let Block::Figure(figure) = block {
                Some(to_svg(figure, &Camera::default(), (800.0, 500.0)))
            } else {
                None
            }
        })
        .unwrap();
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        picture
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.contains("<img src=x>")))
    );
    assert!(!picture.descendants().any(|node| node.has_tag_name("img")));
}

#[test]
fn every_example_has_a_whole_report_whose_figures_draw() {
    for study in crate::bad_input::all_examples() {
        let report = session(&study).document("report", &View::default());
        assert!(
            matches!(
                report
                    .blocks()
                    .find(|block| !matches!(block, Block::Controls(_))),
                Some(Block::Answer(..))
            ),
            "{}",
            report.title
        );
        ["Inputs", "Method", sigmafix_engine::VERSION]
            .into_iter()
            .for_each(|words| mentions(report.to_text(), words));
        assert!(report.sections.iter().any(|section| {
            section.id == "method"
                && section
                    .blocks
                    .iter()
                    .any(|block| matches!(block, Block::Math(..)))
        }));
        assert!(
            report.tables().all(|table| table
                .rows
                .iter()
                .all(|row| row.len() == table.headings.len())),
            "{}",
            report.title
        );
        for figure in report.blocks().filter_map(|block| {
            if let Block::Figure(figure) = block {
                Some(figure)
            } else {
                None
            }
        }) {
            assert!(
                !figure.caption.is_empty()
                    && roxmltree::Document::parse(&to_svg(
                        figure,
                        &Camera::default(),
                        (600.0, 400.0)
                    ))
                    .is_ok(),
                "{}",
                figure.title
            );
            let frame = Frame::new(figure, &Camera::default(), (600.0, 400.0));
            if figure.projection == sigmafix_engine::plot::Projection::Map {
                let ([left, bottom, right, top], (width, height)) =
                    (frame.bounds, frame.area_size());
                close(
                    (right - left) / width / ((top - bottom) / height),
                    1.0,
                    1e-6,
                );
            }
        }
    }
}

#[test]
fn a_link_holds_the_whole_study_and_one_cut_short_says_so() {
    let text = example("multilateration/large-volume").to_string();
    let packed = link::pack(&text).unwrap();
    assert_eq!(link::unpack(&packed).unwrap(), text);
    (0..packed.len())
        .step_by(7)
        .chain([packed.len() - 1])
        .for_each(|length| mentions(link::unpack(&packed[..length]).unwrap_err(), "cut short"));
    mentions(
        link::pack(
            &(0..40_000)
                .map(|at| f64::from(at).sqrt().to_string())
                .collect::<String>(),
        )
        .unwrap_err(),
        "too large",
    );
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 50_000_001], 1);
    mentions(
        link::unpack(&base64::Engine::encode(
            &base64::engine::general_purpose::URL_SAFE_NO_PAD,
            bomb,
        ))
        .unwrap_err(),
        "50 MB",
    );
}
