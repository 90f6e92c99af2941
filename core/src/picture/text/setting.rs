//! Where the characters and rules of a line go, by the measures of DejaVu Sans. The baseline starts at the
//! origin, and y grows downward.

use super::{Atom, symbols};

/// The widths of the characters from the space to the tilde, in hundredths of the size.
#[rustfmt::skip]
const WIDTHS: [u8; 95] = [
    32, 40, 46, 84, 64, 95, 78, 27, 39, 39, 50, 84, 32, 36, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84,
    84, 84, 53, 100, 68, 69, 70, 77, 63, 58, 77, 75, 29, 29, 66, 56, 86, 75, 79, 60, 79, 69, 63, 61, 73, 68, 99, 69, 61,
    69, 39, 34, 39, 84, 50, 50, 61, 63, 55, 63, 62, 35, 63, 63, 28, 28, 58, 28, 97, 63, 61, 63, 63, 41, 52, 39, 63, 59,
    82, 59, 59, 52, 64, 34, 64, 84,
];

/// Shares of the size: how far letters reach up and down, and the height of a minus sign.
const ASCENT: f64 = 0.76;
const DESCENT: f64 = 0.2;
const AXIS: f64 = 0.31;
/// In pixels.
const SMALLEST: f64 = 7.0;

fn advance(c: char) -> f64 {
    match c {
        ' '..='~' => f64::from(WIDTHS[c as usize - 32]) / 100.0,
        '\u{300}'..='\u{36f}' => 0.0,
        '·' | '′' | 'ι' | 'í' | 'ì' | 'î' | 'ï' => 0.32,
        '…' | '—' | '\u{2e80}'.. => 1.0,
        'ω' | '∞' => 0.84,
        _ if symbols::is_sign(c) => 0.84,
        _ if symbols::raised(c).or(symbols::lowered(c)).is_some() => 0.4,
        _ if c.is_uppercase() => 0.76,
        _ => 0.64,
    }
}

/// Characters in one style that follow one another without a gap.
pub struct Run {
    pub at: [f64; 2],
    pub text: String,
    pub size: f64,
    pub is_italic: bool,
    end: f64,
}

#[derive(Default)]
pub struct Setting {
    pub runs: Vec<Run>,
    /// The bars of fractions and the signs of roots.
    pub rules: Vec<Vec<[f64; 2]>>,
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
    /// The width after each atom.
    pub ends: Vec<f64>,
}

impl Setting {
    pub fn new(atoms: &[Atom], size: f64) -> Self {
        Self::spaced(atoms, size, 0.2 * size)
    }

    /// For a script, or a part of a fraction.
    fn small(atoms: &[Atom], size: f64) -> Self {
        Self::spaced(atoms, size.max(SMALLEST), 0.03 * size)
    }

    /// With `gap` on both sides of a sign.
    fn spaced(atoms: &[Atom], size: f64, gap: f64) -> Self {
        let mut line = Self { ascent: ASCENT * size, descent: DESCENT * size, ..Self::default() };
        // Where the atom before began, and how high it reaches.
        let (mut last_left, mut last_ascent) = (0.0, 0.0);
        for (i, atom) in atoms.iter().enumerate() {
            line.width += space_before(&atoms[..i], atom, size, gap);
            let is_stacked = matches!(
                atoms[..=i],
                [.., Atom::Lowered(_), Atom::Raised(_)] | [.., Atom::Raised(_), Atom::Lowered(_)]
            );
            let (left, mut ascent) = (if is_stacked { last_left } else { line.width }, ASCENT * size);
            match atom {
                Atom::Prose(c) => line.write(*c, size, false),
                Atom::Symbol(c) => line.write(*c, size, c.is_ascii_alphabetic() || ('α'..='ϵ').contains(c)),
                Atom::Name(name) => name.chars().for_each(|c| line.write(c, size, false)),
                Atom::Raised(inner) => {
                    let rise = f64::max(0.38 * size, last_ascent - 0.45 * size);
                    line.place(Self::small(inner, 0.72 * size), [left + 0.05 * size, -rise]);
                }
                Atom::Lowered(inner) => line.place(Self::small(inner, 0.72 * size), [left, 0.22 * size]),
                Atom::Fraction { above, below } => ascent = line.append(Self::fraction(above, below, size)),
                Atom::Root { index, radicand } => {
                    ascent = line.append(Self::root(index, Self::spaced(radicand, size, gap), size))
                }
            }
            (last_left, last_ascent) = (left, ascent);
            line.ends.push(line.width);
        }
        line
    }

