//! Ordering what a slab holds by enclosures of y and z.

use rug::Rational;

use crate::flint::Ball;
use crate::sweep::arrange::Holds;

/// The precision is too low.
#[derive(Debug, Default)]
pub struct Clash {
    /// Those whose boxes meet others.
    pub events: Vec<usize>,
}

/// An event, as a node, or an arc that passes; with enclosures of its y and z.
pub struct Boxed {
    pub holds: Holds,
    pub sides: Vec<Ball>,
}

/// The same on its level of a column.
pub struct Placed {
    pub holds: Holds,
    pub level: usize,
}

/// The boxes in order, on their levels. Boxes that overlap in y must be disjoint in z.
pub fn stacked(boxes: &[Boxed]) -> Result<Vec<Placed>, Clash> {
    if !boxes.iter().flat_map(|boxed| &boxed.sides).all(Ball::is_finite) {
        return Err(Clash::default());
    }
    let (mut stack, mut clash) = (Vec::new(), None::<Clash>);
    let levels = overlapping((0..boxes.len()).collect(), |i| &boxes[i].sides[0]);
    for (level, group) in levels.into_iter().enumerate() {
        let is_in_space = boxes[group[0]].sides.len() > 1;
        let heights = if is_in_space { overlapping(group, |i| &boxes[i].sides[1]) } else { vec![group] };
        for together in heights {
            match together[..] {
                [only] => stack.push(Placed { holds: boxes[only].holds, level }),
                _ => {
                    clash.get_or_insert_default().events.extend(together.iter().filter_map(|&i| boxes[i].holds.node()))
                }
            }
        }
    }
    clash.map_or(Ok(stack), Err)
}

/// The ends of the enclosure of an item.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    low: Rational,
    high: Rational,
    item: usize,
}

/// Ascending groups of items whose finite enclosures are chained by overlaps.
pub fn overlapping<'a>(items: Vec<usize>, enclosure: impl Fn(usize) -> &'a Ball) -> Vec<Vec<usize>> {
    if items.len() == 1 {
        return vec![items];
    }
    let mut spans = Vec::with_capacity(items.len());
    for item in items {
        let (low, high) = enclosure(item).ends();
        spans.push(Span { low, high, item });
    }
    spans.sort();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut top: Option<Rational> = None;
    for Span { low, high, item } in spans {
        match (groups.last_mut(), &top) {
            (Some(group), Some(top)) if low <= *top => group.push(item),
            _ => groups.push(vec![item]),
        }
        top = top.max(Some(high));
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between([low, high]: [i64; 2]) -> Ball {
        Ball::int(low).with_precision(64).hull(&Ball::int(high))
    }

    fn boxed(event: usize, sides: &[[i64; 2]]) -> Boxed {
        Boxed { holds: Holds::Node(event), sides: sides.iter().copied().map(between).collect() }
    }

    #[test]
    fn a_long_enclosure_chains_those_that_miss_each_other() {
        let balls = [[20, 21], [4, 5], [0, 9], [1, 2]].map(between);
        assert_eq!(overlapping(vec![0, 1, 2, 3], |i| &balls[i]), [vec![2, 3, 1], vec![0]]);
    }

    #[test]
    fn boxes_that_overlap_in_y_share_a_level_in_space_and_clash_in_the_plane() {
        let stack = stacked(&[boxed(0, &[[0, 2], [5, 6]]), boxed(1, &[[1, 3], [0, 1]])]).unwrap();
        let order: Vec<_> = stack.iter().map(|placed| (placed.holds.node(), placed.level)).collect();
        assert_eq!(order, [(Some(1), 0), (Some(0), 0)]);
        assert_eq!(stacked(&[boxed(0, &[[0, 2]]), boxed(1, &[[1, 3]])]).err().unwrap().events, [0, 1]);
    }
}
