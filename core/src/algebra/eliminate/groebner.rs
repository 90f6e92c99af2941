//! Gröbner bases over Q, by Buchberger's algorithm with the criteria of Gebauer and Möller.

use std::collections::BTreeSet;
use std::ops::Range;

use rug::Integer;

use crate::computation::error::refuse;
use crate::flint::MPoly;

/// The most variables of an ideal. One more may serve to homogenize or to saturate it.
pub const MOST_VARIABLES: usize = 16;
const SLOTS: usize = MOST_VARIABLES + 1;

/// The most work on one basis, roughly in operations on machine words.
const MOST_WORK: usize = 400_000_000;

/// Blocks of variables, of which an earlier one outweighs all later ones. Within a block the order is
/// graded reverse lexicographic.
#[derive(Clone)]
pub struct Order(Vec<Range<usize>>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial {
    /// Sums of the powers, whose lexicographic order is that of the monomials.
    key: [u32; SLOTS],
    powers: [u32; SLOTS],
}

#[derive(Clone)]
struct Term {
    monomial: Monomial,
    coefficient: Integer,
}

/// The leading term comes first.
type Terms = Vec<Term>;

/// Two members whose leading terms are still to be cancelled. Low degrees come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    degree: u32,
    lcm: Monomial,
    first: usize,
    second: usize,
}

/// A Gröbner basis, in which no leading monomial divides another.
pub struct Basis {
    order: Order,
    members: Vec<Terms>,
    /// The members that are not superseded.
    active: Vec<usize>,
    work: usize,
}

impl Order {
    pub fn graded(variables: usize) -> Self {
        Self::blocks(std::iter::once(0..variables))
    }

    pub fn blocks(blocks: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self(blocks.into_iter().collect())
    }

    fn monomial(&self, powers: [u32; SLOTS]) -> Monomial {
        let mut key = [0; SLOTS];
        let spans = self.0.iter().flat_map(|block| block.clone().rev().map(|last| block.start..last + 1));
        for (slot, span) in spans.enumerate() {
            key[slot] = powers[span].iter().sum();
        }
        Monomial { key, powers }
    }

    fn with_powers(&self, powers: &[usize]) -> Monomial {
        self.monomial(std::array::from_fn(|var| powers.get(var).map_or(0, |&power| power as u32)))
    }

    fn lcm(&self, a: &Monomial, b: &Monomial) -> Monomial {
        self.monomial(std::array::from_fn(|var| a.powers[var].max(b.powers[var])))
    }

    fn terms(&self, f: &MPoly) -> Terms {
        let mut terms = Vec::new();
        for (powers, c) in f.primitive().terms() {
            terms.push(Term { monomial: self.with_powers(&powers), coefficient: c.into_numer_denom().0 });
        }
        terms.sort_by_key(|term| std::cmp::Reverse(term.monomial));
        terms
    }
}

impl Monomial {
    fn degree(&self) -> u32 {
        self.powers.iter().sum()
    }

    fn divides(&self, other: &Self) -> bool {
        self.powers.iter().zip(&other.powers).all(|(a, b)| a <= b)
    }

    fn is_coprime_to(&self, other: &Self) -> bool {
        self.powers.iter().zip(&other.powers).all(|(&a, &b)| a == 0 || b == 0)
    }

    /// `self * to / from`, where `from` divides `to`.
    fn shifted(&self, from: &Self, to: &Self) -> Self {
        Self {
            key: std::array::from_fn(|i| self.key[i] + to.key[i] - from.key[i]),
            powers: std::array::from_fn(|i| self.powers[i] + to.powers[i] - from.powers[i]),
        }
    }

    fn exponents(&self) -> Vec<usize> {
        self.powers.iter().map(|&power| power as usize).collect()
    }
}

/// The multiple of `f` by a monomial that has this leading monomial.
fn raised(f: &Terms, lead: &Monomial) -> Terms {
    let shift = |term: &Term| Term { monomial: term.monomial.shifted(&f[0].monomial, lead), ..term.clone() };
    f.iter().map(shift).collect()
}

/// A combination of `f` and a multiple of `g` in which term number `index` of `f` is gone.
fn cancelled(f: Terms, index: usize, g: &Terms) -> Terms {
    let common = f[index].coefficient.clone().gcd(&g[0].coefficient);
    let (f_scale, g_scale) = (g[0].coefficient.clone() / &common, -f[index].coefficient.clone() / &common);
    let mut others = raised(g, &f[index].monomial).into_iter().peekable();
    let scaled = |term: Term| Term { coefficient: term.coefficient * &g_scale, ..term };
    let mut sum = Vec::with_capacity(f.len() + g.len());
    for mut term in f {
        while let Some(other) = others.next_if(|other| other.monomial > term.monomial) {
            sum.push(scaled(other));
        }
        term.coefficient *= &f_scale;
        if let Some(other) = others.next_if(|other| other.monomial == term.monomial) {
            term.coefficient += &other.coefficient * &g_scale;
        }
        if !term.coefficient.is_zero() {
            sum.push(term);
        }
    }
    sum.extend(others.map(scaled));
    sum
}

