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
mod image;
mod judge;
mod overlay;
pub mod range;
mod standing;
mod verdict;
mod zeros;

use std::sync::Arc;

use crate::flint::MPoly;
use crate::parametric::{self, Piece, Swept};
use crate::progress;
use crate::space::shadow::Source;
use crate::sweep::Sweep;
pub use image::Image;
use judge::Whole;
pub use standing::Standing;
use standing::Tally;
pub use zeros::{Filter, Zeros};

#[derive(Clone)]
pub enum Part {
    Zeros(Zeros),
    Image(Image),
}

impl Part {
    /// All the zeros of one equation in the plane, or of several without a common factor in space.
    pub fn whole(equations: Vec<MPoly>) -> Self {
        Self::Zeros(Zeros { equations, standing: Standing::Typed, filter: Filter::None })
    }

    pub fn image(&self) -> Option<&Image> {
        if let Self::Image(image) = self { Some(image) } else { None }
    }

    /// The image of a birational map.
    pub fn birational(&self) -> Option<&Image> {
        self.image().filter(|image| image.is_birational())
    }

    /// Whether it has all the branches of its carrier, real and complex.
    pub fn is_whole(&self) -> bool {
        match self {
            Self::Zeros(zeros) => !matches!(zeros.filter, Filter::Test { .. }),
            Self::Image(image) => image.is_whole(),
        }
    }

    pub fn carrier(&self) -> Source {
        match self {
            Self::Zeros(Zeros { equations, .. }) | Self::Image(Image { equations: Some(equations), .. }) => {
                Source::Equations(equations.clone())
            }
            Self::Image(image) => Source::Image(image.map.clone()),
        }
    }

    /// The equation of the carrier of a plane part.
    pub fn equation(&self) -> MPoly {
        match self.carrier() {
            Source::Equations(mut equations) => equations.swap_remove(0),
            Source::Image(map) => map.equation(),
        }
    }
}

/// The sweep of the union of the parts.
pub fn sweep(dimension: usize, parts: &[Part]) -> Sweep {
    let (mut zeros, mut images): (Vec<Zeros>, Vec<&Image>) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Zeros(own) => zeros.push(own.clone()),
            Part::Image(image) if image.map.is_constant() => zeros.extend(image.to_point()),
            Part::Image(image) => images.push(image),
        }
    }
    let images = Arc::new(image::merged(images));
    if zeros.is_empty() && images.iter().all(Image::is_birational) {
        let pieces: Vec<Piece> = images.iter().map(Image::piece).collect();
        if let Some(swept) = parametric::sweep(&pieces) {
            return judged(swept, &images);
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
    for (column, events) in sweep.columns.iter_mut().zip(events) {
        for (site, event) in column.sites.iter_mut().zip(events) {
            site.singular = event.and_then(|event| verdicts[event].clone());
        }
    }
    let lone = assembly.events.iter().filter(|event| event.visits.iter().all(|visit| visit.departures.is_empty()));
    let tally = Tally {
        strands: assembly.arcs.iter().map(|arc| images[arc.interval.piece].standing_of_arc(arc)).collect(),
        isolated: lone
            .filter_map(|event| event.visits.iter().map(|visit| images[visit.piece].standing_of_visit(visit)).max())
            .collect(),
        missing: 0,
    };
    Sweep { notes: tally.notes(), is_by_parameter: true, ..sweep }
}
