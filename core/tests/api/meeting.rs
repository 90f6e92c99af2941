//! Common points, asymptotes, tangents and inflections: known values, Bézout's count, parameters against
//! equations, and affine images.

use curvetop_core::{Condition, Curve, Expr, Figure, Intersection, Line, Rational, Real, Term, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{affine, config, degenerate, in_t, map, moved, var};

/// Reads the formulas of the tables. Products need `*`.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn takes(&mut self, token: &str) -> bool {
        self.0.trim_start().strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn sum(&mut self) -> Term {
        let mut sum = if self.takes("-") { self.product().negated() } else { self.product() };
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.takes(sign)) {
            sum = if sign == "+" { sum.plus(&self.product()) } else { sum.minus(&self.product()) }.unwrap();
        }
        sum
    }

    fn product(&mut self) -> Term {
        let mut product = self.power();
        while let Some(sign) = ["*", "/"].into_iter().find(|sign| self.takes(sign)) {
            product = if sign == "*" { product.times(&self.power()) } else { product.divide(&self.power()) }.unwrap();
        }
        product
    }

    fn power(&mut self) -> Term {
        let base = self.atom();
        if self.takes("^") { base.pow(&self.atom().to_rational().unwrap()).unwrap() } else { base }
    }

    fn atom(&mut self) -> Term {
        let names = ["(", "sqrt", "abs", "sin", "cos", "pi", "x", "y", "z", "t"];
        let found = match names.into_iter().find(|name| self.takes(name)) {
            Some("(") => Ok(Some(self.sum()).filter(|_| self.takes(")")).unwrap()),
            Some("sqrt") => self.atom().sqrt(),
            Some("abs") => self.atom().abs(),
            Some("sin") => self.atom().sin(),
            Some("cos") => self.atom().cos(),
            Some("pi") => Ok(Term::pi()),
            Some(name) => Term::variable(Var::new("xyzt".find(name).unwrap() as u8)),
            None => {
                let text = self.0.trim_start();
                let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
                self.0 = rest;
                Ok(digits.parse::<i64>().unwrap().into())
            }
        };
        found.unwrap()
    }
}

fn terms(text: &str) -> Vec<Term> {
    text.split(',').map(|own| Reader(own).sum()).collect()
}

fn conditions(text: &str) -> Vec<Condition> {
    let condition = |text: &str| {
        let sign = [">=", ">", "="].into_iter().find(|sign| text.contains(sign)).unwrap();
        let (left, right) = text.split_once(sign).unwrap();
        let difference = Reader(left).sum().minus(&Reader(right).sum()).unwrap();
        match sign {
            ">=" => Condition::non_negative(difference),
            ">" => Condition::positive(difference),
            _ => Condition::zero(difference),
        }
    };
    text.split(',').filter(|own| !own.trim().is_empty()).map(condition).collect()
}

/// Equations and inequalities, `param X, Y`, `path X, Y | conditions`, `bezier P; Q; ...`, or a union with `&`.
fn read(text: &str) -> Curve {
    if text.contains('&') {
        return Curve::union(&text.split('&').map(read).collect::<Vec<_>>()).unwrap();
    }
    let rationals = |point: &str| terms(point).iter().map(|c| c.to_rational().unwrap()).collect();
    match text.trim().split_once(' ').unwrap() {
        ("param", rest) => Curve::parametrized(&terms(rest), None).unwrap(),
        ("bezier", rest) => Curve::bezier(&rest.split(';').map(rationals).collect::<Vec<_>>()).unwrap(),
        ("path", rest) => {
            let (coordinates, rest) = rest.split_once('|').unwrap_or((rest, ""));
            Curve::traced(&terms(coordinates), &conditions(rest)).unwrap()
        }
        _ => match Figure::new(&conditions(text)).unwrap() {
            Figure::Curve(curve) => curve,
            _ => panic!("{text} is no curve"),
        },
    }
}

