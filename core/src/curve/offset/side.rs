//! One side of an offset. It is built on the user's own parameter, so that it turns where that does.

use rug::Rational;

use super::Offset;
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::samples::{samples_around, separate};
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::Curve;
use crate::curve::parametrized::image;
use crate::parametric::function::Function;
use crate::part::cover::{Cover, Domain, Extent, Root};
use crate::part::range::Range;
use crate::part::standing::Standings;
use crate::part::{Image, Part, Standing};
use crate::term::Term;

/// A side of a parametrized plane curve, looking along rising t.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The inside of a circle that runs counter-clockwise.
    Left,
    /// Its outside.
    Right,
}

impl Curve {
    /// The points at this distance on one side of a rational plane curve, arc or spline, as far as real
    /// parameters give them. A negative distance is the other side. The offset jumps where the curve
    /// has a cusp or a corner, and nothing is put into the gap.
    pub fn offset_on(&self, distance: &Term, side: Side) -> Result<Self> {
        self.require_plane_for_offset()?;
        attempt(|| {
            let value = distance.value()?;
            let field = RealField::join(&[Part::common_field(2, &self.parts), value.field()]);
            let mut parts = Vec::new();
            for part in self.parts.iter() {
                let base = directed(part)?;
                for cover in &base.covers {
                    parts.extend(of_cover(base, cover, &value.over(&field), side, &field)?);
                }
            }
            Ok(Self::new(2, parts).rounded(self.is_rounded || distance.is_rounded()))
        })
    }
}

/// The part, if each of its parameters gives one point and one direction.
fn directed(part: &Part) -> Result<&Image> {
    let is_plain = |cover: &Cover| {
        let Domain { root, fixed, discriminant, .. } = &*cover.domain;
        cover.conditions.is_empty() && root.is_none() && fixed.is_none() && discriminant.is_constant()
    };
    if part.image().is_none() && part.is_whole() {
        return undefined(
            "a curve that is given by an equation has no direction, so it has no left and right; \
            parametrize it, or take both sides",
        );
    }
    match part.birational() {
        Some(base) if base.map.is_rational() && base.covers.iter().all(is_plain) => Ok(base),
        _ => undefined(
            "one side of an offset needs formulas that are rational in t, or in its sine and cosine, \
            with no condition but a range",
        ),
    }
}

/// Both sides have the same maps, so that their union is swept on one parameter curve.
fn of_cover(base: &Image, cover: &Cover, distance: &RealPoly, side: Side, field: &RealField) -> Result<Vec<Part>> {
    if distance.is_zero() {
        return Ok(vec![Part::Image(base.with_covers(real_covers(cover.clone())))]);
    }
    let inner = cover.inner.over(field);
    let coordinates: Vec<Function> = base.map.coordinates.iter().map(|f| f.over(field).after(&inner)).collect();
    let Offset { maps, rightward } = Offset::new(&coordinates, distance, field);
    let mut parts = Vec::new();
    for (map, sign) in maps.iter().zip(if side == Side::Right { [1, -1] } else { [-1, 1] }) {
        let mut switch = Switch::new(&rightward.scaled(&sign.into()), cover.domain.holes.over(field));
        if let Some(range) = cover.extent.range().filter(|range| !range.has_full_turn()) {
            switch.settle_ends(range, map.p().degree() / 2);
        }
        let root = Root { sign: switch.sign.clone(), by_sheet: maps.len() == 1, vanishes_at_infinity: false };
        let domain = Domain { guards: switch.sign, holes: switch.holes, root: Some(root), ..Domain::line() };
        let standings = Standings { negative_root: Standing::Out, ..cover.standings };
        let mut one_side = Cover::new(domain).reaching(&cover.extent, standings);
        one_side.owner = cover.owner;
        parts.push(image(map, &real_covers(one_side))?);
    }
    Ok(parts)
}

/// What real parameters reach of a cover. A whole curve has its point at u = ∞ too.
fn real_covers(cover: Cover) -> Vec<Cover> {
    if !cover.is_whole() {
        return vec![cover];
    }
    if let Extent::Whole(Some(turn)) = &cover.extent {
        return vec![cover.reaching(&Extent::Turn(turn.clone()), cover.standings)];
    }
    let mut limit = cover.reaching(&Extent::Turn(Range::full_turn((1, 2).into())), cover.standings);
    // This domain has no finite u.
    limit.domain = Domain { discriminant: -RealPoly::one(), ..(*cover.domain).clone() }.into();
    vec![cover.reaching(&Extent::Real, cover.standings), limit]
}

/// Tells which sign of s is the wanted side.
struct Switch {
    /// Square-free. At a root, which is a cusp or a pole, both signs count, each as the limit from one side.
    sign: RealPoly,
    holes: RealPoly,
}

impl Switch {
    fn new(rightward: &RealPoly, holes: RealPoly) -> Self {
        Self { sign: rightward.split_square().1, holes }
    }

    /// At a cusp that ends the range, only the limit from inside counts. So the change of sign there is
    /// moved out of the range. Near infinity, s grows as the parameter to the power `growth`.
    fn settle_ends(&mut self, range: &Range, growth: usize) {
        let outside = &RealPoly::x() - RealPoly::from(sample(range, |values| values.is_empty()));
        for end in range.ends.iter().flatten().filter(|end| end.is_algebraic()) {
            if !self.sign.vanishes_at(end) {
                continue;
            }
            match end.to_rational() {
                Some(end) => self.sign = moved_root(&self.sign, &end, &outside, range),
                // No factor over the field has just this root. A hole is in the closure, once.
                None => self.holes = &self.holes * RealPoly::from(end.minimal().poly().clone()),
            }
        }
        // The sign at infinity is read on the way up, but a range that starts there comes from below.
        if range.ends[0].is_none() && (self.sign.degree() + growth) % 2 == 1 {
            self.sign = -(&self.sign * outside);
        }
    }
}

/// `sign` with the factor `outside` for that of its root `end`, and the same signs inside the range.
fn moved_root(sign: &RealPoly, end: &Rational, outside: &RealPoly, range: &Range) -> RealPoly {
    let moved = sign / (RealPoly::x() - RealPoly::from(end.clone())) * outside;
    // The range is connected, and neither root is inside it, so the quotient of the factors has one sign there.
    let inside = Number::from(sample(range, |values| !values.is_empty()));
    let is_between = inside.compare(&end.clone().into()) != outside.sign_at(&inside);
    if is_between { -moved } else { moved }
}

/// A rational u that is no end of a range that is shorter than a full turn. It is chosen by the values of t in
/// the range that give it: some if it is inside, and none if it is outside.
fn sample(range: &Range, is_wanted: fn(&[Number]) -> bool) -> Rational {
    let mut ends: Vec<Number> = range.ends.iter().flatten().cloned().collect();
    ends.sort_by(Number::compare_distinct);
    let is_wanted = |u: &Rational| is_wanted(&range.parameters(Some(&u.clone().into())));
    samples_around(&separate(&ends)).into_iter().find(is_wanted).expect("the ends part the inside from the outside")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::poly;

    #[test]
    fn a_cusp_at_an_end_of_the_range_takes_the_sign_from_inside() {
        for (low, high, inside) in [(0, 1, 1), (-1, 0, -1)] {
            let range = Range::new([low, high].map(|end| Rational::from(end).into()), None).unwrap();
            let mut switch = Switch::new(&poly(&[0, 1]), RealPoly::one());
            switch.settle_ends(&range, 0);
            assert_eq!([low, high].map(|end| switch.sign.sign_at(&number(end))), [inside.cmp(&0); 2]);
        }
    }
}
