//! The unknowns that a text mentions, found before it is evaluated. The language server reads with the
//! same rules, so they use sorts and no values.

use curvetop_core::Var;

use super::sort::{Sort, SortOf, names_in, names_with_letters};
use super::system::{ANGLES, RADII};
use super::variables::{self, Letter, SPARE};
use crate::language::builtins::{self, Builtin};
use crate::language::names::{self, is_coordinate, stem_and_digits, unaliased};
use crate::language::tree::{Form, Named, Node};

/// The name that declares the axes, as an option or as a definition.
pub const VARIABLES: &str = "variables";

/// A name with no meaning, and the word that it was first found in.
#[derive(Clone, Copy)]
pub struct Undefined<'a> {
    pub name: &'a str,
    pub word: Named<'a>,
}

/// What some nodes mention, outside the arguments of commands.
#[derive(Default)]
pub struct Mentions<'a> {
    pub undefined: Vec<Undefined<'a>>,
    /// The reserved variables and their aliases.
    pub variables: Vec<&'a str>,
    /// Those that the user defined.
    pub functions: Vec<&'a str>,
    /// The sorts of the other names.
    sorts: Vec<Sort>,
    /// `r` or its like, whether defined or not.
    pub radius: Option<&'a str>,
    has_angle: bool,
}

impl<'a> Mentions<'a> {
    pub fn of(nodes: &[&'a Node], sort_of: SortOf) -> Self {
        let mut mentions = Self::default();
        for node in nodes {
            mentions.node(node, sort_of);
        }
        // `x2 + y2` has lost its superscripts, but `x1 + x2` has not.
        let all = mentions.undefined.clone();
        mentions.undefined.retain(|own| {
            let (stem, digits) = stem_and_digits(own.name);
            let has_sibling = all.iter().any(|other| other.name != own.name && stem_and_digits(other.name).0 == stem);
            has_sibling || stem.ends_with('_') || ["", "0", "1"].contains(&digits)
        });
        mentions
    }

    fn node(&mut self, node: &'a Node, sort_of: SortOf) {
        let run = match &node.form {
            Form::Run(run) => run,
            Form::Name(_) => std::slice::from_ref(node),
            _ => return node.children().into_iter().for_each(|child| self.node(child, sort_of)),
        };
        let mut follows_command = false;
        for (index, item) in run.iter().enumerate() {
            let (base, exponent) = item.as_power();
            match base.name() {
                Some(word) => self.word(word, run.get(index + 1), sort_of),
                None if follows_command => (),
                None => self.node(base, sort_of),
            }
            follows_command = base.name().is_some_and(|(word, _)| sort_of(word) == Some(Sort::Command));
            if let Some(exponent) = exponent {
                self.node(exponent, sort_of);
            }
        }
    }

    fn word(&mut self, word: Named<'a>, next: Option<&Node>, sort_of: SortOf) {
        let pieces = names_in(word, next, sort_of).unwrap_or_else(|| names_with_letters(word, sort_of));
        let is_called = next.is_some_and(|next| matches!(next.as_power().0.form, Form::Round(_)));
        for (index, &(name, _)) in pieces.iter().enumerate() {
            if RADII.contains(&name) {
                self.radius = Some(name);
            }
            match sort_of(name) {
                Some(Sort::Variable) if !self.variables.contains(&name) => self.variables.push(name),
                Some(Sort::Function) => self.functions.push(name),
                Some(Sort::Operation) => self.has_angle |= builtins::find(name).is_some_and(Builtin::takes_angle),
                Some(sort) if !self.sorts.contains(&sort) && !RADII.contains(&name) => self.sorts.push(sort),
                Some(_) => (),
                None if is_called && index + 1 == pieces.len() && !RADII.contains(&name) => (),
                None if names::is_digits(name) || builtins::is_transcendental(name) => (),
                None if self.undefined.len() == SPARE.len() || self.undefined.iter().any(|own| own.name == name) => (),
                None => self.undefined.push(Undefined { name, word }),
            }
        }
    }

    /// The unknowns, apart from x, y and z.
    pub fn others(&self) -> Vec<&'a str> {
        let reserved = self.variables.iter().copied().filter(|name| !is_coordinate(name));
        reserved.chain(self.undefined.iter().map(|own| own.name)).collect()
    }

    pub fn has_coordinate(&self) -> bool {
        self.variables.iter().any(|name| is_coordinate(name)) || self.sorts.contains(&Sort::PlaneFormula)
    }

    /// Whether a definition may bring in a variable.
    pub fn has_formula(&self) -> bool {
        self.sorts.iter().any(|sort| matches!(sort, Sort::Parametric | Sort::PlaneFormula))
    }