/// Exactly if that is short, and otherwise to four decimals.
fn listed(numbers: &[Real]) -> String {
    let shown = |c: &Real| c.exact.as_ref().map_or(format!("{:.4}", c.approx), |exact| exact.text.replace(' ', ""));
    numbers.iter().map(shown).collect::<Vec<_>>().join(",")
}

/// Each point with `*multiplicity`, `T` or `X` if it is known to be tangent or not, and its parameters.
fn described(meeting: &Intersection) -> String {
    let mut words = Vec::new();
    for own in &meeting.points {
        let multiplicity = own.multiplicity.map_or(String::new(), |count| format!("*{count}"));
        let contact = own.is_tangent.map_or("", |is_tangent| if is_tangent { "T" } else { "X" });
        let parameters = format!("[{}|{}]", listed(&own.parameters[0]), listed(&own.parameters[1])).replace("[|]", "");
        words.push(format!("({}){multiplicity}{contact}{parameters}", listed(&own.point)));
    }
    words.extend(meeting.has_overlap.then(|| "overlap".to_owned()));
    words.join(" ")
}

fn written(lines: &[Line]) -> String {
    lines.iter().map(|line| listed(&line.coefficients)).collect::<Vec<_>>().join(" ")
}

/// Each row is the inputs and the answer, with `#` between them. All that differ are reported.
fn check_table(rows: &str, answer: impl Fn(&[&str]) -> String) {
    let mut wrong = Vec::new();
    for row in rows.lines().filter(|row| !row.trim().is_empty()) {
        let cells: Vec<&str> = row.split('#').map(str::trim).collect();
        let found = answer(&cells);
        if found != cells[cells.len() - 1] {
            wrong.push(format!("{}\n    gave {found}", row.trim()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn check_meetings(rows: &str) {
    check_table(rows, |row| {
        let [first, second] = [read(row[0]), read(row[1])];
        let (forth, mut back) = (first.intersect(&second).unwrap(), second.intersect(&first).unwrap());
        back.points.iter_mut().for_each(|own| own.parameters.reverse());
        assert_eq!(described(&forth), described(&back), "{row:?} depends on the order");
        described(&forth)
    });
}

#[test]
fn whole_plane_curves_meet_with_multiplicities() {
    check_meetings(
        "y = x^2 # x^2 + y^2 = 2 # (-1,1)*1X (1,1)*1X
        y^2 = x^3 # y^3 = x^2 # (0,0)*4X (1,1)*1X
        y^2 = x^3 # y = 0 # (0,0)*3T
        x^2 + y^2 = 1 # x = 1 # (1,0)*2T
        x^2 + y^2 = 1 # x^2 + y^2 = 4 #
        x^2 + y^2 = 0 # y = 0 # (0,0)*2X
        (x^2 + y^2)^3 = 4*x^2*y^2 # y = 0 # (0,0)*6T
        y = (x^2 - 2)^2 # y = 0 # (-sqrt(2),0)*2T (sqrt(2),0)*2T
        y = sqrt(2)*x # y = x^2 + 1/2 # (sqrt(2)/2,1)*2T
        x^2 + y^2 = 1 # x^2/4 + y^2 = 1 # (0,-1)*2T (0,1)*2T
        y = (x^2 - 1)/(x - 1) # x = 1 #
        x*(y - 1) = 0 # x*(y - x^2) = 0 # (-1,1)*1X (1,1)*1X overlap
        (x^2 + y^2 + 1)*x = 0 # (x^2 + y^2 + 1)*y = 0 # (0,0)*1X
        x^2 + y^2 = 0 # (x^2 + y^2)*(x - 1) = 0 # (0,0)X
        param t^2 - 1, t^3 - t # x = 0 # (0,0)*2X[-1,1|]
        param t^2 + 1, t^3 + t # y = x # (0,0)*2X (2,2)*1X[1|]
        param t^2, t^3 # param t^3, t^2 # (0,0)*4X[0|0] (1,1)*1X[1|1]
        param t^2, t^3 # param t^2, 2*t^3 # (0,0)*6T[0|0]
        param t^2, t^4 # x = -1 # (-1,1)*1X
        param 1/t, 1/t^2 # y = 0 # (0,0)*2T
        param t, sqrt(t^3 + 1) # y = 1 # (0,1)*3T[0|]
        param t, sqrt(t^3 + 1) # param -1, t # (-1,0)*2T[-1|0]
        param cos(t), sin(t) # x = 0 # (0,-1)*1X[4.7124|] (0,1)*1X[1.5708|]
        param cos(t), sin(t) # x = -1 # (-1,0)*2T[3.1416|]
        param t, t^2 # y = x^2 # overlap",
    );
}

#[test]
fn arcs_meet_where_both_are() {
    check_meetings(
        "bezier 0,0; 1,1; 2,1 # bezier 2,1; 3,1; 4,0 # (2,1)T[1|0]
        bezier 0,0; 2,2 # bezier 1,1; 3,3 # (1,1)[1/2|0] (2,2)[1|1/2] overlap
        bezier 0,0; 1,1 # bezier 1,1; 3,3 # (1,1)T[1|0]
        bezier 0,0; 0,2 # bezier 0,1; 0,3 # (0,1)[1/2|0] (0,2)[1|1/2] overlap
        bezier 0,0; 1,1 # bezier 2,2; 3,3 #
        bezier -1,1; 0,-1; 1,1 # bezier -1,0; 1,0 # (0,0)*2T[1/2|1/2]
        bezier 0,0; 1,0 & bezier 1,0; 1,1 # bezier 0,0; 1,0 & bezier 1,0; 1,1 # (0,0)[0|0] (1,1)[1|1] overlap
        bezier 0,0; 2,0 & bezier 1,-1; 1,1 # y = 0 # (0,0)[0|] (2,0)[1|] overlap
        y = sqrt(x) # y = x - 2 # (4,2)*1X
        y = sqrt(x) # x = 0 # (0,0)T
        y = abs(x) # y = 0 # (0,0)X
        y = abs(x) # y = x # (0,0) overlap
        y = x, x > 0 # y = -x #
        y = x, x >= 0 # y = -x # (0,0)X
        y = x, x > 0 # y = x, 1 >= x # (1,1) overlap
        y = sqrt(1 - x^2) # y = -sqrt(1 - x^2) # (-1,0)T (1,0)T
        path t, t^2 | t > 0, 2 >= t # y = 2*x # (2,4)X[2|]
        path t, sqrt(t) # y = x - 2 # (4,2)*1X[4|]
        path t, sqrt(t^2*(t - 1)) # y = -x # (0,0)X[0|]
        path cos(t), sin(t) # x = -1 # (-1,0)*2T[3.1416|]
        path cos(t), sin(t) | t >= 0, 1 >= t # x^2 + y^2 = 1 # (0.5403,0.8415)[1|] (1,0)[0|] overlap
        path cos(t), sin(t) | t >= 0, 1 >= t # y = x # (sqrt(2)/2,sqrt(2)/2)*1X[0.7854|]
        path abs(t), abs(t - 1) # y = x # (1/2,1/2)*1X[1/2|]
        path t, t^2 | t >= 0 # y = 1 # (1,1)*1X[1|]
        path abs(cos(t)), sin(t) # y = 0 # (1,0)X[0,3.1416|]
        path t^2 - 1, t^3 - t | t >= 0 # path t^2 - 1, t^3 - t | -1/2 >= t # (0,0)X[1|-1]",
    );
}

#[test]
fn space_curves_meet() {
    check_meetings(
        "param t, t^2, t^3 # param t, t, t # (0,0,0)X[0|0] (1,1,1)X[1|1]
        param t, t^2, t^3 # y = 0 # (0,0,0)T[0|]
        param t, t^2, t^3 # y = x^2, z = x^3 # overlap
        bezier 0,0,0; 2,0,2 # bezier 0,0,2; 2,0,0 # (1,0,1)X[1/2|1/2]
        bezier 0,0,0; 2,2,0 # bezier 0,2,1; 2,0,1 #
        bezier 0,0,0; 2,2,2 # bezier 1,1,1; 3,3,3 # (1,1,1)[1/2|0] (2,2,2)[1|1/2] overlap
        x^2 + y^2 = 1 # x^2 + z^2 = 1, y = 0 # (-1,0,0)X (1,0,0)X
        y = sqrt(2)*x # x^2 + y^2 + z^2 = 3, x = 1 # (1,sqrt(2),0)X",
    );
}

#[test]
fn curves_meet_surfaces() {
    let rows = "param t, t^2, t^3 # z = x # (-1,1,-1)*1X[-1|] (0,0,0)*1X[0|] (1,1,1)*1X[1|]
        param t, t^2, t^3 # z = 0 # (0,0,0)*3T[0|]
        param t, t^2, t^3 # z = x, x > 0 # (1,1,1)*1X[1|]
        param t, t^2, t^3 # z = sqrt(y) # (0,0,0)T[0|] (1,1,1)*1X[1|]
        param t, t^2, t^3 # y = x^2 # overlap
        param t, t^2, t^3 # y = x^2, z >= 1 # (1,1,1)[1|] overlap
        param t, t, t # z = abs(x) # (0,0,0)[0|] overlap
        param t, t - 1, (t - 1)*(t^2 + 1) # z = -y*sqrt((x^2 + 1)^2) # (1,0,0)[1|]
        y = x - 1, z = y*(x^2 + 1) # z = -y*abs(x^2 + 1) # (1,0,0)
        param 1/t, 1/t^2, 0 # z = 0, x >= 0 # (0,0,0) overlap
        param t^2 + 1, t^3 + t, 0 # z = 0 # (0,0,0)X overlap
        path cos(t), sin(t) | t >= 0, 1 >= t # z = 0 # (0.5403,0.8415,0)[1|] (1,0,0)[0|] overlap
        param (2 + cos(3*t))*cos(2*t), (2 + cos(3*t))*sin(2*t), sin(3*t) # (sqrt(x^2 + y^2) - 2)^2 + z^2 = 1 # overlap
        param t, t, t # z = sqrt(2) # (sqrt(2),sqrt(2),sqrt(2))*1X[sqrt(2)|]
        bezier 0,0,0; 1,0,0 & bezier 1,0,0; 1,0,1 # z = 0 # (0,0,0)[0|] (1,0,0)[0,1|] overlap
        x^2 + y^2 = 1 # x + z = 1 # (1,0,0)T
        x^2 + y^2 = 1, z = x # z = sqrt(2)/2, y > 0 # (sqrt(2)/2,sqrt(2)/2,sqrt(2)/2)*1X
        x^2 + y^2 = 1, z = x # z = x # overlap";
    check_table(rows, |row| described(&read(row[0]).intersect_surface(&conditions(row[1])).unwrap()));
}

#[test]
fn asymptotes_are_those_of_real_branches() {
    let rows = "x^3 + y^3 = 3*x*y # 1,1,1
        y = (x^2 + 1)/(x - 1) # 1,0,-1 1,-1,1
        y = x^2 #
        y^2 = x^3 #
        x^2 + y^2 = 1 #
        x^2*y^2 + y^2 + x^2 = 1 #
        x^2*y^2 + 1 = 0 #
        y^2*(x^2 - 1) = x^2 # 1,0,-1 1,0,1 0,1,-1 0,1,1
        y^2*x^2 = 1 - x^2 # 1,0,0
        x^2 - 2*y^2 = 1 # 1,sqrt(2),0 1,-sqrt(2),0
        y = sqrt(3)*x + 1/x # 1,0,0 1,-sqrt(3)/3,0
        x = 2 # 1,0,-2
        y = 1/x, x > 0 # 1,0,0 0,1,0
        y = 1/x, x > 1 # 0,1,0
        y = sqrt(x^2 + 1) # 1,1,0 1,-1,0
        y = sqrt(x^2 + 1), x > 0 # 1,-1,0
        y = x + sqrt(x) #
        y = abs(x - 1) # 1,1,-1 1,-1,-1
        param t + 1/t, t - 1/t # 1,1,0 1,-1,0
        path t, 1/t | t > 0, 1 >= t # 1,0,0
        path t^2, 1/(t^2 + 1) # 0,1,0
        path 1/cos(t), sin(t)/cos(t) | t >= 0, pi/2 > t # 1,-1,0
        bezier 0,0; 1,1 #";
    check_table(rows, |row| written(&read(row[0]).asymptotes().unwrap()));
}

#[test]
fn tangents_are_those_of_real_branches() {
    let rows = "y^2 = x^3 + x^2 # 0, 0 # 1,1,0 1,-1,0
        y^2 = x^3 # 0, 0 # 0,1,0
        y^2 = x^3 - x^2 # 0, 0 #
        x*(y^2 + x^4) = 0 # 0, 0 # 1,0,0
        x^2 + y^2 = 1 # sqrt(2)/2, sqrt(2)/2 # 1,1,-sqrt(2)
        x^2 + y^2 = 1 # 1, 0 # 1,0,-1
        y^2 = 2*x^2 + x^3 # 0, 0 # 1,sqrt(2)/2,0 1,-sqrt(2)/2,0
        y = abs(x) # 0, 0 # 1,1,0 1,-1,0
        y = sqrt(x) # 0, 0 # 1,0,0
        y = x*sqrt(x + 1) # 0, 0 # 1,-1,0
        y = x^2, x > 1 # 1, 1 # 1,-1/2,-1/2
        param t^2 + 1, t^3 + t # 0, 0 #
        path t^2 - 1, t^3 - t | t >= 0, 2 >= t # 0, 0 # 1,-1,0
        bezier 0,0; 1,0 & bezier 1,0; 1,1 # 1, 0 # 1,0,-1 0,1,0
        y = sqrt(x) # 1, -1 # the point (1, -1) is not on the curve
        y = x # 1, 2 # the point (1, 2) is not on the curve
        y = x # 1, 1, 1 # a point of a plane curve has two coordinates, not 3
        y = x, z = 0 # 1, 1 # tangents are found only for plane curves, and this is a space curve";
    check_table(rows, |row| read(row[0]).tangents(&terms(row[1])).map_or_else(|e| e.to_string(), |all| written(&all)));
}

#[test]
fn inflections_cross_the_tangent() {
    let rows = "y^2 = x^3 + 1 # 0,-1 0,1
        y = x^4 #
        y = x^5 # 0,0
        y = x^(1/3) # 0,0
        y = x^(5/3) # 0,0
        y^3 = x^5 #
        y^2 = x^3 #
        y = x*abs(x) # 0,0
        y = abs(x)^3 #
        y = x^4/x #
        y = x^3, x >= 0 #
        (x^2 + y^2)^2 = x^2 - y^2 #
        (y - x^3)*(x - 1) = 0 # 0,0
        y = x^3 & x = 0 #
        y = x^3 & x^2 + y^2 = 0 #
        y = 1/(x^2 + 1) # -sqrt(3)/3,3/4 sqrt(3)/3,3/4
        y = (x - sqrt(2))^3 # sqrt(2),0
        param 1/t, 1/t^3 # 0,0
        param t, sqrt(t^3 + 1) # 0,-1 0,1
        path t, sqrt(t^3 + 1) # 0,1
        bezier 0,0; 1,1; 2,-1; 3,0 # 3/2,0
        bezier 0,0; 1,1; 2,0 & bezier 2,0; 3,-1; 4,0 # 2,0
        bezier 0,0; 1,1; 2,0 & bezier 2,0; 3,-2; 4,0 #
        bezier 0,0; 1,1; 2,0 & bezier 2,0; 3,-1; 3,-3 #
        bezier 0,0; 1,1; 2,0 & bezier 2,0; 3,-1 #";
    let answer = |curve: Curve| curve.inflections().unwrap().iter().map(|own| listed(own)).collect::<Vec<_>>();
    check_table(rows, |row| answer(read(row[0])).join(" "));
}

fn floats(numbers: &[Real]) -> Vec<f64> {
    numbers.iter().map(|c| c.approx).collect()
}

fn assert_same_sets(first: &[Vec<f64>], second: &[Vec<f64>]) {
    let is_near = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-7 * (1.0 + a.abs()));
    let are_same = first.len() == second.len() && first.iter().all(|a| second.iter().any(|b| is_near(a, b)));
    assert!(are_same, "{first:?} is not {second:?}");
}

/// Where the step `x[to] += c x[from] + d` of an affine map sends a point, for all steps from the last.
fn sent(mut point: Vec<f64>, steps: &[(usize, usize, i64, i64)]) -> Vec<f64> {
    steps.iter().rev().for_each(|&(to, from, c, d)| point[to] += c as f64 * point[from] + d as f64);
    point
}

/// A line with the same substitutions as [`moved`] makes.
fn moved_line(line: &Line, steps: &[(usize, usize, i64, i64)]) -> Vec<f64> {
    let mut all = floats(&line.coefficients);
    for &(to, from, c, d) in steps {
        all[from] += c as f64 * all[to];
        all[2] += d as f64 * all[to];
    }
    let first = if all[0].abs() > 1e-9 { all[0] } else { all[1] };
    all.iter().map(|c| c / first).collect()
}

/// The line through the points of the unit circle with these tangents of half their angles: a chord, or
/// a tangent.
fn chord(a: i64, b: i64) -> Expr {
    Expr::from(1 - a * b) * var(0) + Expr::from(a + b) * var(1) - Expr::from(1 + a * b)
}

/// A projective map that sends to infinity a line which misses every crossing of two small chords.
fn in_perspective(f: &Expr) -> Expr {
    let weight = Expr::from(1)
        + var(0) * Expr::from(Rational::from((1, 1009)))
        + var(1) * Expr::from(Rational::from((1, 100_003)));
    let [x, y] = [0, 1].map(|axis| var(axis).divide(&weight).unwrap());
    let renamed = f.substitute(Var::Y, &Var::Z.into()).unwrap();
    renamed.substitute(Var::X, &x).unwrap().substitute(Var::Z, &y).unwrap().parts()[0].clone()
}

proptest! {
    #![proptest_config(config())]

    /// The first curve is the circle and some chords. The second is other chords, and perhaps a conic
    /// that meets the circle in the ends of two chords, if the first has no chord that may miss it.
    #[test]
    fn bezout_counts_the_common_points(
        ends in proptest::sample::subsequence((-2..3i64).flat_map(|a| (a..3).map(move |b| (a, b))).collect::<Vec<_>>(), 2..6)
            .prop_shuffle(),
        split in 0..3usize,
        pencil in vec(-2..3i64, 4),
    ) {
        let circle = var(0).pow(2) + var(1).pow(2) - Expr::from(1);
        let (own, others) = ends.split_at(split.min(ends.len() - 1));
        let times = |f: Expr, &(a, b): &(i64, i64)| f * chord(a, b);
        let conic = &circle + chord(pencil[0], pencil[1]) * chord(pencil[2], pencil[3]) * Expr::from(Rational::from((1, 101)));
        let first = own.iter().fold(circle, times);
        let second = others.iter().fold(if own.is_empty() { conic } else { 1.into() }, times);
        let [a, b] = [&first, &second].map(|f| Curve::implicit(&[in_perspective(f)]).unwrap());
        let meeting = a.intersect(&b).unwrap();
        prop_assert!(!meeting.has_overlap);
        let count: usize = meeting.points.iter().map(|own| own.multiplicity.unwrap()).sum();
        prop_assert_eq!(count, first.degree() * second.degree());
    }

    #[test]
    fn parameters_agree_with_equations(
        (first, square) in prop_oneof![(map(2, 3, false), Just(None)), (map(2, 1, true), in_t(3).prop_map(Some))],
        second in map(2, 2, false),
    ) {
        let a = match square {
            Some(square) => curve!(Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - square), &first)),
            None => curve!(Curve::rational(&first)),
        };
        let b = curve!(Curve::rational(&second));
        let [f, g] = [&a, &b].map(|own| own.implicitize().unwrap());
        let facts = |a: &Curve, b: &Curve| {
            let mut meeting = a.intersect(b).unwrap();
            meeting.points.iter_mut().for_each(|own| own.parameters = Default::default());
            described(&meeting)
        };
        prop_assert_eq!(facts(&a, &b), facts(&f, &g));
        prop_assert_eq!(facts(&a, &g), facts(&f, &g));
        prop_assert_eq!(written(&a.asymptotes().unwrap()), written(&f.asymptotes().unwrap()));
        let [own, other] = [&a, &f].map(|own| own.inflections().unwrap().iter().map(|at| listed(at)).collect::<Vec<_>>());
        prop_assert_eq!(own, other);
    }

    /// Graphs over intervals, which often share their polynomial or an end.
    #[test]
    fn arcs_by_parameters_agree_with_arcs_by_equations(
        arcs in vec((vec(-1..2i64, 4), -2..1i64, 1..3i64), 2),
        is_one_carrier in proptest::bool::weighted(0.3),
    ) {
        let [by_parameter, by_equation] = [true, false].map(|is_parametrized| {
            let arc = |k: usize| {
                let (c, from, to) = (&arcs[if is_one_carrier { 0 } else { k }].0, arcs[k].1, arcs[k].1 + arcs[k].2);
                let f = format!("({})*t^3 + ({})*t^2 + ({})*t + ({})", c[0], c[1], c[2], c[3]);
                let range = format!("t >= {from}, {to} >= t");
                read(&if is_parametrized { format!("path t, {f} | {range}") } else { format!("y = {f}, {range}").replace('t', "x") })
            };
            arc(0).intersect(&arc(1)).unwrap()
        });
        let mut bare = by_parameter.clone();
        for own in &mut bare.points {
            prop_assert_eq!(own.parameters.each_ref().map(|all| listed(all)), [0; 2].map(|_| listed(&own.point[..1])));
            own.parameters = Default::default();
        }
        prop_assert_eq!(described(&bare), described(&by_equation));
    }

    #[test]
    fn lines_and_inflections_move_with_an_affine_map(f in degenerate(2, 2), steps in affine(2)) {
        let at_origin = f.substitute(Var::X, &0.into()).unwrap().substitute(Var::Y, &0.into()).unwrap();
        let f = f - at_origin;
        let [before, after] = [curve!(Curve::implicit(std::slice::from_ref(&f))), curve!(Curve::implicit(&[moved(&f, &steps)]))];
        let assert_moved = |before: Vec<Line>, after: Vec<Line>| assert_same_sets(
            &before.iter().map(|line| moved_line(line, &steps)).collect::<Vec<_>>(),
            &after.iter().map(|line| floats(&line.coefficients)).collect::<Vec<_>>(),
        );
        assert_moved(before.asymptotes().unwrap(), after.asymptotes().unwrap());

        let mut source = [0, 0];
        steps.iter().for_each(|&(to, from, c, d)| source[to] -= c * source[from] + d);
        assert_moved(before.tangents(&[0.into(), 0.into()]).unwrap(), after.tangents(&source.map(Term::from)).unwrap());

        assert_same_sets(
            &before.inflections().unwrap().iter().map(|point| floats(point)).collect::<Vec<_>>(),
            &after.inflections().unwrap().iter().map(|point| sent(floats(point), &steps)).collect::<Vec<_>>(),
        );
    }
}
