//! A plot as data, for a viewer that pans, zooms and turns it.

use rug::Rational;
use serde_json::{Value, json};

use super::Plot;
use super::staging::Staging;
use crate::algebra::number::Number;
use crate::computation::error::{Result, attempt};
use crate::notation::formula::{Formula, Real};
use crate::picture::axes::Scale;
use crate::picture::line::{Line, thinned};
use crate::picture::scene::PALETTE;
use crate::picture::viewport::{Interval, Lens, Spot, Viewport, is_visible};
use crate::topology::Topology;

/// In units of half the window.
const TOLERANCE: f64 = 0.0003;

fn short(spot: &Spot) -> Value {
    json!(spot.map(|c| (c * 1e4).round() / 1e4 + 0.0))
}

fn line(line: &Line) -> Value {
    let spots: Value = thinned(&line.spots, TOLERANCE).iter().map(short).collect();
    json!({"colour": format!("#{:06x}", PALETTE[line.component % PALETTE.len()]), "spots": spots})
}

fn described(axis: &str, value: Real) -> String {
    match value {
        Real { exact: Some(exact), .. } => format!("{axis} = {}", exact.text),
        Real { minimal_polynomial: Some(minimal), decimal, .. } => {
            format!("{axis} ≈ {decimal}, a root of {}", minimal.text)
        }
        Real { decimal, .. } => format!("{axis} ≈ {decimal}"),
    }
}

impl Plot {
    /// The least and greatest value on each axis of the picture.
    #[doc(hidden)]
    pub fn window(&self) -> Result<Vec<(Rational, Rational)>> {
        self.check()?;
        attempt(|| Ok(self.viewport(&self.subjects()).bounds().into_iter().map(|side| (side.low, side.high)).collect()))
    }

    /// JSON for the kernel's viewer, whose format may change. With `is_exact`, the marked points have exact
    /// coordinates, which may take long.
    #[doc(hidden)]
    pub fn scene(&self, is_exact: bool) -> Result<String> {
        self.check()?;
        attempt(|| {
            let (subjects, live) = (self.subjects(), Self { has_insets: false, ..self.clone() });
            let staging = self.staging(&subjects);
            let Staging { viewport, tracing, surfaces, proportions, view, .. } = &staging;
            let marks = self.curves.iter().flat_map(|curve| self.marks(curve, viewport, is_exact));
            let mut scene = json!({
                "window": viewport.bounds().iter().map(|Interval { low, high }| json!([low.to_string(), high.to_string()])).collect::<Value>(),
                "lines": tracing.lines.iter().map(line).collect::<Value>(),
                "surfaces": surfaces.iter().map(line).collect::<Value>(),
                "marks": marks.collect::<Value>(),
            });
            if let Some(view) = view {
                let axis = |axis: usize| {
                    let Scale { ticks, label } = Scale::new(viewport, axis, &self.axes[axis], 4);
                    let ticks: Value = ticks.iter().map(|tick| json!([tick.at, tick.text])).collect();
                    json!({"label": label, "ticks": ticks, "length": proportions[axis]})
                };
                scene["space"] =
                    json!({"view": [view.azimuth, view.elevation], "axes": ([0, 1, 2].map(axis)), "title": self.title});
            } else {
                let picture = live.compose(&subjects, staging);
                scene["plane"] = json!({"svg": picture.svg(), "size": picture.size, "area": picture.area});
            }
            Ok(scene.to_string())
        })
    }

    /// The singular and missing points inside the window.
    fn marks(&self, curve: &Topology, viewport: &Viewport, is_exact: bool) -> Vec<Value> {
        let Some(sweep) = &curve.sweep else { return Vec::new() };
        let (lens, mut names, mut marks) = (Lens::new(sweep, viewport), curve.singular_names().into_iter(), Vec::new());
        for (_, _, site) in sweep.sites().filter(|(_, _, site)| site.singular.is_some() || site.is_missing) {
            let name = site.singular.as_ref().and_then(|_| names.next()).filter(|_| !site.is_missing);
            let spot = lens.locate(&site.at);
            if !is_visible(&spot) {
                continue;
            }
            let written = |(c, axis): (&Number, &String)| match is_exact && c.is_algebraic() {
                true => described(axis, Real::algebraic(c, &Formula::plain(axis))),
                false => format!("{axis} ≈ {}", Real::decimals(c).decimal),
            };
            let coordinates: Value = sweep.frame.numbers(&site.at).iter().zip(&self.axes).map(written).collect();
            marks.push(json!({"spot": short(&spot), "name": name.as_deref().unwrap_or("missing point"), "coordinates": coordinates}));
        }
        marks
    }
}
