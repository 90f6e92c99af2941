//! What belongs to a curve.
//!
//! A curve is a union of parts, and each part is three things: an algebraic *carrier*, *guards*, and
//! an exact *test* whose answer changes only at the guards. The carriers are swept with an event at
//! every guard, the strands and sites that pass a test are kept, and each point is then judged by
//! the branches that are left.
//!
//! A [`Zeros`] has its guards and test on the points themselves, and an [`Image`] on the places of
//! its parameter curve. Images alone are swept there; anything else goes through [`overlay`].

mod branches;
mod carrier;
pub mod cover;
pub(crate) mod cusp;
mod image;
mod judge;
pub mod layout;
pub mod meet;
mod overlay;
pub mod path;
pub mod range;
pub mod region;
mod selection;
pub(crate) mod standing;
#[cfg(test)]
mod tests;
mod verdict;
mod written;
pub(crate) mod zeros;

use std::sync::Arc;

use crate::algebra::real_field::RealField;
use crate::computation::error::refuse;
use crate::computation::progress;
use crate::flint::MPoly;
use crate::parametric::events::Event;
use crate::parametric::{self, Method, Piece, Swept};
use crate::space::shadow::Source;
use crate::sweep::Sweep;
use crate::sweep::frame::Frame;
pub use branches::are_parallel;
pub use image::{Image, Parameter};
use overlay::{Guarded, Overlay};
pub use standing::Standing;
use standing::Tally;
pub use zeros::Zeros;

#[derive(Clone)]
pub enum Part {
    Zeros(Zeros),
    Image(Image),
}

impl Part {
    /// All the zeros of one equation in the plane, or of several without a common factor in space.
    pub fn whole(equations: Vec<MPoly>) -> Self {
        Self::Zeros(Zeros::whole(equations))
    }

    pub fn image(&self) -> Option<&Image> {
        if let Self::Image(image) = self { Some(image) } else { None }
    }

    /// The image of a birational map.
    pub fn birational(&self) -> Option<&Image> {
        self.image().filter(|image| image.is_birational)
    }

    /// Whether it has all the branches of its carrier, real and complex.
    pub fn is_whole(&self) -> bool {
        match self {
            Self::Zeros(zeros) => zeros.test().is_none(),
            Self::Image(image) => image.is_whole() && !image.has_conjugates(),
        }
    }

    /// Of its equations or its map.
    pub fn field(&self) -> RealField {
        match self {
            Self::Zeros(zeros) => zeros.field.clone(),
            Self::Image(image) => image.map.field(),
        }
    }

    /// The field of the carriers of some parts, which in space are all over Q.
    pub fn common_field(dimension: usize, parts: &[Self]) -> RealField {
        RealField::join(&parts.iter().filter(|_| dimension == 2).map(Self::field).collect::<Vec<_>>())
    }

    pub fn carrier(&self) -> Source {
        match self {
            Self::Zeros(Zeros { equations, .. }) | Self::Image(Image { equations: Some(equations), .. }) => {
                Source::Equations(equations.clone())
            }
            Self::Image(image) => Source::Image(image.map.clone()),
        }
    }

    /// Polynomials whose product has the zeros of [`Self::equation`].
    pub fn factors(&self, field: &RealField) -> Vec<MPoly> {
        match self {
            Self::Zeros(Zeros { factors, .. }) if !factors.is_empty() => factors.clone(),
            _ => vec![self.equation(field)],
        }
    }

    /// The equation of the carrier of a plane part, over a field that holds its own.
    pub fn equation(&self, field: &RealField) -> MPoly {
        let equation = match self.carrier() {
            Source::Equations(mut equations) => equations.swap_remove(0),
            Source::Image(map) => map.equation(),
        };
        field.lift(&equation, &self.field())
    }
}

/// The parts of a union, with a constant image as its point, and images that plainly lie on one curve as one.
struct Kinds {
    images: Vec<Image>,
    zeros: Vec<Zeros>,
}

