//! Equations and inequalities as they were typed, and the choice of what each of their unknowns is:
//! an axis, the parameter, or a polar coordinate.

use std::rc::Rc;

use curvetop_core::{Condition, Term, Var};

use super::fault::{Fallible, Fault};
use super::locus::{Carrier, Locus, listed};
use super::variables::{self, AXES, Letter, Move, PARAMETER, moved, moved_conditions};
use super::varieties::Variety;
use crate::language::names::{is_coordinate, natural_order, unaliased};

pub const RADII: [&str; 3] = ["r", "rho", "ρ"];
pub const ANGLES: [&str; 5] = ["theta", "phi", "varphi", "φ", "ϕ"];

/// What stands before the conditions.
#[derive(Clone)]
pub enum Subject {
    /// As the side of an equation it is a formula; as a curve it is 0.
    Formula(Term),
    Point(Vec<Term>),
    Locus(Rc<Locus>),
}

#[derive(Clone, Default)]
pub struct System {
    pub subject: Option<Subject>,
    pub conditions: Vec<Condition>,
}

impl From<Vec<Condition>> for System {
    fn from(conditions: Vec<Condition>) -> Self {
        Self { subject: None, conditions }
    }
}

impl From<Subject> for System {
    fn from(subject: Subject) -> Self {
        Self { subject: Some(subject), conditions: Vec::new() }
    }
}

/// The variables that occur, in the natural order of their names.
struct Unknowns(Vec<Letter>);

impl Unknowns {
    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.0.iter().map(|letter| letter.name.clone()).collect();
        names.dedup();
        names
    }

    fn beyond_axes(&self) -> Self {
        Self(self.0.iter().filter(|letter| !AXES.contains(&letter.var)).cloned().collect())
    }

    fn has(&self, var: Var) -> bool {
        self.0.iter().any(|letter| letter.var == var)
    }

    /// The moves that make t of the one unknown that is not an axis.
    fn to_parameter(&self) -> Option<Vec<Move>> {
        let others = self.beyond_axes();
        (others.names().len() == 1).then(|| others.0.iter().map(|own| Move { from: own.var, to: Var::T }).collect())
    }

    fn to_axes(&self, axes: &[String]) -> Fallible<Vec<Move>> {
        let mut moves = Vec::new();
        for Letter { name, var } in &self.0 {
            let Some(axis) = axes.iter().position(|own| unaliased(own) == unaliased(name)) else {
                return Err(format!("{name} is not among the variables {}", listed(axes)).into());
            };
            moves.push(Move { from: *var, to: Var::new(axis as u8) });
        }
        Ok(moves)
    }
}

impl System {
    /// What both ask.
    pub fn and(self, other: Self) -> Fallible<Self> {
        let (mut both, other) = (self.simplified(), other.simplified());
        if both.subject.is_some() && other.subject.is_some() {
            return Err("only conditions can be put on a curve; union(C, D) joins two curves".into());
        }
        both.subject = both.subject.or(other.subject);
        both.conditions.extend(other.conditions);
        Ok(both)
    }

    /// With no subject, if conditions can say the same.
    fn simplified(mut self) -> Self {
        let mut conditions = match &self.subject {
            Some(Subject::Formula(formula)) => vec![Condition::zero(formula.clone())],
            Some(Subject::Locus(locus)) if matches!(locus.carrier, Carrier::Everything) && locus.axes.is_empty() => {
                locus.conditions.clone()
            }
            _ => return self,
        };
        conditions.append(&mut self.conditions);
        conditions.into()
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        let own = match &self.subject {
            Some(Subject::Formula(formula)) => std::slice::from_ref(formula),
            Some(Subject::Point(coordinates)) => coordinates,
            Some(Subject::Locus(_)) | None => &[],
        };
        own.iter().chain(self.conditions.iter().map(Condition::term))
    }

    pub fn has(&self, var: Var) -> bool {
        self.terms().any(|term| term.has(var))
    }

    fn equations(&self) -> Vec<&Term> {
        self.conditions.iter().filter(|own| own.is_equation()).map(Condition::term).collect()
    }

