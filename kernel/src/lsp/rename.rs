//! Renaming. The edited text is analysed anew, and is offered only if every statement means what it did.

use std::collections::{BTreeMap, HashSet};

use super::analysis::{Analysis, Choice, Doubt, Place, State, Symbol, Word};
use crate::language::builtins;
use crate::language::diagnostic::{Span, is_line_break};
use crate::language::lexer::{Kind, Token, continues_name, tokens};
use crate::language::names;

/// The text to put in each place.
pub type Edits = BTreeMap<Place, String>;

/// Analyses of the edited text. Each may find more signs to write as `:=` or `==`.
const MOST_ROUNDS: usize = 3;

struct Rename<'a> {
    cells: &'a [&'a str],
    analysis: &'a Analysis,
    old: &'a str,
    /// The new name as it was typed, and as it is read.
    typed: &'a str,
    new: String,
    /// Where the old name is to go.
    mentions: HashSet<Place>,
}

/// The edits, or the reason that there are none.
pub fn rename(
    cells: &[&str],
    analysis: &Analysis,
    symbol: &Symbol,
    typed: &str,
    analyse: impl Fn(Vec<String>) -> Analysis,
) -> Result<Edits, String> {
    let new = match &tokens(typed)[..] {
        [Token { kind: Kind::Name(name), span }] if span.text(typed) == typed => name.clone(),
        _ => return Err(format!("\"{typed}\" is not a name")),
    };
    let rename = Rename { cells, analysis, old: &symbol.name, typed, new, mentions: mentions(analysis, symbol) };
    rename.check_name(symbol)?;
    rename.check_certain(analysis)?;
    rename.check_unknown_words(symbol)?;
    let mut edits = rename.edits();
    for _ in 1..MOST_ROUNDS {
        let after = analyse(applied(cells, &edits));
        let signs = signs_to_pin(analysis, &after);
        if signs.is_empty() {
            return rename.check_same(&after).map(|()| edits);
        }
        edits.extend(signs);
    }
    rename.check_same(&analyse(applied(cells, &edits))).map(|()| edits)
}

pub fn applied(cells: &[&str], edits: &Edits) -> Vec<String> {
    let (mut edited, mut copied) = (vec![String::new(); cells.len()], vec![0; cells.len()]);
    for (&Place { cell, span }, text) in edits {
        edited[cell] += &cells[cell][copied[cell]..span.start];
        edited[cell] += text;
        copied[cell] = span.end;
    }
    for (cell, text) in edited.iter_mut().enumerate() {
        *text += &cells[cell][copied[cell]..];
    }
    edited
}

/// The places that are renamed together. All the definitions of a name go together, and so do the
/// symbols that one word in a function stands for in different calls.
fn mentions(analysis: &Analysis, symbol: &Symbol) -> HashSet<Place> {
    let is_global = |own: &&Symbol| own.name == symbol.name && !own.is_local;
    let globals: Vec<Place> = analysis.symbols().filter(is_global).map(|own| own.place).collect();
    let pieces: Vec<_> = analysis.pieces().filter(|piece| piece.name == symbol.name).collect();
    let mut places = HashSet::from([symbol.place]);
    loop {
        let count = places.len();
        if globals.iter().any(|place| places.contains(place)) {
            places.extend(&globals);
        }
        for piece in &pieces {
            let Some(own) = piece.symbol else { continue };
            if places.contains(&own) || places.contains(&piece.place) {
                places.extend([own, piece.place]);
            }
        }
        if places.len() == count {
            return places;
        }
    }
}

/// The signs that would turn a definition into an equation, or the reverse, in a form that cannot.
fn signs_to_pin(before: &Analysis, after: &Analysis) -> Edits {
    let mut signs = Edits::new();
    for (old, new) in before.findings.iter().zip(&after.findings) {
        if let (Some(Choice { sign, is_definition }), Some(now)) = (old.choice, new.choice)
            && (is_definition != now.is_definition || matches!(new.doubt, Some(Doubt::DefinitionOrEquation)))
        {
            signs.insert(Place { span: sign, ..old.place }, if is_definition { ":=" } else { "==" }.to_owned());
        }
    }
    signs
}

