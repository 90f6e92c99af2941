//! A picture that depends on the values of some letters.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use curvetop_core::{Change, Curve, Family, Figure, Plot, Rational, Term, Var};

use super::fault::Fallible;
use super::locus::{Locus, overlay, topology};
use super::slider::{Letter, Slider, Stop};
use super::variables::PARAMETER;

/// The steps of a slider whose frames are computed on demand.
pub const FINE_STEPS: u32 = 200;

/// Past this degree the critical values take too long to wait for.
const HIGHEST_MARKED_DEGREE: usize = 8;

/// Only for a graph up to this size are other frames looked at to choose the window.
const MOST_SURVEYED_VERTICES: usize = 200;

/// The least and greatest value on each axis.
pub type Window = Vec<(Rational, Rational)>;

/// What was asked to be drawn, with its letters still free. A value holds it, so it is known here only by what it gives.
pub trait Call {
    /// With a value for each letter.
    fn view(&self, sliders: Vec<(String, Term)>) -> Fallible<View>;

    /// Its one equation in x and y, with the variable of a family for the letter.
    fn family_locus(&self, letter: &str) -> Option<Rc<Locus>>;

    /// Whether it gives the range of an axis.
    fn has_window(&self) -> bool;
}

enum Source {
    Call(Box<dyn Call>),
    /// The exploration's own.
    Family,
    Still(Box<View>),
}

/// What one setting of the sliders shows.
#[derive(Clone)]
pub struct View {
    pub plot: Plot,
    pub figures: Vec<Figure>,
}

pub struct Exploration {
    source: Source,
    letters: Vec<Letter>,
    /// With one letter: its family, or why there is none.
    family: OnceCell<Result<Family, String>>,
    /// So that panning and zooming prove nothing again.
    last: RefCell<Option<(Vec<Stop>, View)>>,
    window: OnceCell<Window>,
}

impl View {
    fn of(curve: Option<Curve>) -> Fallible<Self> {
        let figures = vec![Figure::Curve(curve.ok_or("at this value the equation holds on a whole area")?)];
        Ok(Self { plot: overlay(&figures, &[])?, figures })
    }

    fn vertices(&self) -> Fallible<usize> {
        self.figures.iter().map(|figure| Ok(topology(figure)?.vertices().len())).sum()
    }

    pub fn within(&self, window: &Window) -> Plot {
        let ranges = window.iter().cloned().enumerate();
        ranges.fold(self.plot.clone(), |plot, (axis, (low, high))| plot.range(axis, low, high))
    }
}

impl Exploration {
    fn new(source: Source, letters: Vec<Letter>) -> Self {
        Self { source, letters, family: OnceCell::new(), last: RefCell::new(None), window: OnceCell::new() }
    }

    pub fn of_call(call: impl Call + 'static, letters: Vec<Letter>) -> Self {
        Self::new(Source::Call(Box::new(call)), letters)
    }

    pub fn of_family(family: &Family, name: &str) -> Self {
        let letters = vec![Letter { name: name.to_owned(), range: None }];
        Self { family: Ok(family.clone()).into(), ..Self::new(Source::Family, letters) }
    }

    pub fn of_view(view: View) -> Self {
        Self::new(Source::Still(Box::new(view)), Vec::new())
    }

    fn family(&self) -> Option<&Result<Family, String>> {
        let [letter] = &self.letters[..] else { return None };
        Some(self.family.get_or_init(|| {
            let Source::Call(call) = &self.source else { unreachable!("a family was given, or there is no letter") };
            let unfit = || "they are found only for one equation in x and y".to_owned();
            let locus = call.family_locus(&letter.name).ok_or_else(unfit)?;
            let degree = |term: &Term| term.to_expr().map_or(0, |f| f.degree_in(Var::X).max(f.degree_in(Var::Y)));
            if locus.conditions.iter().any(|own| degree(own.term()) > HIGHEST_MARKED_DEGREE) {
                return Err(format!("past degree {HIGHEST_MARKED_DEGREE} they may take long; family finds them"));
            }
            Family::of(&locus.conditions, PARAMETER, &letter.name).map_err(|_| unfit())
        }))
    }

    pub fn changes(&self) -> &[Change] {
        self.family().and_then(|family| family.as_ref().ok()).map_or(&[], |family| &family.changes)
    }

    pub fn notes(&self) -> Vec<String> {
        let reason = self.family().and_then(|family| family.as_ref().err());
        reason.map(|reason| format!("No critical values are marked: {reason}.")).into_iter().collect()
    }