impl Kinds {
    fn of(parts: &[Part]) -> Self {
        let (mut zeros, mut images): (Vec<Zeros>, Vec<&Image>) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Part::Zeros(part) => zeros.push(part.clone()),
                Part::Image(image) if image.map.is_constant() => zeros.extend(image.to_point()),
                Part::Image(image) => images.push(image),
            }
        }
        Self { images: image::merged(images), zeros }
    }
}

/// The same union, as its [`Kinds`] have it.
pub fn tidied(parts: &[Part]) -> Vec<Part> {
    let Kinds { images, zeros } = Kinds::of(parts);
    images.into_iter().map(Part::Image).chain(zeros.into_iter().map(Part::Zeros)).collect()
}

/// The sweep of the union of the parts.
pub fn sweep(dimension: usize, parts: &[Part]) -> Sweep {
    let Kinds { images, zeros } = Kinds::of(parts);
    let images = Arc::new(images);
    if zeros.is_empty() && images.iter().all(|image| image.is_birational) {
        let pieces: Vec<Piece> = images.iter().map(Image::piece).collect();
        if let Some(swept) = parametric::sweep(&pieces, Method::of(&pieces)) {
            return judged(swept, &images);
        }
    }
    // The overlay would find only the real branches of these.
    if images.iter().any(|image| image.is_whole() && image.has_conjugates() && may_have_isolated_points(image)) {
        refuse("a space curve with irrational numbers and isolated points joins such a union only with a range");
    }
    overlaid(dimension, &Guarded::new(dimension, images, zeros))
}

fn may_have_isolated_points(image: &Image) -> bool {
    let is_isolated = |event: &Event| event.visits.first().is_some_and(|visit| !visit.is_real);
    parametric::sweep(&[image.piece()], Method::Equations)
        .is_none_or(|swept| swept.assembly.events.iter().any(is_isolated))
}

/// Sweeps all the carriers together, and keeps what the parts hold.
fn overlaid(dimension: usize, guarded: &Guarded) -> Sweep {
    let parts = &guarded.parts;
    let is_plain =
        |part: &Part| matches!(part, Part::Zeros(zeros) if zeros.standing == Standing::Typed && zeros.is_plain());
    if parts.iter().all(is_plain) {
        return carrier::sweep(dimension, parts, &Part::common_field(dimension, parts), |_| true);
    }
    // Each round passes over one more frame, and the frames are a bounded search.
    let mut unclear: Vec<Frame> = Vec::new();
    loop {
        let overlay = Overlay::new(guarded, &[], |frame| unclear.iter().all(|tried| tried.rows[0] != frame.rows[0]));
        match verdict::finish(&overlay) {
            Ok(sweep) => return sweep,
            Err(verdict::Unclear) => unclear.push(overlay.sweep.frame),
        }
    }
}

/// Finishes a sweep by parameters, which holds nothing that is to be left out.
fn judged(Swept { mut sweep, assembly, events }: Swept, images: &Arc<Vec<Image>>) -> Sweep {
    let verdicts = progress::map("classifying the events", &assembly.events, |event| {
        if event.is_asymptote() { None } else { judge::judge_places(images, &event.visits) }
    });
    let missing = progress::map("testing the ends", &assembly.events, |event| {
        !event.is_asymptote() && event.visits.iter().all(|visit| images[visit.piece].leaves_out(visit))
    });
    for (column, events) in sweep.columns.iter_mut().zip(events) {
        for (site, event) in column.sites.iter_mut().zip(events) {
            site.singular = event.and_then(|event| verdicts[event].clone());
            site.is_missing = event.is_some_and(|event| missing[event]);
        }
    }
    let standing = |event: &Event| event.visits.iter().map(|visit| images[visit.piece].standing_of_visit(visit)).max();
    let tally = Tally {
        strands: assembly.arcs.iter().map(|arc| images[arc.interval.piece].standing_of_arc(arc)).collect(),
        isolated: assembly.events.iter().filter(|event| event.is_lone()).filter_map(standing).collect(),
        missing: missing.iter().filter(|&&is_missing| is_missing).count(),
    };
    Sweep { notes: tally.notes(), ..sweep }
}
