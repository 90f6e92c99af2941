//! Every definition that was made, in order, and which values must be computed to get a lost one back.
//!
//! A definition is evaluated among those before it, so it has the same value each time. It records
//! the ones that it read, through functions too, and those are all that it needs.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sort::Sort;
use super::value::Value;

/// What outlasts a worker.
#[derive(Clone, Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub sort: Sort,
    /// The whole statement.
    pub text: String,
    /// The indices of the definitions whose values it read.
    pub reads: Vec<usize>,
}

#[derive(Clone)]
struct Entry {
    definition: Definition,
    /// `None` if it is superseded, or not yet restored.
    value: RefCell<Option<Value>>,
    is_superseded: bool,
}

#[derive(Clone, Default)]
pub struct Definitions {
    entries: Vec<Entry>,
    /// The indices of each name's definitions, ascending.
    by_name: BTreeMap<String, Vec<usize>>,
}

/// One definition to evaluate again.
pub struct Step {
    pub index: usize,
    /// The superseded definitions that nothing needs afterwards.
    pub spent: Vec<usize>,
}

impl Definitions {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// The last definition of a name among the first `known`.
    pub fn find(&self, known: usize, name: &str) -> Option<usize> {
        let indices = self.by_name.get(name)?;
        indices[..indices.partition_point(|&index| index < known)].last().copied()
    }

    pub fn get(&self, index: usize) -> &Definition {
        &self.entries[index].definition
    }

    pub fn value(&self, index: usize) -> Option<Value> {
        self.entries[index].value.borrow().clone()
    }

    pub fn set_value(&self, index: usize, value: Option<Value>) {
        self.entries[index].value.replace(value);
    }

    pub fn push(&mut self, definition: Definition, value: Option<Value>) {
        let indices = self.by_name.entry(definition.name.clone()).or_default();
        if let Some(&last) = indices.last() {
            self.entries[last].is_superseded = true;
            self.entries[last].value.take();
        }
        indices.push(self.entries.len());
        self.entries.push(Entry { definition, value: value.into(), is_superseded: false });
    }

    /// The steps that give `wanted` its value. Each comes after those that it reads, so a chain of
    /// any length takes no recursion, and holds few values at a time.
    pub fn plan(&self, wanted: usize) -> Vec<Step> {
        let is_lost = |index: usize| self.entries[index].value.borrow().is_none();
        let mut is_planned = vec![false; self.len()];
        // Whether a later step reads it, or a definition that may still be asked for.
        let mut is_kept: Vec<bool> = self.entries.iter().map(|entry| !entry.is_superseded).collect();
        is_planned[wanted] = true;
        for index in (0..self.len()).rev().filter(|&index| is_lost(index)) {
            for &read in &self.get(index).reads {
                is_planned[read] |= is_planned[index];
                is_kept[read] |= is_kept[index] && !is_planned[index];
            }
        }
        let mut steps = Vec::new();
        for index in (0..=wanted).rev().filter(|&index| is_planned[index] && is_lost(index)) {
            let spent: Vec<usize> = self.get(index).reads.iter().copied().filter(|&read| !is_kept[read]).collect();
            for &read in &spent {
                is_kept[read] = true;
            }
            steps.push(Step { index, spent });
        }
        steps.reverse();
        steps
    }
}