    fn inequalities(&self) -> Vec<Condition> {
        self.conditions.iter().filter(|own| !own.is_equation()).cloned().collect()
    }

    fn unknowns(&self, letters: &[Letter]) -> Unknowns {
        let is_free = |own: &Letter| self.has(own.var) && letters.iter().all(|letter| letter.var != own.var);
        let mut all: Vec<Letter> = variables::reserved().filter(is_free).chain(letters.iter().cloned()).collect();
        all.sort_by_key(|letter| natural_order(&letter.name));
        Unknowns(all)
    }

    /// `letters` name the variables that are not what they are reserved for. `declared` are the axes,
    /// if the user gave them.
    pub fn locus(&self, letters: &[Letter], declared: &[String]) -> Fallible<Locus> {
        let system = self.clone().simplified();
        let unknowns = system.unknowns(letters);
        match &system.subject {
            Some(Subject::Locus(base)) => system.part_of(base, &unknowns),
            Some(Subject::Point(coordinates)) => system.path(coordinates, &system.conditions, &unknowns),
            _ if unknowns.0.is_empty() && system.equations().is_empty() && !system.has(PARAMETER) => {
                Err("this has no variable in it, so there is nothing to draw".into())
            }
            _ if declared.len() > 1 => system.on_axes(declared.to_vec(), &unknowns),
            _ if unknowns.beyond_axes().0.is_empty() => {
                Ok(Locus::new(Carrier::Everything, system.conditions, Vec::new()))
            }
            _ => system.in_other_letters(&unknowns),
        }
    }

    fn in_other_letters(&self, unknowns: &Unknowns) -> Fallible<Locus> {
        let (names, has_angle) = (unknowns.names(), self.terms().any(Term::has_angle));
        let is =
            |var: Var, among: &[&str]| unknowns.0.iter().any(|own| own.var == var && among.contains(&&own.name[..]));
        if is(Var::S, &RADII) && (has_angle || is(Var::T, &ANGLES)) {
            return self.polar();
        }
        if let Some(coordinates) = self.coordinates()? {
            return self.path(&coordinates, &self.inequalities(), unknowns);
        }
        let fits = names.len() == 2 || (names.len() == 3 && self.equations().len() > 1);
        if fits && !has_angle && !unknowns.has(Var::X) && !unknowns.has(Var::Y) {
            return self.on_axes(names, unknowns);
        }
        // Beside x or y, a letter that is not reserved is far more likely a constant that lacks its value.
        let are_reserved = names.iter().all(|name| variables::named(name).is_some());
        let is_system = self.equations().len() > 1 && (are_reserved || !unknowns.has(Var::X) && !unknowns.has(Var::Y));
        if names.len() > 3 && is_system && !has_angle {
            let mut names = names;
            names.sort_by_key(|name| !is_coordinate(name));
            return self.on_axes(names, unknowns);
        }
        Err(self.unreadable(unknowns))
    }

    fn unreadable(&self, unknowns: &Unknowns) -> Fault {
        let (names, others) = (listed(&unknowns.names()), unknowns.beyond_axes().names());
        if let [only] = &others[..]
            && unknowns.0.len() == 1
        {
            return format!(
                "{only} is the only unknown here, and a curve needs two; \
                for a parametrization write x = ..., y = ..., and for a polar curve r = ..."
            )
            .into();
        }
        if self.terms().any(Term::has_angle) {
            let message = "this is not algebraic: sin and cos of a variable belong in a parametrization, \
                as in x = cos(t), y = sin(t), or in a polar equation, as in r = 1 + cos(θ)";
            return message.into();
        }
        if let [only] = &others[..] {
            return format!(
                "{only} is not a coordinate. If it is a parameter, give both x and y in it, as in \
                x = {only}^2, y = {only}^3; if it is a constant, family(..., {only}) shows every case"
            )
            .into();
        }
        format!("this is in {names}, but a plane curve has two variables, and a space curve three").into()
    }

