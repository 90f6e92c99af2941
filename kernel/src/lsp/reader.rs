//! Reading a statement as the session would, without computing: what each word stands for, and a hash
//! of the tree in which every name of the user's is replaced by what it is bound to.
//!
//! A function looks its names up when it is called, so its body is read again with each statement
//! that may call it. Two statements with one hash therefore have one value.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use indexmap::IndexSet;

use super::analysis::{Doubt, Piece, Place, Symbol, Word};
use crate::language::builtins::{self, Builtin, Role};
use crate::language::diagnostic::Span;
use crate::language::lexer::{Kind, Token};
use crate::language::tree::{Form, Named, Node};
use crate::session::letters::{self, are_one_figure, declaration, is_system};
use crate::session::sort::{Sort, names_in, names_with_letters};
use crate::session::{Session, is_option};

/// The latest definition of a name.
pub struct Global {
    pub place: Place,
    pub meaning: u64,
    /// The functions that its value may hold, as indices.
    pub functions: Vec<usize>,
    pub is_function: bool,
}

pub struct Function<'a> {
    pub statement: Place,
    pub parameters: Vec<Named<'a>>,
    pub body: &'a Node,
}

/// All that has been defined so far.
pub struct Scope<'a> {
    pub cells: &'a [String],
    pub session: Session,
    pub globals: HashMap<String, Global>,
    pub functions: Vec<Function<'a>>,
}

#[derive(Default)]
pub struct Reading {
    pub meaning: u64,
    pub words: Vec<Word>,
    /// The parameters of families.
    pub symbols: Vec<Symbol>,
    /// The functions whose bodies were read.
    pub called: Vec<usize>,
    /// Those that were used as values, and not only called by name.
    pub passed: IndexSet<usize>,
    pub doubt: Option<Doubt>,
}

/// The parameter of a family, which reaches into the functions that its equation calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FamilyParameter<'a> {
    name: &'a str,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call<'a> {
    function: usize,
    family: Option<FamilyParameter<'a>>,
}

#[derive(Clone, Copy)]
enum Binding<'a> {
    /// With its position among the function's.
    Parameter(usize, Place),
    Family(Place),
    Global(&'a Global),
    Predefined(&'a str),
    /// An unknown of a figure, or a name with no meaning. Its spelling decides which axis it is.
    Letter(&'a str),
}

enum Base<'a> {
    Name(Binding<'a>),
    Node(&'a Node),
}

/// One of several things side by side.
struct Item<'a> {
    base: Base<'a>,
    exponent: Option<&'a Node>,
}

/// The names that hide definitions in one figure or one call, as the session's scope has them.
#[derive(Clone, Default)]
struct Letters {
    names: Vec<String>,
    is_in_figure: bool,
}

pub struct Reader<'a> {
    scope: &'a Scope<'a>,
    /// The statement that the nodes are in: the one that is read, or the definition of a function.
    statement: Place,
    /// `None` outside a function.
    parameters: Option<&'a [Named<'a>]>,
    family: Option<FamilyParameter<'a>>,
    letters: Letters,
    families: IndexSet<FamilyParameter<'a>>,
    calls: IndexSet<Call<'a>>,
    hasher: DefaultHasher,
    reading: Reading,
}

impl<'a> Reader<'a> {
    pub fn new(scope: &'a Scope<'a>, statement: Place) -> Self {
        let (letters, families, calls, hasher, reading) = Default::default();
        Self { scope, statement, parameters: None, family: None, letters, families, calls, hasher, reading }
    }

    pub fn value(mut self, node: &'a Node) -> Reading {
        self.node(node, false);
        self.finish()
    }

    /// A statement that is shown.
    pub fn shown(mut self, node: &'a Node) -> Reading {
        self.never_called(node);
        self.finish()
    }

    /// A function, as if it were called now.
    pub fn function(mut self, function: usize) -> Reading {
        self.calls.insert(Call { function, family: None });
        self.finish()
    }

    /// Half-typed text, which has no tree.
    pub fn tokens(mut self, tokens: &'a [Token]) -> Reading {
        for token in tokens {
            match &token.kind {
                Kind::Name(word) => {
                    for binding in self.word((word, token.span), None, false) {
                        self.mention(binding, false);
                    }
                }
                other => self.note(other),
            }
        }
        self.finish()
    }

