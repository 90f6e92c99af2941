//! Files that the program writes.

use std::path::PathBuf;

use curvetop_core::Topology;

use crate::{curvetop, json, succeed};

fn scratch(name: &str) -> String {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name).to_str().unwrap().to_owned()
}

pub fn written(name: &str, script: &str) -> String {
    succeed(&["eval", "-o", &scratch(name), script], b"");
    String::from_utf8_lossy(&std::fs::read(scratch(name)).unwrap()).into_owned()
}

const TREFOIL: &str = "param((2 + cos(3t))cos(2t), (2 + cos(3t))sin(2t), sin(3t))";

#[test]
fn each_format() {
    for (name, start) in [
        ("a.svg", "<svg"),
        ("a.PNG", "\u{fffd}PNG"),
        ("a.pdf", "%PDF"),
        ("a.tex", "\\begin{tikzpicture}"),
        ("a.json", "{\"format\""),
        ("a.html", "<!DOCTYPE html>"),
        ("a.obj", "# curvetop\nv "),
    ] {
        assert!(written(name, TREFOIL).starts_with(start), "{name}");
    }
    let read = Topology::from_json(&written("b.json", TREFOIL)).unwrap();
    assert_eq!(read.knot().unwrap().matches, Some("3_1"));
    // Every point of the OBJ lies on the torus.
    for line in written("b.obj", TREFOIL).lines().filter_map(|line| line.strip_prefix("v ")) {
        let [x, y, z]: [f64; 3] = line.split(' ').map(|c| c.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap();
        assert!(((x.hypot(y) - 2.0).hypot(z) - 1.0).abs() < 1e-3);
    }
}

/// What the first release wrote must always be read.
#[test]
fn format_1_is_read() {
    let stored = include_str!("topology-1.json");
    let read = Topology::from_json(stored).unwrap();
    assert_eq!(read.caption().unwrap(), "1 component, 1 singular point, 2 branches to infinity");
    assert_eq!(
        read.compare(&Topology::from_json(&json("y^2 = x^3 + x^2").to_string()).unwrap()).unwrap().difference,
        None
    );
    for (from, to) in [("topology/1", "topology/9"), ("\"edges\":[[", "\"edges\":[[99"), ("\"0\"", "\"1/0\"")] {
        assert!(Topology::from_json(&stored.replace(from, to)).is_err());
    }
}

#[test]
fn a_failure_leaves_the_old_file() {
    let before = written("kept.svg", "y = x");
    assert!(!curvetop(&["eval", "-o", &scratch("kept.svg"), "y = x; y = q"], b"").status.success());
    assert_eq!(std::fs::read_to_string(scratch("kept.svg")).unwrap(), before);
}

#[test]
fn a_tilde_is_the_home_directory() {
    let home = scratch("home");
    let _ = std::fs::remove_dir_all(&home);
    std::fs::create_dir(&home).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_curvetop"));
    command.env("HOME", &home).args(["eval", "-o", "~/flag.txt", "export(7, '~/call.txt'); 8"]);
    assert!(command.output().unwrap().status.success());
    let read = |name: &str| std::fs::read_to_string(format!("{home}/{name}.txt")).unwrap();
    assert_eq!([read("call"), read("flag")], ["7\n", "8\n"]);
}

#[test]
fn only_its_own_tex_file_is_replaced() {
    // As the first release wrote it.
    let released = "\\begin{tikzpicture}[x=0.75bp, y=-0.75bp, line cap=round, line join=round]\n\
        \\useasboundingbox (0,0) rectangle (640,480);\n\\end{tikzpicture}\n";
    let (path, own) = (scratch("paper.tex"), written("own.tex", "y = x^2"));
    for (before, is_replaced) in [
        (released.to_owned(), true),
        (own.replace('\n', "\r\n"), true),
        (String::new(), true),
        ("\\documentclass{article}".to_owned(), false),
        ("\\begin{tikzpicture}\n\\draw (0,0) -- (1,1);\n\\end{tikzpicture}\n".to_owned(), false),
        (format!("My thesis.\n{own}"), false),
        (format!("{own}My thesis.\n{own}"), false),
    ] {
        for arguments in [&["eval", "-o", &path, "y = x"][..], &["eval", &format!("export(y = x, '{path}')")]] {
            std::fs::write(&path, &before).unwrap();
            let output = curvetop(arguments, b"");
            assert_eq!(output.status.success(), is_replaced, "{before}");
            assert_eq!(std::fs::read_to_string(&path).unwrap() != before, is_replaced);
            assert_eq!(String::from_utf8_lossy(&output.stderr).contains("so it was not replaced"), !is_replaced);
        }
    }
}

#[test]
fn a_pdf_with_two_fonts_has_the_same_bytes_each_time() {
    let pdf = || written("same.pdf", "plot([y = x, y = x^2], title = 'Two')");
    let first = pdf();
    assert!((0..6).all(|_| pdf() == first));
}

#[test]
fn markup_stays_text() {
    let script = "plot([y = x, y = 1], title = '<script>&\"$\\input{x}%')";
    let (svg, tikz) = (written("markup.svg", script), written("markup.tex", script));
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains("<script"));
    assert!(tikz.contains("\\&\"\\$\\textbackslash{}input\\{x\\}\\%"));
}