    /// A space starts no run, since SVG would drop it. It ends one whose width is only a guess.
    fn write(&mut self, c: char, size: f64, is_italic: bool) {
        let (left, end) = (self.width, self.width + advance(c) * size);
        self.width = end;
        match self.runs.last_mut() {
            Some(run) if c == ' ' && !run.text.is_ascii() => (),
            Some(run) if (run.end, run.at[1], run.size, run.is_italic) == (left, 0.0, size, is_italic) => {
                run.text.push(c);
                run.end = end;
            }
            _ if c == ' ' => (),
            _ => self.runs.push(Run { at: [left, 0.0], text: c.to_string(), size, is_italic, end }),
        }
    }

    fn place(&mut self, other: Self, [x, y]: [f64; 2]) {
        let moved = |at: [f64; 2]| [at[0] + x, at[1] + y];
        self.runs.extend(other.runs.into_iter().map(|run| Run { at: moved(run.at), end: run.end + x, ..run }));
        self.rules.extend(other.rules.into_iter().map(|rule| rule.into_iter().map(moved).collect()));
        self.width = self.width.max(x + other.width);
        self.ascent = self.ascent.max(other.ascent - y);
        self.descent = self.descent.max(other.descent + y);
    }

    /// Returns the ascent of what was appended.
    fn append(&mut self, other: Self) -> f64 {
        let ascent = other.ascent;
        self.place(other, [self.width, 0.0]);
        ascent
    }

    fn fraction(above: &[Atom], below: &[Atom], size: f64) -> Self {
        let [above, below] = [above, below].map(|part| Self::small(part, 0.85 * size));
        let (width, bar, margin) = (above.width.max(below.width) + 0.4 * size, -AXIS * size, 0.1 * size);
        let mut whole = Self { width, rules: vec![vec![[margin, bar], [width - margin, bar]]], ..Self::default() };
        let places = [bar - margin - above.descent, bar + 1.6 * margin + below.ascent];
        for (part, y) in [above, below].into_iter().zip(places) {
            let x = (width - part.width) / 2.0;
            whole.place(part, [x, y]);
        }
        whole
    }

    fn root(index: &[Atom], radicand: Self, size: f64) -> Self {
        let index = Self::small(index, 0.55 * size);
        let (left, top) = ((index.width - 0.25 * size).max(0.05 * size), -radicand.ascent - 0.14 * size);
        let (foot, start) = (radicand.descent - 0.1 * size, left + 0.62 * size);
        let width = start + radicand.width + 0.15 * size;
        let hook = [(0.0, 0.4), (0.12, 0.47), (0.3, 0.0)].map(|(x, rise)| [left + x * size, foot - rise * size]);
        let sign = hook.into_iter().chain([[left + 0.55 * size, top], [width - 0.05 * size, top]]).collect();
        let mut whole = Self { width, ascent: 0.05 * size - top, rules: vec![sign], ..Self::default() };
        whole.place(index, [0.0, foot - 0.6 * size]);
        whole.place(radicand, [start, 0.0]);
        whole
    }
}

/// Whether a sign after these atoms has an operand on its left.
fn ends_operand(atoms: &[Atom]) -> bool {
    match atoms.last() {
        None | Some(Atom::Prose(_)) => false,
        Some(Atom::Symbol(c)) => !symbols::is_sign(*c) && !"([{,".contains(*c),
        Some(_) => true,
    }
}

fn space_before(earlier: &[Atom], atom: &Atom, size: f64, gap: f64) -> f64 {
    let is_script = |atom: &Atom| matches!(atom, Atom::Raised(_) | Atom::Lowered(_));
    let is_word = |atom: &Atom| matches!(atom, Atom::Name(_)) || matches!(atom, Atom::Symbol(c) if c.is_alphanumeric());
    match (earlier, atom) {
        (_, Atom::Symbol(c)) if symbols::is_sign(*c) && ends_operand(earlier) => gap,
        ([before @ .., Atom::Symbol(c)], _)
            if symbols::is_sign(*c) && (ends_operand(before) || symbols::is_relation(*c)) =>
        {
            gap
        }
        ([.., Atom::Symbol(',')], _) => gap,
        (_, Atom::Name(_)) if ends_operand(earlier) => 0.17 * size,
        ([.., Atom::Name(_)], _) if is_word(atom) => 0.17 * size,
        ([.., Atom::Name(_), script], _) if is_script(script) && is_word(atom) => 0.17 * size,
        _ => 0.0,
    }
}
