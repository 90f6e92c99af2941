//! What a strand is a stretch of, and points on that which are found only when they are wanted.

use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Point;
use crate::algebra::lazy::once;
use crate::algebra::number::Number;
use crate::flint::Ball;

/// The graph of a continuous function of x on an open interval, which is its *reach*.
pub trait Course: Send + Sync {
    /// The point over an x within its reach.
    fn point(&self, x: &Number) -> Point;

    /// Encloses the point over an exact x within its reach, the more narrowly the higher the precision of x.
    fn enclose(&self, x: &Ball) -> Vec<Ball> {
        self.point(&x.centre().into()).iter().map(|c| c.ball(x.precision())).collect()
    }

    /// If it has a parameter that gives points more cheaply than x does.
    fn parametrized(&self) -> Option<&dyn Parametrized> {
        None
    }
}

pub trait Parametrized {
    /// For the part between two x within its reach; `None` is its own end.
    fn sampler(&self, clips: [Option<&Number>; 2]) -> Sampler<'_>;
}

/// Encloses a point at some share of the way from left to right, or asks for a higher precision. The
/// share is 0 or 1 only at a clipped end.
pub type Sampler<'a> = Box<dyn Fn(f64, u32) -> Option<Vec<Ball>> + Send + Sync + 'a>;

/// A point of the curve. Most of those where a strand just passes are never looked at.
#[derive(Clone)]
pub struct Position {
    point: OnceLock<Point>,
    source: Option<(Arc<dyn Course>, Number)>,
}

impl Position {
    pub fn on(course: &Arc<dyn Course>, x: &Number) -> Self {
        Self { point: OnceLock::new(), source: Some((course.clone(), x.clone())) }
    }
}

impl From<Point> for Position {
    fn from(point: Point) -> Self {
        Self { point: point.into(), source: None }
    }
}

impl Deref for Position {
    type Target = Point;
    fn deref(&self) -> &Point {
        once(&self.point, || {
            let (course, x) = self.source.as_ref().expect("a position is known or has a source");
            course.point(x)
        })
    }
}

/// The points of a strip's strands over any x inside it, from the bottom up.
pub type Trace = dyn Fn(usize, &Number) -> Vec<Point> + Send + Sync;

/// How many sections of one strip are remembered.
const RECENT: usize = 64;

/// A strip whose strands are found all at once.
pub struct Sections {
    trace: Arc<Trace>,
    strip: usize,
    recent: Mutex<VecDeque<Section>>,
}

struct Section {
    x: Number,
    points: Arc<Vec<Point>>,
}

impl Sections {
    pub fn new(trace: &Arc<Trace>, strip: usize) -> Arc<Self> {
        Arc::new(Self { trace: trace.clone(), strip, recent: Mutex::default() })
    }

    fn over(&self, x: &Number) -> Arc<Vec<Point>> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let is_at_x = |section: &&Section| section.x.is(x) || (x.exact().is_some() && section.x.exact() == x.exact());
        if let Some(section) = recent().iter().find(is_at_x) {
            return section.points.clone();
        }
        let points = Arc::new((self.trace)(self.strip, x));
        let mut recent = recent();
        recent.truncate(RECENT - 1);
        recent.push_front(Section { x: x.clone(), points: points.clone() });
        points
    }
}

/// One strand of such a strip.
pub struct Layer {
    pub sections: Arc<Sections>,
    pub index: usize,
}

impl Course for Layer {
    fn point(&self, x: &Number) -> Point {
        self.sections.over(x)[self.index].clone()
    }
}
