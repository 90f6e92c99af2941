//! Input as people type, paste and save it gives the clean input's result.

use crate::{json, succeed};

#[test]
fn pasted_forms() {
    let rows: &[(&str, &[&str])] = &[
        (
            "y^2 = x^3/4 - 3*x*y + 1/10",
            &[
                "y**2 == x**3/4 - 3*x*y + 0.1",
                "y² = ¼x³ − 3xy + 1e-1",
                "Y^2 = 1/4 X^3 – 3·X×Y + .1",
                "$y^{2} = \\frac{x^{3}}{4} - 3 \\cdot x y + \\frac1{10}$",
                "\\[ y^2 &= \\frac14 x^3 - 3\\left(x y\\right) + 10^{-1}. \\]",
                "𝑦² = 𝑥³/4\u{a0}-\u{200b} 3𝑥𝑦 + 10⁻¹",
                "Eq(y**2, x**3/4 - 3*x*y + 1/10)",
                "f := y^2 - x^3/4 + 3xy - 1/10:\ncurve(f);",
                "a_1 = 3 # three\ny^2 = x^3/4 -\n   a_{1} x y + (1/\n10)",
                "k = 3; g(x) = x^3/4; y^2 = g(x) - kxy + 1/10",
                "F(x, y) = y^2 - x^3/4 + 3xy; F(x, y) = 1/10",
                "\u{feff}y^2 = x[x^2/4 - 3y] + 1/10\r\n",
            ],
        ),
        ("x*y = 2", &["xy = 2", "a = 1/2; axy = 1", "y = 2x^-1", "ab = 2; a = 7; b = 7; x y = ab"]),
        (
            "param(2*cos(t), sin(t)^3)",
            &[
                "param(2cos t, sin^3 t)",
                "param(2\\cos\\left(θ\\right), \\sin^{3}(θ))",
                "X = 2cost; Y = cos(t - π/2)^3; param(X, Y)",
            ],
        ),
        (
            "param(t, sqrt(t^3 - t))",
            &[
                "param(t, \\sqrt{t^3 - t})",
                "param(t, √(t³ − t))",
                "param(t, (t^3 - t)^(1/2))",
                "param(t, sqrt(4t^3 - 4t)/2)",
            ],
        ),
    ];
    for (clean, variants) in rows {
        let expected = json(clean);
        variants.iter().for_each(|variant| assert_eq!(json(variant), expected, "{variant}"));
    }
}

#[test]
fn a_long_sum_is_not_deep() {
    assert_eq!(json(&vec!["x"; 100_000].join(" + "))["text"], "100000*x");
    assert_eq!(json(&format!("{}1{}", "(".repeat(200), ")".repeat(200)))["text"], "1");
}

#[test]
fn any_encoding_and_line_ending() {
    let script = "# café\na = 2\ny² = x³ – a·x +\n  1\n";
    let expected = succeed(&["run", "--json", "-"], script.as_bytes());
    for script in ["\n", "\r\n", "\r"].map(|ending| script.replace('\n', ending)) {
        let marked = format!("\u{feff}{script}");
        let wide = |text: &str, write: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(write).collect::<Vec<u8>>();
        let windows: Vec<u8> = script.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect();
        let saved = [
            marked.clone().into_bytes(),
            windows,
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(&script, u16::to_le_bytes),
            wide(&script, u16::to_be_bytes),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ];
        saved.iter().for_each(|bytes| assert_eq!(succeed(&["run", "--json", "-"], bytes), expected));
    }
}
