//! Computing a lost value again, at the moment that it is read.

use super::Session;
use super::definitions::Definition;
use super::value::Value;
use crate::language::parser::parse;

impl Session {
    /// Takes over a definition from an earlier session. Nothing is evaluated.
    pub fn inherit(&mut self, definition: Definition) {
        self.definitions.push(definition, None);
    }

    pub(super) fn value(&self, index: usize) -> Result<Value, String> {
        if let Some(value) = self.definitions.value(index) {
            return Ok(value);
        }
        let restored = self.restore(index);
        (self.on_restore)(None);
        restored?;
        Ok(self.definitions.value(index).expect("the last step of its plan"))
    }

    fn restore(&self, wanted: usize) -> Result<(), String> {
        for step in self.definitions.plan(wanted) {
            let Definition { name, text, .. } = self.definitions.get(step.index);
            (self.on_restore)(Some(name));
            let statement = parse(text).pop().and_then(Result::ok).expect("it was parsed before");
            let shape = statement.shape().expect("it was a definition");
            let value = self
                .defined_among(step.index, &shape, text)
                .map_err(|error| format!("{name} could not be restored, so define it again: {}", error.message))?;
            self.definitions.set_value(step.index, Some(value));
            for spent in step.spent {
                self.definitions.set_value(spent, None);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use crate::display;
    use crate::session::{Mode, Outcome, Session};

    thread_local! {
        static RESTORED: RefCell<Vec<String>> = RefCell::default();
    }

    /// The session that follows one in which `script` ran.
    fn heir(script: &str) -> Session {
        let mut heir = Session::new(Mode::Full, |_, _| Err("an export was repeated".to_owned()));
        heir.on_restore = |name| RESTORED.with_borrow_mut(|all| all.extend(name.map(str::to_owned)));
        let inherit = |outcome, _: &str| {
            if let Outcome::Defined(definition, _) = outcome {
                heir.inherit(definition);
            }
            Ok(())
        };
        Session::new(Mode::Full, |_, _| Ok(Vec::new())).run(script, inherit).unwrap();
        heir
    }

    /// What a cell shows, and the names that were restored for it.
    fn run(session: &mut Session, cell: &str) -> (String, String) {
        let mut shown = Vec::new();
        let show = |outcome, _: &str| {
            if let Outcome::Shows(value) = outcome {
                shown.push(display::outputs(&value)?[0].text());
            }
            Ok(())
        };
        session.run(cell, show).unwrap();
        (shown.join("; "), RESTORED.take().join(" "))
    }

    #[test]
    fn a_cell_restores_what_it_reads() {
        for (script, cell, shown, restored) in [
            ("a = 1; b = 2", "1 + 1", "2", ""),
            ("a = 1; a = 2; b = 3", "a; a", "2; 2", "a"),
            ("a = 1; b = a + 1; a = 5", "b; a", "2; 5", "a b a"),
            ("a = 1; b = a + 1", "a = 7; b; a", "2; 7", "a b"),
            ("a = 1; b = a + 1; c = a + 2; a = 5", "b; c", "2; 3", "a b c"),
            ("a = 1; f(x) = a x; a = 2", "f(3)", "6", "f a"),
            ("a = 1; f(x) = a x; b = f(3); a = 2", "b", "3", "a f b"),
            ("a = 2; b = 5; c = 3ab; ab = 1", "c; 3ab", "30; 3", "a b c ab"),
            ("a = 2; ab = 3; bc = 5; c = 7", "abc", "21", "ab c"),
            ("b = X^2; X := 3", "b", "x^2", "b"),
            ("a = 2", "ax = 1", "1 component, 2 branches to infinity", "a"),
            ("f = x y", "f = 1; f", "1", ""),
            ("f = x - y", "f = 0", "1 component, 2 branches to infinity", "f"),
            ("a = 2; f(x) = x; f(x) = a x^2; a = 3", "f(1)", "3", "f a"),
            ("a = 2; R = x^2 + y^2 < a, x y > 0; a = -1", "R", "a region, 2 components, all of them bounded", "a R"),
            ("C = p q == 1; p = 0", "C", "2 components, 4 branches to infinity", "C"),
            ("variables = [q, p]; C = q^2 == 1", "C", "2 components, 4 branches to infinity", "variables C"),
            ("r = 2cos(θ)", "r cos(θ) = 1; polar(r)", "1 component, 2 branches to infinity; 1 component", "r"),
            ("done = export(1, 'one.txt')", "done", "wrote one.txt", "done"),
        ] {
            assert_eq!(run(&mut heir(script), cell), (shown.to_owned(), restored.to_owned()), "{script} | {cell}");
        }
    }

    #[test]
    fn a_long_chain_is_not_deep_and_keeps_only_its_end() {
        let mut session = heir(&format!("n = 0{}", "; n = n + 1".repeat(20_000)));
        assert_eq!(run(&mut session, "n").0, "20000");
        assert!((0..20_000).all(|index| session.definitions.value(index).is_none()));
    }
}
