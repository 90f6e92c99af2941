//! On which sheets the places over a pair of parameters have one image.
//!
//! The equations of the pair say that x agrees for some choice of sheets, perhaps as two poles, and so
//! does y. Where enclosures leave one choice, that is the proof.

use crate::algebra::number::Number;
use crate::parametric::map::Map;
use crate::parametric::place::Places;
use crate::parametric::sheet::Sheet;

/// A sheet over each parameter.
pub type Choice = [Sheet; 2];

/// The coordinates of a place; `None` is a pole.
type Image = Vec<Option<Number>>;

/// The places over two parameters that solve the equations of the pairs.
pub struct Comparison<'a> {
    maps: [&'a Map; 2],
    /// For each parameter, by sheet.
    images: [Vec<Image>; 2],
}

impl<'a> Comparison<'a> {
    pub fn new(maps: [&'a Map; 2], places: [Places; 2]) -> Self {
        Self { maps, images: places.map(|over| over.all.into_iter().map(|place| place.image).collect()) }
    }

    /// Of the places over a parameter with their conjugates.
    pub fn with_conjugates(map: &'a Map, places: &Places) -> Self {
        let images: Vec<Image> = places.all.iter().map(|place| place.image.clone()).collect();
        let conjugate = |image: &Image| image.iter().map(|c| c.as_ref().map(Number::conjugate)).collect();
        let conjugates = images.iter().map(conjugate).collect();
        Self { maps: [map, map], images: [images, conjugates] }
    }

    /// The choices that may give one finite x and y.
    pub fn possible_crossings(&self) -> Vec<Choice> {
        let may_cross = |choice: Choice, axis: usize| {
            self.coordinates(choice, axis)[0].is_some() && self.may_agree(choice, axis, differ_at_a_glance)
        };
        self.choices().filter(|&choice| may_cross(choice, 0) && may_cross(choice, 1)).collect()
    }

    /// The wanted choices that give one finite image.
    pub fn meetings(&self, is_wanted: impl Fn(Choice) -> bool) -> Vec<Choice> {
        self.choices().filter(|&choice| is_wanted(choice) && self.meets(choice)).collect()
    }

    fn meets(&self, choice: Choice) -> bool {
        let dimension = self.maps[0].dimension();
        (0..dimension).all(|axis| self.may_agree(choice, axis, differ_at_a_glance))
            && (0..dimension).all(|axis| self.agrees(choice, axis))
    }

    fn choices(&self) -> impl Iterator<Item = Choice> {
        let [first, second] = self.images.each_ref().map(|images| images.len());
        let sheets = |count: usize| Sheet::BOTH.into_iter().take(count);
        sheets(first).flat_map(move |a| sheets(second).map(move |b| [a, b]))
    }

    fn coordinates(&self, choice: Choice, axis: usize) -> [Option<&Number>; 2] {
        [0, 1].map(|k| self.images[k][choice[k] as usize][axis].as_ref())
    }

    /// Whether the equations say by themselves that this coordinate agrees on all sheets.
    fn is_given(&self, axis: usize) -> bool {
        axis < 2 && self.maps.iter().all(|map| map.coordinates[axis].is_free_of_s())
    }

    /// False if `differ` shows that a coordinate differs. Two poles agree.
    fn may_agree(&self, choice: Choice, axis: usize, differ: fn(&Number, &Number) -> bool) -> bool {
        match self.coordinates(choice, axis) {
            [Some(a), Some(b)] => self.is_given(axis) || !differ(a, b),
            [a, b] => a.is_none() && b.is_none(),
        }
    }

    /// Whether enclosures rule out every other choice for x or y. The equations say nothing of z.
    fn is_only(&self, choice: Choice, axis: usize) -> bool {
        axis < 2 && self.choices().all(|other| other == choice || !self.may_agree(other, axis, Number::is_plainly_not))
    }

    /// Exactly whether a coordinate is finite and agrees.
    fn agrees(&self, choice: Choice, axis: usize) -> bool {
        let [Some(a), Some(b)] = self.coordinates(choice, axis) else { return false };
        self.is_given(axis) || self.is_only(choice, axis) || a.equals(b)
    }
}

/// A cheap test, for where a false "may agree" does no harm.
fn differ_at_a_glance(a: &Number, b: &Number) -> bool {
    !a.complex(64).overlaps(&b.complex(64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::hyperelliptic_map;

    /// For t = 1 and t = -1 on s² = t⁴ + 3, where s = ±2.
    fn meetings(coordinates: [[&[i64]; 2]; 2]) -> Vec<Choice> {
        let map = hyperelliptic_map(&[3, 0, 0, 0, 1], coordinates);
        Comparison::new([&map, &map], [1, -1].map(|t| Places::over(&map, Some(&number(t))))).meetings(|_| true)
    }

    #[test]
    fn x_and_y_must_agree_on_the_same_sheets() {
        // s + 2t is 0 at (1, -2) and at (-1, 2), and s - 2t at (1, 2) and at (-1, -2).
        assert_eq!(meetings([[&[0, 2], &[1]], [&[0, 4], &[2]]]), [[Sheet::Lower, Sheet::Upper]]);
        assert!(meetings([[&[0, 2], &[1]], [&[0, -2], &[1]]]).is_empty());
    }
}
