//! `plot` and `graph`.

use std::rc::Rc;

use curvetop_core::{Plot, Var};

use super::arguments::{Arguments, Setting, no_such_option, text};
use super::evaluate::{At, Evaluator, Result};
use super::locus::{Carrier, Locus, common_axes, overlay};
use super::meeting::{are_surfaces, sheet};
use super::relations::between;
use super::value::Value;
use super::variables;
use crate::language::builtins::Builtin;
use crate::language::names::unaliased;
use crate::language::tree::Node;
use crate::language::typeset;

impl Evaluator<'_> {
    pub fn plot(&mut self, builtin: &Builtin, arguments: &Arguments) -> Result<Value> {
        let entries = arguments.entries(Value::figures);
        let kinds = are_surfaces(&entries.iter().map(|entry| entry.value.bare()).collect::<Vec<_>>());
        let of_kind = |wanted: bool| entries.iter().zip(&kinds).filter(move |own| *own.1 == wanted).map(|own| own.0);
        let (curves, surfaces): (Vec<_>, Vec<_>) = (of_kind(false).collect(), of_kind(true).collect());
        let mut loci = curves.iter().map(|entry| entry.value.to_locus().at(entry.span)).collect::<Result<Vec<_>>>()?;
        let axes = common_axes(&loci);
        let axis = |name: &str| {
            let usual = || ["x", "y", "z"].iter().position(|&own| own == unaliased(name));
            axes.iter().position(|own| own == name).or_else(usual)
        };
        let (options, limits): (Vec<Setting>, Vec<Setting>) = arguments
            .options
            .iter()
            .partition(|own| builtin.options.contains(&own.name.0) || axis(own.name.0).is_some());
        for (index, &limit) in limits.iter().enumerate() {
            if index > 0 || !self.limit_parameter(&mut loci, limit.value)? {
                return Err(no_such_option(builtin, limit.name));
            }
        }
        let mut figures = Vec::new();
        for (locus, entry) in loci.iter().zip(&curves) {
            figures.push(locus.figure().at(entry.span)?.clone());
        }
        let mut plot = if figures.is_empty() { Plot::empty() } else { overlay(&figures, &axes).at(arguments.span)? };
        for entry in &surfaces {
            plot = sheet(entry.value.bare()).and_then(|sheet| sheet.added_to(plot)).at(entry.span)?;
        }
        if entries.len() > 1 {
            let labels = curves
                .iter()
                .chain(&surfaces)
                .map(|own| own.label.clone().unwrap_or_else(|| self.text(own.span).to_owned()));
            let kind = |k: usize| if k <= curves.len() { "curve" } else { "surface" };
            let numbered = |(label, k): (String, usize)| {
                if label.is_empty() { format!("{} {k}", kind(k)) } else { typeset::label(&label) }
            };
            plot = plot.legend(labels.zip(1..).map(numbered).collect());
        }
        for Setting { name, value } in options {
            plot = match axis(name.0) {
                Some(axis) => {
                    let [from, to] = self.range(value)?.map(|end| end.approximation().at(value.span));
                    plot.range(axis, from?, to?)
                }
                None if name.0 == "title" => plot.title(&text(&self.value(value)?).at(value.span)?),
                None if name.0 == "surfaces" => match self.value(value)? {
                    Value::Truth(are_drawn, _) => plot.own_surfaces(are_drawn),
                    _ => return Err(value.span.error("expected true or false").into()),
                },
                None => self.viewed(plot, value)?,
            };
        }
        let plot = if builtin.name == "graph" { plot.straight() } else { plot };
        plot.check().at(arguments.span)?;
        Ok(Value::Plot(plot, figures))
    }

    fn viewed(&mut self, plot: Plot, node: &Node) -> Result<Plot> {
        let angles = self.value(node)?.entries().filter(|angles| angles.len() == 2);
        let angles = angles.ok_or("a view is two angles in degrees, as in view = (30, 20)").at(node.span)?;
        let [azimuth, elevation] = [0, 1].map(|i| angles[i].1.to_number().at(node.span)?.approximation().at(node.span));
        Ok(plot.view(azimuth?.to_f64(), elevation?.to_f64()))
    }

    /// Puts a range on each curve that has a parameter, and tells whether one has.
    fn limit_parameter(&mut self, loci: &mut [Rc<Locus>], range: &Node) -> Result<bool> {
        let [from, to] = self.range(range)?;
        let limits = between(&from, &variables::term(Var::T), &to).at(range.span)?;
        let mut is_used = false;
        for locus in loci.iter_mut().filter(|locus| matches!(locus.carrier, Carrier::Path(_) | Carrier::Polar(_))) {
            let conditions = [locus.conditions.clone(), limits.clone()].concat();
            *locus = Rc::new(Locus::new(locus.carrier.clone(), conditions, Vec::new()));
            is_used = true;
        }
        Ok(is_used)
    }
}
