//! A curve or region whose variables are the core's, with the names that the user gave its axes.

use std::cell::OnceCell;
use std::rc::Rc;

use curvetop_core::{Condition, Curve, Expr, Figure, Plot, Term, Topology};

use super::fault::Fallible;
use super::varieties::Variety;

/// What the conditions apply to.
#[derive(Clone)]
pub enum Carrier {
    /// The plane, or space.
    Everything,
    /// Coordinates in t.
    Path(Vec<Term>),
    /// An equation in the radius s and the angle t.
    Polar(Term),
    Curve(Curve),
    /// It takes no conditions.
    Variety(Rc<Variety>),
}

#[derive(Clone)]
pub struct Locus {
    pub carrier: Carrier,
    pub conditions: Vec<Condition>,
    /// Empty if they are x, y and z.
    pub axes: Vec<String>,
    figure: OnceCell<Figure>,
}

impl Locus {
    pub fn new(carrier: Carrier, conditions: Vec<Condition>, axes: Vec<String>) -> Self {
        Self { carrier, conditions, axes, figure: OnceCell::new() }
    }

    pub fn of_variety(variety: Rc<Variety>) -> Self {
        Self::new(Carrier::Variety(variety), Vec::new(), Vec::new())
    }

    pub fn variety(&self) -> Option<&Variety> {
        if let Carrier::Variety(variety) = &self.carrier { Some(variety) } else { None }
    }

    /// It is computed once, and may take long.
    pub fn figure(&self) -> Fallible<&Figure> {
        if let Some(figure) = self.figure.get() {
            return Ok(figure);
        }
        let figure = match &self.carrier {
            Carrier::Everything => Figure::new(&self.conditions)?,
            Carrier::Path(coordinates) => Figure::Curve(Curve::traced(coordinates, &self.conditions)?),
            Carrier::Polar(equation) => Figure::Curve(Curve::polar(equation, &self.conditions)?),
            Carrier::Curve(curve) if self.conditions.is_empty() => Figure::Curve(curve.clone()),
            Carrier::Curve(curve) => Figure::Curve(curve.such_that(&self.conditions)?),
            Carrier::Variety(variety) => return Err(variety.refusal()),
        };
        Ok(self.figure.get_or_init(|| figure))
    }

    pub fn curve(&self) -> Fallible<Curve> {
        match self.figure()? {
            Figure::Curve(curve) => Ok(curve.clone()),
            _ if self.has_equation() => {
                Err("this equation holds on a whole region, and a curve is wanted here; plot shows the region".into())
            }
            _ => Err("this is a region, and a curve is wanted here; plot and export take regions".into()),
        }
    }

    /// As far as is known without a sweep.
    pub fn is_region(&self) -> bool {
        match self.figure.get() {
            Some(figure) => matches!(figure, Figure::Region(_)),
            None => matches!(self.carrier, Carrier::Everything) && !self.has_equation(),
        }
    }

    fn has_equation(&self) -> bool {
        self.conditions.iter().any(Condition::is_equation)
    }

    /// Whether it is a curve as it was made, or the zeros of rational functions.
    pub fn is_whole(&self) -> bool {
        self.rational_equations().is_some() || (matches!(self.carrier, Carrier::Curve(_)) && self.conditions.is_empty())
    }

    /// The rational functions that are 0 on it, if that is all that it asks.
    pub fn rational_equations(&self) -> Option<Vec<&Expr>> {
        if !matches!(self.carrier, Carrier::Everything) {
            return None;
        }
        self.conditions.iter().map(|own| own.term().to_expr().filter(|_| own.is_equation())).collect()
    }

    /// A few words on it, or the error that is found without a sweep.
    pub fn description(&self) -> Fallible<String> {
        let kind = match (self.figure.get(), self.rational_equations(), &self.carrier) {
            (Some(Figure::Curve(curve)), ..) => curve.description(),
            (Some(_), ..) => "a region".to_owned(),
            // Dropping the components that lie on a denominator may take long.
            (None, Some(equations), _) => {
                let numerators: Vec<Expr> = equations.iter().map(|f| f.parts()[0].clone()).collect();
                Curve::implicit(&numerators)?.description()
            }
            (None, None, Carrier::Everything) if self.has_equation() => "the solutions of an equation".to_owned(),
            (None, None, Carrier::Everything) => "a region".to_owned(),
            (None, None, Carrier::Path(_)) => "a parametrized curve".to_owned(),
            (None, None, Carrier::Polar(_)) => "a polar curve".to_owned(),
            (None, None, Carrier::Curve(_)) => "a part of a curve".to_owned(),
            (None, None, Carrier::Variety(variety)) => format!("a variety in {}", listed(&variety.names)),
        };
        Ok(if self.axes.is_empty() { kind } else { format!("{kind}, in {}", listed(&self.axes)) })
    }

    /// For an answer that is written in x, y and z.
    pub fn note_on_axes(&self) -> Option<String> {
        let usual = ["x", "y", "z"].map(str::to_owned);
        let stand_for = format!("{} stand for {}.", listed(&usual[..self.axes.len()]), listed(&self.axes));
        (!self.axes.is_empty()).then_some(stand_for)
    }
}

/// "p, q and r".
pub fn listed(names: &[String]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// The names of the axes, if all agree on them.
pub fn common_axes(loci: &[Rc<Locus>]) -> Vec<String> {
    match loci {
        [first, others @ ..] if others.iter().all(|other| other.axes == first.axes) => first.axes.clone(),
        _ => Vec::new(),
    }
}

/// The topology of a curve, or of the boundary of a region.
pub fn topology(figure: &Figure) -> Fallible<Topology> {
    match figure {
        Figure::Curve(curve) => Ok(curve.topology()?),
        Figure::Region(region) => Ok(region.boundary().clone()),
        _ => Err("this kind of figure cannot be shown".into()),
    }
}

/// The figures in one picture.
pub fn overlay(figures: &[Figure], axes: &[String]) -> Fallible<Plot> {
    let (first, others) = figures.split_first().ok_or("there is no curve to draw")?;
    let mut plot = Plot::new(&topology(first)?);
    for other in others {
        plot = plot.with(&topology(other)?);
    }
    Ok(if axes.is_empty() { plot } else { plot.axes(&axes.iter().map(String::as_str).collect::<Vec<_>>()) })
}