    fn on_axes(&self, axes: Vec<String>, unknowns: &Unknowns) -> Fallible<Locus> {
        if self.terms().any(Term::has_angle) {
            return Err("this is not algebraic: a variable on an axis cannot stand in sin or cos".into());
        }
        let conditions = moved_conditions(&self.conditions, &unknowns.to_axes(&axes)?)?;
        if axes.len() > 3 {
            if !self.inequalities().is_empty() {
                return Err("in four or more variables, a curve takes no inequalities".into());
            }
            let equations: Vec<Term> = conditions.iter().map(|own| own.term().clone()).collect();
            return Ok(Locus::of_variety(Rc::new(Variety::implicit(&equations, axes)?)));
        }
        let is_usual = axes.iter().zip(["x", "y", "z"]).all(|(own, usual)| own == usual);
        Ok(Locus::new(Carrier::Everything, conditions, if is_usual { Vec::new() } else { axes }))
    }

    fn polar(&self) -> Fallible<Locus> {
        match self.equations()[..] {
            [equation] => Ok(Locus::new(Carrier::Polar(equation.clone()), self.inequalities(), Vec::new())),
            [] => Err("a region must be given in x and y; in polar coordinates only an equation can be drawn".into()),
            _ => Err("a polar curve has one equation; plot(r = ..., r = ...) shows two".into()),
        }
    }

    /// X and Y, if the equations are `x = X` and `y = Y`; likewise with z.
    fn coordinates(&self) -> Fallible<Option<Vec<Term>>> {
        let equations = self.equations();
        if !(2..=3).contains(&equations.len()) {
            return Ok(None);
        }
        let mut coordinates = Vec::new();
        for &axis in &AXES[..equations.len()] {
            let Some(equation) = equations.iter().find(|equation| equation.has(axis)) else { return Ok(None) };
            let variable = variables::term(axis);
            let solutions = [variable.minus(equation)?, variable.plus(equation)?];
            let Some(solution) = solutions.into_iter().find(|own| AXES.iter().all(|&axis| !own.has(axis))) else {
                return Ok(None);
            };
            coordinates.push(solution);
        }
        Ok(Some(coordinates))
    }

    fn path(&self, coordinates: &[Term], conditions: &[Condition], unknowns: &Unknowns) -> Fallible<Locus> {
        if conditions.iter().any(Condition::is_equation) {
            return Err("only inequalities can be put on a parametrized curve, and here is an equation".into());
        }
        let Some(moves) = unknowns.to_parameter() else {
            let names = listed(&unknowns.beyond_axes().names());
            return Err(format!("a curve has one parameter, but these coordinates are in {names}").into());
        };
        let coordinates: Vec<Term> = coordinates.iter().map(|own| moved(own, &moves)).collect::<Result<_, _>>()?;
        if coordinates.len() > 3 && conditions.is_empty() {
            return Ok(Locus::of_variety(Rc::new(Variety::parametrized(&coordinates)?)));
        }
        Ok(Locus::new(Carrier::Path(coordinates), moved_conditions(conditions, &moves)?, Vec::new()))
    }

    /// The conditions are in the variables of `base`.
    fn part_of(&self, base: &Locus, unknowns: &Unknowns) -> Fallible<Locus> {
        if let Some(variety) = base.variety().filter(|_| !self.conditions.is_empty()) {
            return Err(variety.refusal());
        }
        if !matches!(base.carrier, Carrier::Everything) && !self.equations().is_empty() {
            return Err("only inequalities can be put on a curve that is already made, and here is an equation".into());
        }
        let others = unknowns.beyond_axes().names();
        let moves = match (&base.carrier, unknowns.to_parameter()) {
            _ if !base.axes.is_empty() => unknowns.to_axes(&base.axes)?,
            _ if others.is_empty() => Vec::new(),
            (Carrier::Path(_) | Carrier::Polar(_), Some(moves)) if variables::named(&others[0]).is_some() => moves,
            _ => {
                return Err(format!(
                    "conditions on this curve are in x, y and z, not in {}; a range of its parameter goes \
                    in the call that makes it, as in param(t, t^2, t = 0..1)",
                    listed(&others)
                )
                .into());
            }
        };
        let conditions = [base.conditions.clone(), moved_conditions(&self.conditions, &moves)?].concat();
        Ok(Locus::new(base.carrier.clone(), conditions, base.axes.clone()))
    }
}