    pub fn letter_count(&self) -> usize {
        self.letters.len()
    }

    pub fn sliders(&self, steps: u32) -> Vec<Slider> {
        self.letters.iter().map(|letter| Slider::new(letter, self.changes(), steps)).collect()
    }

    /// Where the sliders start.
    pub fn start(sliders: &[Slider]) -> Vec<Stop> {
        sliders.iter().map(|slider| slider.stops[slider.start].clone()).collect()
    }

    /// With a stop for each letter.
    pub fn view(&self, stops: &[Stop]) -> Fallible<View> {
        if let Some((_, view)) = self.last.borrow().as_ref().filter(|(known, _)| known == stops) {
            return Ok(view.clone());
        }
        let values: Vec<Rational> = stops.iter().map(|stop| stop.value.parse()).collect::<Result<_, _>>()?;
        let family =
            || self.family().and_then(|family| family.as_ref().ok()).ok_or("this slider has no critical values");
        let is_irrational = |index: &usize| self.changes().get(*index).is_some_and(|change| change.curve.is_none());
        let view = match (&self.source, stops.first().and_then(|stop| stop.change).filter(is_irrational)) {
            (_, Some(index)) => View::of(family()?.curve_at_change(index)?)?,
            (Source::Family, None) => View::of(family()?.curve_at(&values[0])?)?,
            (Source::Still(view), None) => (**view).clone(),
            (Source::Call(call), None) => {
                let sliders =
                    self.letters.iter().zip(values).map(|(letter, value)| (letter.name.clone(), value.into()));
                call.view(sliders.collect())?
            }
        };
        self.last.replace(Some((stops.to_vec(), view.clone())));
        Ok(view)
    }

    fn has_own_window(&self) -> bool {
        match &self.source {
            Source::Call(call) => call.has_window(),
            Source::Family => false,
            Source::Still(_) => true,
        }
    }

    /// It stays put as the sliders move, so it holds what several frames show.
    pub fn window(&self) -> Fallible<&Window> {
        if let Some(window) = self.window.get() {
            return Ok(window);
        }
        let sliders = self.sliders(FINE_STEPS);
        let (start, is_given) = (Self::start(&sliders), self.has_own_window());
        let first = self.view(&start)?;
        let mut windows = vec![first.plot.window()?];
        if !is_given && first.vertices()? <= MOST_SURVEYED_VERTICES {
            for (index, slider) in sliders.iter().enumerate() {
                let places: &[f64] = if sliders.len() == 1 { &[0.02, 0.26, 0.51, 0.74, 0.98] } else { &[0.26, 0.74] };
                for &at in places {
                    let mut stops = start.clone();
                    stops[index] = Stop { change: None, ..slider.stops[slider.nearest(at)].clone() };
                    let view = self.view(&stops).ok().filter(|view| view.vertices().is_ok_and(|count| count > 0));
                    windows.extend(view.and_then(|view| view.plot.window().ok()));
                }
            }
        }
        self.last.replace(Some((start, first)));
        Ok(self.window.get_or_init(|| if is_given { windows.remove(0) } else { common_window(windows) }))
    }
}

/// The box around the first window, and those others that are not far larger than most.
fn common_window(windows: Vec<Window>) -> Window {
    let longest =
        |window: &Window| window.iter().map(|(low, high)| Rational::from(high - low)).max().unwrap_or_default();
    let mut sizes: Vec<Rational> = windows.iter().map(longest).collect();
    sizes.sort();
    let (limit, dimension) = (sizes[sizes.len() / 2].clone() * 2u32, windows[0].len());
    let mut hull = windows[0].clone();
    for window in windows.iter().filter(|window| longest(window) <= limit && window.len() == dimension) {
        for ((low, high), (from, to)) in hull.iter_mut().zip(window) {
            (*low, *high) = (from.min(low).clone(), to.max(high).clone());
        }
    }
    // Unless the axes have scales of their own, there is room to move in.
    let least = longest(&hull) * 3u32 / 4u32;
    for (low, high) in hull.iter_mut().filter(|(low, high)| dimension == 2 && Rational::from(high - low) * 4u32 > least)
    {
        let more = ((least.clone() - &*high + &*low) / 2u32).max(Rational::new());
        (*low, *high) = (low.clone() - &more, more + &*high);
    }
    hull
}