    /// Reads the functions that were reached. It ends, as each is read once for each family at most.
    fn finish(mut self) -> Reading {
        let mut done = 0;
        while done < self.calls.len() {
            let Call { function, family } = self.calls[done];
            let Function { statement, parameters, body } = &self.scope.functions[function];
            (self.statement, self.parameters, self.family) = (*statement, Some(&parameters[..]), family);
            self.node(body, false);
            self.reading.called.push(function);
            done += 1;
            if done == self.calls.len() {
                self.call_passed_functions();
            }
        }
        Reading { meaning: self.hasher.finish(), ..self.reading }
    }

    /// A function that is passed around may be called inside any family.
    fn call_passed_functions(&mut self) {
        for &family in &self.families {
            for &function in &self.reading.passed {
                self.calls.insert(Call { function, family: Some(family) });
            }
        }
    }

    fn note(&mut self, fact: impl Hash) {
        fact.hash(&mut self.hasher);
    }

    fn place(&self, span: Span) -> Place {
        Place { cell: self.statement.cell, span }
    }

    fn sort_of(&self, name: &str) -> Option<Sort> {
        let is_local = self.is_letter(name) || self.local(name).is_some();
        if is_local { Some(Sort::Other) } else { self.scope.session.sort(name) }
    }

    fn is_letter(&self, name: &str) -> bool {
        self.letters.names.iter().any(|own| own == name)
    }