impl Rename<'_> {
    /// The beginning of a statement or word, to show where something is.
    fn quote(&self, place: Place) -> String {
        let text = place.span.text(self.cells[place.cell]);
        let start: String = text.chars().take_while(|&c| !is_line_break(c)).take(40).collect();
        format!("\"{start}{}\"", if start.len() < text.len() { " ..." } else { "" })
    }

    /// A parameter may hide another name; the comparison tells whether that matters.
    fn check_name(&self, symbol: &Symbol) -> Result<(), String> {
        let name = &self.new[..];
        let is_taken = self.analysis.global(name).is_some()
            || names::split(name, Span::default(), &names::is_variable).is_some()
            || builtins::find(name).is_some()
            || builtins::CONSTANTS.contains(&name);
        if is_taken && !symbol.is_local && name != self.old {
            return Err(format!("{name} already has a meaning"));
        }
        Ok(())
    }

    fn check_certain(&self, analysis: &Analysis) -> Result<(), String> {
        if analysis.state != State::Complete {
            return Err("this text is too large to check a rename in it".to_owned());
        }
        for (finding, own) in analysis.findings.iter().zip(&self.analysis.findings) {
            let Some(doubt) = finding.doubt else { continue };
            let statement = self.quote(own.place);
            return Err(match doubt {
                Doubt::DefinitionOrEquation => {
                    format!("only a run tells whether {statement} is a definition or an equation; write := or == there")
                }
                Doubt::SliderHidesName => {
                    format!("{statement} gives a slider to a name that is defined too, so a rename cannot be checked")
                }
                Doubt::BuiltinAsValue => {
                    format!("{statement} uses a built-in without calling it, so a rename cannot be checked")
                }
            });
        }
        Ok(())
    }

    /// A word in a function that cannot be read yet may come to hold the old name.
    fn check_unknown_words(&self, symbol: &Symbol) -> Result<(), String> {
        let is_read = |word: &&Word| !word.pieces.is_empty();
        let read: HashSet<Place> = self.analysis.words().filter(is_read).map(|word| word.place).collect();
        for word in self.analysis.words() {
            let is_near = word.place.cell == symbol.place.cell && symbol.statement.touches(word.place.span.start);
            if !read.contains(&word.place) && word.spelling.contains(self.old) && (is_near || !symbol.is_local) {
                let word = self.quote(word.place);
                return Err(format!("{word} is not defined, and may be meant as a product with {}", self.old));
            }
        }
        Ok(())
    }

    fn check_same(&self, after: &Analysis) -> Result<(), String> {
        let before = &self.analysis.findings;
        let changed = before.iter().zip(&after.findings).find(|(old, new)| old.meaning != new.meaning);
        if let Some((old, _)) = changed {
            return Err(format!("the name {} would change the meaning of {}", self.new, self.quote(old.place)));
        }
        self.check_certain(after)?;
        if before.len() != after.findings.len() {
            return Err(format!("the name {} would change how this text is read", self.new));
        }
        Ok(())
    }

    fn edits(&self) -> Edits {
        let (mut edits, mut edited) = (Edits::new(), HashSet::new());
        for word in self.analysis.words() {
            let own = self.edits_in(word);
            // If the other readings of the word disagree with this one, the comparison shows it.
            if !own.is_empty() && edited.insert(word.place) {
                edits.extend(own);
            }
        }
        edits
    }

    fn edits_in(&self, word: &Word) -> Edits {
        let is_renamed: Vec<bool> =
            word.pieces.iter().map(|piece| piece.name == self.old && self.mentions.contains(&piece.place)).collect();
        let is_product = word.pieces.len() > 1;
        // The new name ab would be found in the product of a and b.
        let is_captured =
            is_product && word.spelling.contains(&self.new) && word.pieces.iter().all(|piece| piece.name != self.new);
        if !is_captured && !is_renamed.contains(&true) {
            return Edits::new();
        }
        let has_one_span = is_product && word.pieces[0].place == word.place;
        if is_captured || has_one_span || (is_product && word.is_operand) {
            let spelt = |index: usize| if is_renamed[index] { self.typed } else { &word.pieces[index].name };
            let product = (0..word.pieces.len()).map(spelt).collect::<Vec<_>>().join(" ");
            let text =
                if word.is_operand { format!("({product})") } else { self.set_apart(&product, word.place, false) };
            return Edits::from([(word.place, text)]);
        }
        let mut edits = Edits::new();
        for (index, piece) in word.pieces.iter().enumerate().filter(|&(index, _)| is_renamed[index]) {
            let text = self.set_apart(self.typed, piece.place, index > 0);
            let follows_a_space = index > 0 && is_renamed[index - 1];
            edits.insert(piece.place, if follows_a_space { text.trim_start().to_owned() } else { text });
        }
        edits
    }

    /// A text for a place, with a space on each side where it would run into its neighbour.
    fn set_apart(&self, text: &str, Place { cell, span }: Place, is_inside_word: bool) -> String {
        let source = self.cells[cell];
        let joins_left = match source[..span.start].chars().next_back() {
            _ if is_inside_word => true,
            Some(c) if c.is_numeric() || c == '.' => {
                // 3E+1 is a number, and the digit before \alpha may be the end of a name.
                let is_exponent =
                    text.strip_prefix(['e', 'E']).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
                is_exponent || !source[span.start..].starts_with(continues_name)
            }
            other => other.is_some_and(continues_name),
        };
        let joins_right = source[span.end..].starts_with(continues_name);
        format!("{}{text}{}", if joins_left { " " } else { "" }, if joins_right { " " } else { "" })
    }
}

#[cfg(test)]
mod tests;