#[test]
fn a_legend_is_typeset() {
    let script = r"plot([\frac{x^2}{4} + y^2 = 1, y = -x**2])";
    let (svg, tikz) = (written("legend.svg", script), written("legend.tex", script));
    assert!(!svg.contains(['\\', '^', '*']) && svg.contains("italic"));
    assert!(tikz.contains(r"{$\frac{x^{2}}{4}+y^{2}=1$}") && tikz.contains("{$y=-x^{2}$}"));
}

#[test]
fn a_character_that_cannot_be_shown_gets_a_note() {
    let script = "plot(y = x, title = 'Zoë θ ж 曲')";
    for (name, lacking) in
        [("note.png", "font lacks 曲 (U+66F2), so"), ("note.tex", "lacks ж (U+0436), 曲 (U+66F2), so")]
    {
        let by_flag = curvetop(&["eval", "-o", &scratch(name), script], b"").stderr;
        let by_call = curvetop(&["eval", &format!("export({script}, '{}')", scratch(name))], b"").stdout;
        assert!([by_flag, by_call].iter().all(|said| String::from_utf8_lossy(said).contains(lacking)), "{name}");
    }
}

#[test]
fn a_tiny_feature_gets_an_inset() {
    assert!(written("tiny.svg", "(x^2 + y^2 - 1)(x^2 + y^2 - 1e-40) = 0").contains("A: 4e−20"));
    assert!(!written("plain.svg", "(x^2 + y^2 - 1)(x^2 + y^2 - 4) = 0").contains("A: "));
}

/// The runs of the thick paths, as points.
fn strokes(svg: &str) -> Vec<Vec<Vec<[f64; 2]>>> {
    let data =
        svg.lines().filter(|line| line.contains("stroke-width=\"2\"")).map(|line| line.split('"').nth(1).unwrap());
    let run = |text: &str| text.split(' ').map(|c| c.parse().unwrap()).collect::<Vec<f64>>().as_chunks().0.to_vec();
    data.map(|path| path.split('M').skip(1).map(run).collect()).collect()
}

#[test]
fn the_lower_strand_has_the_gap() {
    for (elevation, runs) in [(60, [2, 1]), (-60, [1, 2])] {
        let svg = written(
            "gap.svg",
            &format!("plot([param(t, 0, 0, t = -2..2), param(0, t, 1/2, t = -2..2)], view = (30, {elevation}))"),
        );
        assert_eq!(strokes(&svg)[..2].iter().map(Vec::len).collect::<Vec<_>>(), runs);
    }
    assert_eq!(strokes(&written("top.svg", &format!("plot({TREFOIL}, view = (10, 89))")))[0].len(), 4);
}

#[test]
fn space_is_drawn_right_handed() {
    let svg = written("hand.svg", "plot([param(t, 0, 0, t = 0..1), param(0, t, 0, t = 0..1)], view = (45, 45))");
    let [x, y] =
        [0, 1].map(|k| strokes(&svg)[k][0].iter().map(|p| p[0]).sum::<f64>() / strokes(&svg)[k][0].len() as f64);
    // From above the first quadrant, the x-axis points to the left, and the y-axis to the right.
    assert!(x < y);
}

#[test]
fn an_answer_is_marked_in_its_picture() {
    let circles = |script: &str| written("answer.svg", script).matches("<circle").count();
    assert_eq!(circles("intersect(y = x^2, x^2 + y^2 = 2)"), 2);
    assert_eq!(circles("intersect(y = 0, y = x/100 - 1)"), 1);
    assert!(Topology::from_json(&written("asked.json", "C = curve(y^2 = x^3); C; singularities(C)")).is_ok());
}