fn remove_content(f: &mut Terms) {
    let mut content = Integer::new();
    for term in f.iter() {
        content.gcd_mut(&term.coefficient);
        if content == 1 {
            return;
        }
    }
    f.iter_mut().for_each(|term| term.coefficient.div_exact_mut(&content));
}

fn polynomial(f: &Terms) -> MPoly {
    // A polynomial without the last slot stays in FLINT's smallest ring.
    let size = if f.iter().any(|term| term.monomial.powers[SLOTS - 1] > 0) { SLOTS } else { SLOTS - 1 };
    let term = |term: &Term| (term.monomial.exponents()[..size].to_vec(), (&term.coefficient).into());
    MPoly::from_terms(f.iter().map(term).collect())
}

impl Basis {
    /// It ends by Dickson's lemma, as each new member enlarges the ideal of the leading monomials.
    pub fn new(generators: &[MPoly], order: Order) -> Self {
        let mut waiting: Vec<Terms> = generators.iter().filter(|f| !f.is_zero()).map(|f| order.terms(f)).collect();
        waiting.sort_by_key(|f| std::cmp::Reverse((f[0].monomial.degree(), f[0].monomial)));
        let mut basis = Self { order, members: Vec::new(), active: Vec::new(), work: 0 };
        let mut pairs: BTreeSet<Pair> = BTreeSet::new();
        loop {
            let is_due = |f: &mut Terms| pairs.first().is_none_or(|pair| f[0].monomial.degree() <= pair.degree);
            let next = if let Some(generator) = waiting.pop_if(is_due) {
                generator
            } else if let Some(pair) = pairs.pop_first() {
                cancelled(raised(&basis.members[pair.first], &pair.lcm), 0, &basis.members[pair.second])
            } else {
                return basis;
            };
            let remainder = basis.reduced(next, 0);
            if !remainder.is_empty() {
                basis.update(&mut pairs, &remainder[0].monomial);
                basis.insert(remainder);
            }
        }
    }

    /// For polynomials that are known to be a Gröbner basis in this order.
    pub fn of_members(members: &[MPoly], order: Order) -> Self {
        let mut members: Vec<Terms> = members.iter().map(|f| order.terms(f)).collect();
        members.sort_by_key(|f| f[0].monomial);
        let mut basis = Self { order, members: Vec::new(), active: Vec::new(), work: 0 };
        for f in members {
            if basis.reducer(&f[0].monomial).is_none() {
                basis.active.push(basis.members.len());
                basis.members.push(f);
            }
        }
        basis
    }

    /// Polynomials whose leading monomials are coprime are a basis as they stand.
    pub fn if_plain(generators: &[MPoly], order: &Order) -> Option<Self> {
        let leads: Vec<Monomial> = generators.iter().map(|f| order.terms(f)[0].monomial).collect();
        let are_coprime = (0..leads.len()).all(|i| leads[..i].iter().all(|other| other.is_coprime_to(&leads[i])));
        are_coprime.then(|| Self::of_members(generators, order.clone()))
    }

    fn lead(&self, member: usize) -> &Monomial {
        &self.members[member][0].monomial
    }

    fn reducer(&self, monomial: &Monomial) -> Option<usize> {
        self.active.iter().copied().filter(|&i| self.lead(i).divides(monomial)).min_by_key(|&i| self.members[i].len())
    }

    fn spend(&mut self, work: usize) {
        self.work += work;
        if self.work > MOST_WORK {
            refuse("these equations are too large: their Gröbner basis is past the limit of work");
        }
    }

    /// A multiple of the remainder of `f`, whose first `kept` terms are left alone.
    fn reduced(&mut self, mut f: Terms, kept: usize) -> Terms {
        let mut index = kept;
        while index < f.len() {
            self.spend(self.active.len());
            let Some(reducer) = self.reducer(&f[index].monomial) else {
                index += 1;
                continue;
            };
            let words = f[index].coefficient.significant_digits::<u64>();
            self.spend((f.len() + self.members[reducer].len()) * (8 + words + words * words / 16));
            f = cancelled(f, index, &self.members[reducer]);
            remove_content(&mut f);
        }
        remove_content(&mut f);
        f
    }

