//! Values that are computed when first wanted, and then kept.
//!
//! No lock is held while a value is computed, since that may run other tasks of the thread pool.
//! Two threads may therefore both compute a value; they get the same one.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::computation::error::refuse;

const LOWEST: u32 = 64;
const HIGHEST: u32 = 1 << 26;

/// The least of the [`precisions`] that has this many bits. It refuses past the limit.
pub fn precision_for(bits: u32) -> u32 {
    if bits > HIGHEST {
        refuse(format!("the proof needs more precision than the limit of {HIGHEST} bits"));
    }
    bits.max(LOWEST).next_power_of_two()
}

/// The precisions 64, 128, 256, ... in bits. A loop over them ends only by its own decision.
pub fn precisions() -> impl Iterator<Item = u32> {
    (LOWEST.ilog2()..).map(|exponent| precision_for(1 << exponent))
}

/// The first answer that `decide` gives as the precision rises. Enclosures converge, so a question
/// that all narrow enough ones answer, such as the sign of a non-zero number, is answered.
pub fn refine<T>(decide: impl FnMut(u32) -> Option<T>) -> T {
    refine_from(LOWEST, decide)
}

/// The same as [`refine`], with at least `least` bits.
pub fn refine_from<T>(least: u32, mut decide: impl FnMut(u32) -> Option<T>) -> T {
    let mut bits = precision_for(least);
    loop {
        if let Some(answer) = decide(bits) {
            return answer;
        }
        bits = precision_for(2 * bits);
    }
}

/// The one index below `count` that is never ruled out, where exactly one is known to exist.
pub fn survivor(count: usize, possible: impl Fn(usize, u32) -> bool) -> usize {
    let mut left: Vec<usize> = (0..count).collect();
    refine(|bits| {
        if left.len() > 1 {
            left.retain(|&i| possible(i, bits));
        }
        assert!(!left.is_empty(), "an enclosure ruled out a true case");
        (left.len() == 1).then(|| left[0])
    })
}

/// One value.
pub struct Lazy<T> {
    value: OnceLock<T>,
    compute: Box<dyn Fn() -> T + Send + Sync>,
}

impl<T> Lazy<T> {
    pub fn new(compute: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self { value: OnceLock::new(), compute: Box::new(compute) }
    }

    pub fn known(value: T) -> Self {
        Self { value: value.into(), compute: Box::new(|| unreachable!("the value is known")) }
    }

    /// The value, if it has been computed. No result may depend on whether it has.
    pub fn peek(&self) -> Option<&T> {
        self.value.get()
    }

    pub fn get(&self) -> &T {
        once(&self.value, &self.compute)
    }
}

/// Fills a cell without holding its lock meanwhile.
pub fn once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// One value for each key, where there are few keys.
pub struct Memo<K, V>(Mutex<Vec<(K, V)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq + Clone, V: Clone> Memo<K, V> {
    pub fn get(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries().iter().find(|(known, _)| known == key).map(|(_, value)| value.clone());
        known.unwrap_or_else(|| {
            let value = compute();
            entries().push((key.clone(), value.clone()));
            value
        })
    }
}

type Rung<T> = dyn Fn(&Ladder<T>, u32) -> T + Send + Sync;

/// An enclosure for each of the [`precisions`], converging to one value. Each depends on its
/// precision alone, never on what was asked before, so results do not depend on scheduling.
pub struct Ladder<T>(Arc<Rungs<T>>);

struct Rungs<T> {
    known: Memo<u32, Arc<T>>,
    compute: Box<Rung<T>>,
}

impl<T> Ladder<T> {
    pub fn new(compute: impl Fn(u32) -> T + Send + Sync + 'static) -> Self {
        Self(Arc::new(Rungs { known: Memo::default(), compute: Box::new(move |_, bits| compute(bits)) }))
    }

    /// A ladder on which each enclosure improves the one below it.
    pub fn climbing(improve: impl Fn(Option<&T>, u32) -> T + Send + Sync + 'static) -> Self {
        let compute = move |ladder: &Self, bits: u32| {
            let below = (bits > LOWEST).then(|| ladder.at(bits / 2));
            improve(below.as_deref(), bits)
        };
        Self(Arc::new(Rungs { known: Memo::default(), compute: Box::new(compute) }))
    }

    pub fn at(&self, bits: u32) -> Arc<T> {
        let bits = bits.max(LOWEST).next_power_of_two();
        self.0.known.get(&bits, || Arc::new((self.0.compute)(self, bits)))
    }
}

impl<T> Clone for Ladder<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
