//! What belongs to a curve.
//!
//! A curve is a union of parts, and each part is three things: an algebraic *carrier*, *guards*, and
//! an exact *test* whose answer changes only at the guards. The carriers are swept with an event at
//! every guard, the strands and sites that pass a test are kept, and each point is then judged by
//! the branches that are left.
//!
//! A [`Zeros`] has its guards and test on the points themselves, and an [`Image`] on the places of
//! its parameter curve. Images alone are swept there; anything else goes through [`overlay`].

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
pub use image::{Image, Parameter};
use judge::Whole;
pub use judge::are_parallel;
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
        let own = match self.carrier() {
            Source::Equations(mut equations) => equations.swap_remove(0),
            Source::Image(map) => map.equation(),
        };
        field.lift(&own, &self.field())
    }
}

/// The same union, with a constant image as its point, and images that plainly lie on one curve as one.
pub fn tidied(parts: &[Part]) -> Vec<Part> {
    let (images, zeros) = by_kind(parts);
    images.into_iter().map(Part::Image).chain(zeros.into_iter().map(Part::Zeros)).collect()
}

fn by_kind(parts: &[Part]) -> (Vec<Image>, Vec<Zeros>) {
    let (mut zeros, mut images): (Vec<Zeros>, Vec<&Image>) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Zeros(own) => zeros.push(own.clone()),
            Part::Image(image) if image.map.is_constant() => zeros.extend(image.to_point()),
            Part::Image(image) => images.push(image),
        }
    }
    (image::merged(images), zeros)
}

/// The sweep of the union of the parts.
pub fn sweep(dimension: usize, parts: &[Part]) -> Sweep {
    let (images, zeros) = by_kind(parts);
    let images = Arc::new(images);
    if zeros.is_empty() && images.iter().all(|image| image.is_birational) {
        let pieces: Vec<Piece> = images.iter().map(Image::piece).collect();
        if let Some(swept) = parametric::sweep(&pieces, Method::of(&pieces)) {
            return judged(swept, &images);
        }
    }
    // The overlay would find only the real branches of these.
    for image in images.iter().filter(|image| image.is_whole() && image.has_conjugates()) {
        let is_lone = |event: &Event| event.visits.first().is_some_and(|visit| !visit.is_real);
        if parametric::sweep(&[image.piece()], Method::Equations)
            .is_none_or(|own| own.assembly.events.iter().any(is_lone))
        {
            refuse("a space curve with irrational numbers and isolated points joins such a union only with a range");
        }
    }
    overlay::sweep(dimension, images, zeros)
}

/// Finishes a sweep by parameters, which holds nothing that is to be left out.
fn judged(Swept { mut sweep, assembly, events }: Swept, images: &Arc<Vec<Image>>) -> Sweep {
    let verdicts = progress::map("classifying the events", &assembly.events, |event| {
        let (whole, cut): (Vec<_>, Vec<_>) =
            event.visits.iter().cloned().partition(|visit| images[visit.piece].is_whole());
        if event.visits.is_empty() { None } else { judge::judge(images, cut, Whole::of_places(whole)) }
    });
    let missing = progress::map("testing the ends", &assembly.events, |event| {
        !event.visits.is_empty() && event.visits.iter().all(|visit| images[visit.piece].leaves_out(visit))
    });
    for (column, events) in sweep.columns.iter_mut().zip(events) {
        for (site, event) in column.sites.iter_mut().zip(events) {
            site.singular = event.and_then(|event| verdicts[event].clone());
            site.is_missing = event.is_some_and(|event| missing[event]);
        }
    }
    let lone = assembly.events.iter().filter(|event| event.is_lone());
    let tally = Tally {
        strands: assembly.arcs.iter().map(|arc| images[arc.interval.piece].standing_of_arc(arc)).collect(),
        isolated: lone
            .filter_map(|event| event.visits.iter().map(|visit| images[visit.piece].standing_of_visit(visit)).max())
            .collect(),
        missing: missing.iter().filter(|&&is_missing| is_missing).count(),
    };
    Sweep { notes: tally.notes(), ..sweep }
}
