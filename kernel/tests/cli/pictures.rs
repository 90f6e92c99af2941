//! What the pictures of curves show.

use crate::curvetop;
use crate::files::written;

const VIVIANI: &str = "curve(x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1)";
const ASYMPTOTE: &str = "stroke=\"#8c8c8c\" stroke-width=\"1.2\"";
const SURFACE: &str = "stroke-width=\"0.6\"";

fn texts(svg: &str) -> Vec<&str> {
    svg.split("<text").skip(1).map(|rest| rest.split(['>', '<']).nth(1).unwrap().trim()).collect()
}

fn insets(svg: &str) -> Vec<&str> {
    texts(svg).into_iter().filter(|text| text.get(1..3) == Some(": ")).collect()
}

#[test]
fn the_window_follows_the_shape() {
    let has_tick = |script: &str, tick: &str| texts(&written("window.svg", script)).contains(&tick);
    assert!(has_tick("y^2 + y = x^3 - x^2 - 7820x - 263580", "2000"));
    assert!(has_tick("y = (x - 1000)^2", "1000"));
    assert!(has_tick("x^3 + y^3 = 3x y", "−2"));
    assert!(has_tick("y = 1/(x - 1000) + 500", "1002"));
    assert!(!has_tick("y = x^2", "−2"));
}

#[test]
fn asymptotes_are_dashed_unless_they_are_part_of_the_curve() {
    let is_dashed = |script: &str| written("dashed.svg", script).contains(ASYMPTOTE);
    for script in ["x^3 + y^3 = 3x y", "y = 1/(x^2 + 1)", "y = sqrt(x^2 + 1)", "x^7 - 3y^7 + x^2 y = 1"] {
        assert!(is_dashed(script), "{script}");
    }
    for script in ["y = x^2", "y = abs(x)", "x y (x y - 1) = 0", "x^2 = 2y^2"] {
        assert!(!is_dashed(script), "{script}");
    }
}

#[test]
fn an_inset_holds_a_whole_swallowtail_and_no_plain_cusp() {
    assert!(insets(&written("cusps.svg", "param(11cos(t) - 6cos(11t/6), 11sin(t) - 6sin(11t/6))")).is_empty());
    let svg = written("tail.svg", "offset(bezier([(412, 500), (163, 589), (163, 504), (308, 665)]), 10)");
    assert!(matches!(insets(&svg)[..], [only] if only.ends_with(" wide") && !only.contains("e0")));
    // Three dots in the picture and three in the inset, and the ring.
    assert_eq!(svg.matches("<circle").count(), 7);
}

#[test]
fn a_crowded_picture_has_thin_lines_and_small_dots() {
    let svg = written("crowded.svg", "param(cos(26t), sin(25t))");
    assert!(!svg.contains("stroke-width=\"2\"") && !svg.contains("r=\"3.4\""));
}

#[test]
fn a_connected_curve_is_coloured_by_its_factors() {
    let colours = |script: &str| written("factors.svg", script).matches("stroke-width=\"2\"").count();
    assert_eq!(colours("x^3 + x y^2 = x"), 2);
    assert_eq!(colours("y^2 = x^3 + x^2"), 1);
    assert_eq!(colours("curve(x (x^2 + y^2 - 1), z ((y - 1)^2 + z^2 - 1))"), 4);
}

#[test]
fn surfaces_are_drawn_faintly() {
    // Each has a near half and a far one.
    let surfaces = |script: &str| written("surfaces.svg", script).matches(SURFACE).count() / 2;
    assert_eq!(surfaces(VIVIANI), 2);
    assert_eq!(surfaces(&format!("plot({VIVIANI}, surfaces = false)")), 0);
    assert_eq!(surfaces("plot((x - 50)^2 + y^2 + z^2 = 1e-6)"), 1);
    assert_eq!(surfaces("plot(surface(u, v, u v), x^2 + y^2 = 1)"), 2);
    assert!(!curvetop(&["eval", "plot(y = x, surfaces = true)"], b"").status.success());
}

#[test]
fn a_near_strand_is_wider() {
    assert!(written("depth.svg", VIVIANI).contains("stroke-width=\"3.2\""));
}
