//! Where the chains of a cut end or cross, and the sites there.

use super::chains::{Chains, Joint};
use super::crossing::{Crossing, crossings, may_meet};
use super::source::marked;
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Complex;
use crate::sweep::{Point, Site};

pub enum Event {
    Joint(usize),
    Crossing { chains: [usize; 2], crossing: Crossing },
}

/// A site, with the chains that reach it.
pub struct Stop {
    pub site: Site,
    pub chains: Vec<usize>,
}

/// The sites of a column at one y.
pub struct Level {
    pub y: Number,
    /// Ascending in z.
    pub stops: Vec<Stop>,
}

impl Stop {
    /// A smooth point inside a chain.
    pub fn plain(at: Point, chain: usize) -> Self {
        Self { site: Site::new(at, 0, None), chains: vec![chain] }
    }
}

impl Chains {
    pub fn x_of(&self, event: &Event) -> Number {
        match event {
            Event::Joint(joint) => self.joints[*joint].station.image[X].clone(),
            Event::Crossing { crossing, .. } => crossing.x.clone(),
        }
    }

    /// Ascending in x. `None` if two may have the same.
    pub fn events(&self) -> Option<Vec<Event>> {
        let ends = (0..self.joints.len()).filter(|&joint| !self.joints[joint].is_plain()).map(Event::Joint);
        let mut events = sorted_apart(ends.collect(), |event| self.x_of(event))?;
        progress::begin("finding the crossings", 0);
        for i in 0..self.all.len() {
            for j in 0..i {
                events.extend(self.crossings_of([i, j])?);
            }
        }
        progress::map("refining the crossings", &events, |event| drop(self.x_of(event).ball(64)));
        sorted_apart(events, |event| self.x_of(event))
    }

    /// `None` if the projections of the two may touch.
    fn crossings_of(&self, chains: [usize; 2]) -> Option<Vec<Event>> {
        let [first, second] = chains.map(|chain| &self.all[chain].spans);
        let mut events = Vec::new();
        for a in first.iter() {
            for b in second.iter().filter(|b| may_meet(a, b)) {
                let found = crossings(&self.track, [a.clone(), b.clone()])?;
                events.extend(found.into_iter().map(|crossing| Event::Crossing { chains, crossing }));
            }
        }
        Some(events)
    }

    /// `slope` is the derivative in z of the cutting surface's equation, with t for the generator. `None` if
    /// enclosures do not show whether a crossing is real.
    pub fn level(&self, event: &Event, slope: &Terms) -> Option<Level> {
        match event {
            Event::Joint(index) => {
                let Joint { station, singular, is_missing, .. } = &self.joints[*index];
                let site = Site { is_missing: *is_missing, ..Site::new(station.image.clone(), 0, singular.clone()) };
                let chains = Side::BOTH.map(|side| self.ending_in(*index, side)).concat();
                Some(Level { y: station.image[Y].clone(), stops: vec![Stop { site, chains }] })
            }
            Event::Crossing { chains, crossing } => self.level_of_crossing(*chains, crossing, slope),
        }
    }

    /// Both points are on the cutting surface, over one point of the projection. They are the same if its
    /// equation is monotone between them.
    fn level_of_crossing(&self, chains: [usize; 2], crossing: &Crossing, slope: &Terms) -> Option<Level> {
        let points = chains.map(|chain| self.point(chain, &crossing.x));
        let y = crossing.simplified(&self.track, &points[0][Y], Y);
        let at_height = |z: &Number| vec![crossing.x.clone(), y.clone(), z.clone()];
        for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
            let [first, second] = points.each_ref().map(|point| point[Z].ball(bits));
            if !first.overlaps(&second) {
                let upward = if first.is_below(&second) { [0, 1] } else { [1, 0] };
                let stops = upward.map(|k| Stop::plain(at_height(&points[k][Z]), chains[k])).into();
                return Some(Level { y, stops });
            }
            let between =
                [crossing.x.ball(bits), y.ball(bits), first.hull(&second), self.track.map.field.generator().ball(bits)];
            if !slope.at(&between.each_ref().map(Complex::real), bits).may_be_zero() {
                let z = crossing.simplified(&self.track, &points[0][Z], Z);
                let node = Site::new(at_height(&z), 0, Some(marked(None)));
                return Some(Level { y, stops: vec![Stop { site: node, chains: chains.to_vec() }] });
            }
        }
        None
    }
}

/// Ascending by a number of each. `None` unless enclosures show that those all differ.
pub fn sorted_apart<T>(mut items: Vec<T>, key: impl Fn(&T) -> Number) -> Option<Vec<T>> {
    for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
        items.sort_by_cached_key(|item| key(item).ball(bits).centre());
        if items.windows(2).all(|pair| key(&pair[0]).ball(bits).is_below(&key(&pair[1]).ball(bits))) {
            return Some(items);
        }
    }
    None
}