    fn may_have_parameter(&self) -> bool {
        !self.others().is_empty() || self.sorts.iter().any(|sort| matches!(sort, Sort::Parametric | Sort::Unknown))
    }

    pub fn is_constant(&self) -> bool {
        !self.has_coordinate() && !self.may_have_parameter()
    }

    /// The unknown that has to be t, since the core takes sines of no other.
    pub fn angle(&self, may_be_coordinate: bool) -> Option<Letter> {
        let mut candidates = self.others();
        if candidates.is_empty() && may_be_coordinate {
            candidates.clone_from(&self.variables);
        }
        let [name] = candidates[..] else { return None };
        let is_needed = self.has_angle && unaliased(name) != "t" && !self.sorts.contains(&Sort::Parametric);
        is_needed.then(|| Letter { name: name.to_owned(), var: Var::T })
    }

    /// `bound`, and a spare variable for each of the `declared` and undefined names that is not among them.
    pub fn letters(&self, mut bound: Vec<Letter>, declared: &[String]) -> Vec<Letter> {
        let declared = declared.iter().map(String::as_str).filter(|name| variables::named(name).is_none());
        let mut spare = SPARE.map(Var::new);
        for name in declared.chain(self.undefined.iter().map(|own| own.name)) {
            if bound.iter().all(|letter| letter.name != name) {
                bound.extend(spare.next().map(|var| Letter { name: name.to_owned(), var }));
            }
        }
        bound
    }
}

/// The radius and the angle, if this is an equation or inequality in polar coordinates. Beside θ or t,
/// `r` is the radius even if it is defined, as `r = 1 + cos(θ)` leaves it.
pub fn polar(node: &Node, sort_of: SortOf) -> Option<[Letter; 2]> {
    if !matches!(node.form, Form::Equation(_) | Form::Comparison(..)) {
        return None;
    }
    let mentions = Mentions::of(&[node], sort_of);
    let radius = mentions.radius.filter(|_| !mentions.has_coordinate())?;
    let mut others = mentions.others();
    others.retain(|&name| name != radius);
    others.dedup_by_key(|name| unaliased(name));
    // The circle of `plot(r = 1 + cos(θ), r = 1)` mentions no angle.
    if others.is_empty() && sort_of(radius).is_none() && !mentions.has_formula() {
        others.push("theta");
    }
    let [angle] = others[..] else { return None };
    let is_polar = ANGLES.contains(&angle) || (mentions.has_angle && (angle == "t" || sort_of(radius).is_none()));
    is_polar.then(|| [(radius, Var::S), (angle, Var::T)].map(|(name, var)| Letter { name: name.to_owned(), var }))
}

/// Whether these are `x = X, y = Y` in a parameter, with z and limits perhaps.
pub fn is_parametrization(nodes: &[&Node], sort_of: SortOf) -> bool {
    let (mut axes, mut formulas) = (Vec::new(), Vec::new());
    for node in nodes.iter().filter(|node| !node.is_limit()) {
        let Some((axis, formula)) = node.coordinate() else { return false };
        axes.push(axis);
        formulas.push(formula);
    }
    axes.sort_unstable();
    if axes != ["x", "y"] && axes != ["x", "y", "z"] {
        return false;
    }
    let mentions = Mentions::of(&formulas, sort_of);
    mentions.may_have_parameter() && !mentions.has_coordinate()
}

/// Whether the items in round brackets hold together, and are not a point.
pub fn is_system(items: &[&Node], sort_of: SortOf) -> bool {
    items.len() > 1 && (items.iter().any(|item| item.is_limit()) || is_parametrization(items, sort_of))
}

/// Whether the arguments of a call, apart from its options, give one curve together.
pub fn are_one_figure(builtin: &Builtin, arguments: &[&Node], sort_of: SortOf) -> bool {
    let takes_one = *builtin.arguments.end() == 1;
    let are_relations = arguments.len() > 1 && arguments[1..].iter().all(|node| node.is_relation());
    builtin.name == "curve"
        || (builtin.name == "plane_model" && arguments.len() == 1 && !arguments[0].is_relation())
        || (builtin.takes_curves() && takes_one && are_relations)
        || (["plot", "explore"].contains(&builtin.name) && is_parametrization(arguments, sort_of))
}

/// The list of `variables = [a, b]`.
pub fn declaration(node: &Node) -> Option<&Node> {
    node.as_setting().filter(|((name, _), _)| *name == VARIABLES).map(|(_, list)| list)
}
