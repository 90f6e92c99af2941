//! A surface as a part, and what lies in it of parts whose carriers share a curve with its own.

use std::sync::Arc;

use super::found::{Found, Overlap, is_inner, members, parts_of};
use crate::algebra::polynomials::{X, Y, Z};
use crate::birational::space::has_curve;
use crate::computation::error::{Result, undefined};
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::part::meet::{Hit, Member};
use crate::part::{Part, Zeros};
use crate::term::Term;
use crate::term::system::{Condition, System, Wanted};

pub struct Surface {
    pub member: Arc<Member>,
    /// Its conditions, with the equation as two inequalities.
    inequalities: Vec<Condition>,
    /// The equation over Q of its carrier, if that has other sheets than its own.
    norm: Option<MPoly>,
}

impl Surface {
    pub fn new(conditions: &[Condition]) -> Result<Self> {
        let (equations, mut inequalities): (Vec<Condition>, Vec<Condition>) =
            conditions.iter().cloned().partition(Condition::is_equation);
        let [equation] = &equations[..] else {
            return undefined(format!("a surface has one equation, not {}", equations.len()));
        };
        conditions.iter().try_for_each(|condition| condition.term.require_only(&[X, Y, Z], "a surface"))?;
        inequalities.extend([equation.term.clone(), equation.term.negated()].map(Condition::non_negative));
        let system = Arc::new(System::new(conditions)?);
        let Some(clause) = system.equations().next() else {
            return undefined(
                "this equation, or one with other signs of its roots, holds on a solid: it is no surface",
            );
        };
        let field = system.field();
        let carrier = field.radical(&field.product(clause.factors(Some(&field))));
        let has_conjugates = !clause.tower.roots.is_empty() || !clause.tower.field.is_rational();
        let norm = has_conjugates.then(|| field.norm(&carrier).radical());
        let zeros = Zeros { field, ..Zeros::whole(vec![carrier]) }.narrowed(&system);
        Ok(Self { member: Member::new(Part::Zeros(zeros)), inequalities, norm })
    }

    /// Adds what the surface has of these members.
    pub fn add_inside(&self, found: &mut Found, unsolved: &[Arc<Member>]) -> Result<()> {
        let parts = parts_of(unsolved);
        let conditions = [self.inequalities.clone(), self.sheet_guards(&parts)?].concat();
        // Rational images on one curve have been merged, so these share no arc.
        let is_apart = |part: &Part| part.birational().is_some_and(|image| parts.len() == 1 || image.map.is_rational());
        if parts.iter().all(is_apart) {
            let system = Arc::new(System::new(&conditions)?);
            unsolved.iter().for_each(|member| add_image(found, member, &system));
        } else {
            found.add_group(3, &[members(&Curve::new(3, parts).such_that(&conditions)?)]);
        }
        for Hit { passages: [_, on_surface], .. } in &mut found.hits {
            if on_surface.is_empty() {
                on_surface.push(self.member.passage(None));
            }
        }
        Ok(())
    }

    /// A curve in another sheet of the carrier meets the surface where the multiplicity of the carrier
    /// rises, and so where the lowest derivatives that are not zero along it vanish. Each round lowers
    /// their degree.
    fn sheet_guards(&self, parts: &[Part]) -> Result<Vec<Condition>> {
        let mut derivatives: Vec<MPoly> = self.norm.iter().cloned().collect();
        let mut guards = Vec::new();
        while !derivatives.is_empty() && parts.iter().any(|part| may_lie_on(part, &derivatives)) {
            let next: Vec<MPoly> = derivatives.iter().flat_map(|f| [X, Y, Z].map(|var| f.derivative(var))).collect();
            derivatives.clear();
            for f in next.iter().filter(|f| !f.is_zero()).map(MPoly::primitive) {
                if !derivatives.contains(&f) {
                    guards.push(Condition { term: Term::new(Expr::polynomial(f.clone()))?, wanted: Wanted::Any });
                    derivatives.push(f);
                }
            }
        }
        Ok(guards)
    }
}

/// False if no component of the carrier satisfies all the equations.
fn may_lie_on(part: &Part, equations: &[MPoly]) -> bool {
    match part {
        _ if equations.iter().any(MPoly::is_constant) => false,
        Part::Image(image) => equations.iter().all(|f| image.map.pull_back(f).is_zero()),
        Part::Zeros(zeros) => has_curve(&[&zeros.equations, equations].concat()),
    }
}

/// On its parameter curve, which needs no equations. What is left of it ends only at guards.
fn add_image(found: &mut Found, member: &Arc<Member>, system: &Arc<System>) {
    let image = member.part.image().expect("the caller has checked that it is an image").real_places_such_that(system);
    for at in image.guards().iter().map(Some).chain([None]).flat_map(|t| image.held_over(t)) {
        if !is_inner(image.arcs_from(&at)) {
            let point = at.place(&image.map).point().expect("a place that is held is finite");
            let is_algebraic = point.iter().all(|c| c.is_algebraic());
            found.add(Hit { point, is_algebraic, passages: [vec![member.passage(Some(at))], Vec::new()] });
        }
    }
    if image.has_arcs() {
        found.overlaps.push(Overlap::Image(image));
    }
}