    /// Adds the pairs of the next member, but none that a chain of other pairs accounts for.
    fn update(&mut self, pairs: &mut BTreeSet<Pair>, lead: &Monomial) {
        self.spend(4 * pairs.len() + self.active.len().pow(2));
        let with = |member: usize| self.order.lcm(self.lead(member), lead);
        pairs.retain(|pair| !lead.divides(&pair.lcm) || with(pair.first) == pair.lcm || with(pair.second) == pair.lcm);
        let pair = |&first: &usize| {
            let lcm = with(first);
            Pair { degree: lcm.degree(), lcm, first, second: self.members.len() }
        };
        let is_needed = |pair: &Pair| !self.lead(pair.first).is_coprime_to(lead);
        let mut new: Vec<Pair> = self.active.iter().map(pair).collect();
        new.sort_by_key(|pair| (pair.degree, is_needed(pair)));
        let mut least: Vec<Pair> = Vec::new();
        for pair in new {
            if !least.iter().any(|other| other.lcm.divides(&pair.lcm)) {
                least.push(pair);
            }
        }
        pairs.extend(least.into_iter().filter(is_needed));
    }

    /// Adds a member, and reduces the others by it, which keeps their coefficients small.
    fn insert(&mut self, f: Terms) {
        let lead = f[0].monomial;
        self.active.retain(|&i| !lead.divides(&self.members[i][0].monomial));
        let others = self.active.clone();
        self.active.push(self.members.len());
        self.members.push(f);
        for i in others {
            if self.members[i].iter().any(|term| lead.divides(&term.monomial)) {
                self.members[i] = self.reduced(self.members[i].clone(), 1);
            }
        }
    }

    pub fn polynomials(&self) -> Vec<MPoly> {
        self.active.iter().map(|&i| polynomial(&self.members[i])).collect()
    }

    /// The powers in the leading monomial of each of the [`Self::polynomials`].
    pub fn leads(&self) -> Vec<Vec<usize>> {
        self.active.iter().map(|&i| self.lead(i).exponents()).collect()
    }

    /// The polynomial of the ideal with this leading monomial and no other that can be reduced.
    pub fn relation(&mut self, powers: &[usize]) -> Option<MPoly> {
        let lead = self.order.with_powers(powers);
        let multiple = raised(&self.members[self.reducer(&lead)?], &lead);
        Some(polynomial(&self.reduced(multiple, 1)))
    }

    /// The dimension of the zeros over C, or `None` if there are none. It is the size of the largest
    /// set of variables that holds no leading monomial.
    pub fn dimension(&self, variables: usize) -> Option<usize> {
        let support = |lead: &Vec<usize>| (0..variables).filter(|&var| lead[var] > 0).map(|var| 1 << var).sum();
        let supports: Vec<u32> = self.leads().iter().map(support).collect();
        let free = (0..1u32 << variables).filter(|set| supports.iter().all(|support| support & !set != 0));
        free.map(|set| set.count_ones() as usize).max()
    }
}

/// The monomials in some variables that no lead divides, when its other variables are set to 1.
/// `None` if there are more than `limit`.
pub fn standard_monomials(leads: &[Vec<usize>], variables: &[usize], limit: usize) -> Option<Vec<Vec<usize>>> {
    let is_standard = |powers: &[usize]| !leads.iter().any(|lead| variables.iter().all(|&v| lead[v] <= powers[v]));
    let mut found = vec![vec![0; SLOTS]];
    found.retain(|one| is_standard(one));
    let mut next = 0;
    while next < found.len() {
        for &var in variables {
            let mut powers = found[next].clone();
            powers[var] += 1;
            if is_standard(&powers) && !found.contains(&powers) {
                found.push(powers);
            }
        }
        if found.len() > limit {
            return None;
        }
        next += 1;
    }
    Some(found)
}

/// Equations for the closure of the zeros at which `divisor` does not vanish (Rabinowitsch's trick).
pub fn saturated(equations: &[MPoly], divisor: &MPoly, variables: usize) -> Vec<MPoly> {
    let inverse = MPoly::var(variables) * divisor - MPoly::int(1);
    let order = Order::blocks([variables..variables + 1, 0..variables]);
    let mut members = Basis::new(&[equations, &[inverse]].concat(), order).polynomials();
    members.retain(|f| f.degree(variables) == 0);
    members.iter().map(MPoly::primitive).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn a_pair_reveals_what_no_generator_shows() {
        // Two lines meet a hyperbola in a finite set, and its asymptote misses it.
        let [x, y] = xy();
        let dimension = |other: MPoly| Basis::new(&[&x * &y - int(1), other], Order::graded(2)).dimension(2);
        assert_eq!(dimension(x.pow(2) - y.pow(2)), Some(0));
        assert_eq!(dimension(x.pow(2)), None);
        assert_eq!(dimension(x.pow(2) * &y - &x), Some(1));
    }

    #[test]
    fn saturating_removes_a_component_of_any_multiplicity() {
        let [x, y] = xy();
        assert_eq!(saturated(&[x.pow(3) * (&y - int(1))], &x, 2), [y - int(1)]);
    }
}