    fn within(&mut self, letters: Letters, read: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.letters, letters);
        read(self);
        self.letters = outer;
    }

    /// The letters inside some nodes that make one figure.
    fn letters_of(&self, nodes: &[&Node]) -> Letters {
        let mut names = self.letters.names.clone();
        names.extend(declared(nodes));
        let first = nodes.iter().find(|node| declaration(node).is_none());
        if names.is_empty() && !self.letters.is_in_figure {
            let polar = first.and_then(|first| letters::polar(first, &|name| self.sort_of(name)));
            names.extend(polar.map(|[radius, _]| radius.name));
        }
        Letters { names, is_in_figure: true }
    }

    fn node(&mut self, node: &'a Node, is_operand: bool) {
        let pieces = match &node.form {
            Form::Equation(_) | Form::Comparison(..) | Form::Restricted(_) => vec![node],
            Form::System(_) => node.children(),
            Form::Round(_) if is_system(&node.children(), &|name| self.sort_of(name)) => node.children(),
            _ => return self.form(node, is_operand),
        };
        if declaration(node).is_some() && self.letters.is_in_figure {
            return self.note(("variables", declared(&[node])));
        }
        self.within(self.letters_of(&pieces), |this| this.form(node, is_operand));
    }

    fn form(&mut self, node: &'a Node, is_operand: bool) {
        match &node.form {
            Form::Comparison(_, signs) => self.note(signs),
            Form::Name(_) | Form::Power(_) => return self.run(std::slice::from_ref(node), is_operand),
            Form::Run(nodes) => return self.run(nodes, false),
            // x^ab is x^(a b).
            Form::Round(only) if is_operand && only.len() == 1 => return self.node(&only[0], false),
            Form::Number(number) => self.note(number),
            Form::Text(text) => self.note(text),
            Form::Sum(parts) | Form::Product(parts) => parts.iter().for_each(|(is_inverted, _)| self.note(is_inverted)),
            _ => (),
        }
        let has_operands = match node.form {
            Form::Root(_) | Form::Fraction(_) => true,
            Form::Sum(_) => is_operand,
            _ => false,
        };
        let children = node.children();
        self.note((std::mem::discriminant(&node.form), children.len()));
        for child in children {
            self.node(child, has_operands);
        }
    }

    /// A value that can go nowhere else, so that a built-in alone does no harm there.
    fn never_called(&mut self, node: &'a Node) {
        let doubt = self.reading.doubt;
        self.node(node, false);
        if node.name().is_some() {
            self.reading.doubt = doubt;
        }
    }

    fn run(&mut self, nodes: &'a [Node], is_operand: bool) {
        let items = self.items(nodes, is_operand);
        self.note(("run", items.len()));
        let mut callee = None;
        for (index, item) in items.iter().enumerate() {
            match (&item.base, callee.take()) {
                (Base::Node(Node { form: Form::Round(arguments), .. }), Some(builtin)) => {
                    self.arguments(builtin, arguments)
                }
                (Base::Node(node), _) => self.node(node, false),
                (&Base::Name(binding), _) => {
                    let next = items.get(index + 1).map(|next| &next.base);
                    let is_called = matches!(next, Some(Base::Node(Node { form: Form::Round(_), .. })));
                    self.mention(binding, is_called);
                    callee = if let Binding::Predefined(name) = binding { builtins::find(name) } else { None };
                    if !is_called && callee.is_some_and(|builtin| builtin.role != Role::Formula) {
                        self.reading.doubt = Some(Doubt::BuiltinAsValue);
                    }
                }
            }
            self.note(item.exponent.is_some());
            if let Some(exponent) = item.exponent {
                self.node(exponent, true);
            }
        }
    }

    /// With each word taken apart, so that `ab^2` and `a b^2` give the same.
    fn items(&mut self, nodes: &'a [Node], is_operand: bool) -> Vec<Item<'a>> {
        let mut items = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let (base, exponent) = node.as_power();
            let bases = match base.name() {
                Some(word) => self.word(word, nodes.get(index + 1), is_operand).into_iter().map(Base::Name).collect(),
                None => vec![Base::Node(base)],
            };
            items.extend(bases.into_iter().map(|base| Item { base, exponent: None }));
            items.last_mut().expect("just added").exponent = exponent;
        }
        items
    }

    fn arguments(&mut self, builtin: &Builtin, arguments: &'a [Node]) {
        self.note(("arguments", arguments.len()));
        let all: Vec<&Node> = arguments.iter().collect();
        let declared = declared(&all);
        self.note(&declared);
        let given: Vec<&Node> = all.into_iter().filter(|node| declaration(node).is_none()).collect();
        let plain: Vec<&Node> = given.iter().copied().filter(|node| !is_option(builtin, node)).collect();
        let mut letters = self.letters.clone();
        if builtin.role != Role::Formula {
            let inherited = if letters.is_in_figure { Vec::new() } else { letters.names };
            letters = Letters { names: if declared.is_empty() { inherited } else { declared }, is_in_figure: false };
        }
        self.within(letters, |this| {
            if are_one_figure(builtin, &plain, &|name| this.sort_of(name)) {
                this.letters = this.letters_of(&plain);
            }
            this.given_arguments(builtin, &given);
        });
    }

    fn given_arguments(&mut self, builtin: &Builtin, arguments: &[&'a Node]) {
        if builtin.name == "family"
            && let &[equation, parameter] = arguments
            && let Some(name) = parameter.name().filter(|name| !["x", "y"].contains(&name.0))
            && !is_option(builtin, equation)
        {
            return self.family(equation, name);
        }
        for &argument in arguments {
            match &argument.form {
                Form::Equation(sides) if is_option(builtin, argument) => {
                    let name = sides[0].name().map(|name| name.0);
                    self.note(("option", name));
                    if builtin.name == "explore" && name.is_some_and(|name| self.is_defined(name)) {
                        self.reading.doubt = Some(Doubt::SliderHidesName);
                    }
                    self.within(Letters::default(), |this| this.node(&sides[1], false));
                }
                _ if builtin.name == "assert" => self.claim(argument),
                _ if builtin.name == "help" => self.never_called(argument),
                _ => self.node(argument, false),
            }
        }
    }

    /// A claim is no figure, so its relations bind no letter.
    fn claim(&mut self, node: &'a Node) {
        match &node.form {
            Form::Comparison(_, signs) => self.note(signs),
            Form::Equation(_) | Form::System(_) => (),
            Form::Round(only) if only.len() == 1 => (),
            _ => return self.node(node, false),
        }
        let children = node.children();
        self.note(("claim", std::mem::discriminant(&node.form), children.len()));
        for child in children {
            if matches!(node.form, Form::System(_) | Form::Round(_)) {
                self.claim(child)
            } else {
                self.node(child, false)
            }
        }
    }

    fn family(&mut self, equation: &'a Node, (name, span): Named<'a>) {
        let parameter = FamilyParameter { name, place: self.place(span) };
        self.families.insert(parameter);
        self.reading.symbols.push(Symbol::parameter((name, span), self.statement));
        self.note("family");
        let outer = self.family.replace(parameter);
        self.node(equation, false);
        self.family = outer;
    }

    fn is_defined(&self, name: &str) -> bool {
        self.local(name).is_some() || self.scope.globals.contains_key(name)
    }

    fn local(&self, name: &str) -> Option<Binding<'a>> {
        let parameters = self.parameters.unwrap_or_default();
        if let Some(position) = parameters.iter().position(|parameter| parameter.0 == name) {
            return Some(Binding::Parameter(position, self.place(parameters[position].1)));
        }
        self.family.filter(|family| family.name == name).map(|family| Binding::Family(family.place))
    }

    /// What the names in a word are bound to.
    fn word(&mut self, word: Named<'a>, next: Option<&Node>, is_operand: bool) -> Vec<Binding<'a>> {
        let (scope, (spelling, span)) = (self.scope, word);
        let sort_of = |name: &str| self.sort_of(name);
        // In a function, a word that cannot be read may yet be defined.
        let with_letters = || if self.parameters.is_some() { Vec::new() } else { names_with_letters(word, &sort_of) };
        let mut names = names_in(word, next, &sort_of).unwrap_or_else(with_letters);
        place_by_characters(&mut names, span, &scope.cells[self.statement.cell]);
        let (mut bindings, mut pieces) = (Vec::new(), Vec::new());
        for (name, span) in names {
            let global = || scope.globals.get(name).map_or(Binding::Predefined(name), Binding::Global);
            let is_letter = self.is_letter(name) || self.sort_of(name).is_none();
            let binding = if is_letter { Binding::Letter(name) } else { self.local(name).unwrap_or_else(global) };
            let symbol = match binding {
                Binding::Parameter(_, place) | Binding::Family(place) => Some(place),
                Binding::Global(global) => Some(global.place),
                Binding::Predefined(_) | Binding::Letter(_) => None,
            };
            bindings.push(binding);
            pieces.push(Piece { name: name.to_owned(), place: self.place(span), symbol });
        }
        let matters = match &pieces[..] {
            [] => self.parameters.is_some(),
            [only] => only.symbol.is_some(),
            _ => true,
        };
        if matters {
            self.reading.words.push(Word {
                place: self.place(span),
                spelling: spelling.to_owned(),
                pieces,
                is_operand,
            });
        }
        if bindings.is_empty() {
            // Outside a figure it has no value, whatever its spelling.
            bindings.push(Binding::Letter(if self.letters.is_in_figure { spelling } else { "" }));
        }
        bindings
    }

    fn mention(&mut self, binding: Binding, is_called: bool) {
        self.note(std::mem::discriminant(&binding));
        match binding {
            Binding::Parameter(position, _) => self.note(position),
            Binding::Predefined(name) | Binding::Letter(name) => self.note(name),
            Binding::Family(_) => (),
            Binding::Global(global) => {
                self.note(global.meaning);
                for &function in &global.functions {
                    let (index, _) = self.calls.insert_full(Call { function, family: self.family });
                    self.note(index);
                    if !(is_called && global.is_function) {
                        self.reading.passed.insert(function);
                    }
                }
            }
        }
    }
}

/// The names in any `variables = [...]` among the nodes.
fn declared(nodes: &[&Node]) -> Vec<String> {
    let lists = nodes.iter().filter_map(|node| declaration(node));
    lists.flat_map(Node::names).map(|(name, _)| name.to_owned()).collect()
}

/// Gives each name its own span in a word that has one look-alike for each character, as `𝑎𝑥` has.
fn place_by_characters(names: &mut [Named], word: Span, source: &str) {
    let mut typed = word.text(source).chars();
    if names.len() < 2 || typed.clone().count() != names.iter().map(|name| name.0.chars().count()).sum::<usize>() {
        return;
    }
    let mut start = word.start;
    for (name, span) in names {
        let end = start + typed.by_ref().take(name.chars().count()).map(char::len_utf8).sum::<usize>();
        (*span, start) = (Span { start, end }, end);
    }
}
