//! The values of the last calls. The Python package names a curve by the call that makes it, so that it can
//! be pickled; this keeps each question about it from sweeping it again.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;

use super::value::Value;

const MOST_KEPT: usize = 32;

#[derive(PartialEq, Eq, Hash)]
struct Call {
    builtin: &'static str,
    text: String,
}

/// The one that was used last comes last.
#[derive(Clone, Default)]
pub struct Recent(Rc<RefCell<IndexMap<Call, Value>>>);

impl Recent {
    /// The text of the call must settle its value.
    pub fn value<E>(
        &self,
        builtin: &'static str,
        text: &str,
        compute: impl FnOnce() -> Result<Value, E>,
    ) -> Result<Value, E> {
        let call = Call { builtin, text: text.to_owned() };
        let known = self.0.borrow_mut().shift_remove(&call);
        let value = known.map_or_else(compute, Ok)?;
        let mut values = self.0.borrow_mut();
        values.insert(call, value.clone());
        if values.len() > MOST_KEPT {
            values.shift_remove_index(0);
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::{MOST_KEPT, Recent, Value};

    #[test]
    fn the_value_that_was_used_longest_ago_goes_first() {
        let recent = Recent::default();
        let is_kept = |n: usize| recent.value("genus", &n.to_string(), || Err(())).is_ok();
        for n in 0..=MOST_KEPT {
            assert!(!is_kept(n));
            assert!(recent.value::<()>("genus", &n.to_string(), || Ok(Value::number(n))).is_ok());
            assert!(is_kept(0));
        }
        assert!(!is_kept(1) && is_kept(2));
    }
}
