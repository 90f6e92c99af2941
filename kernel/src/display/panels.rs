//! The cases of a family side by side, in one window where that shows them.

use curvetop_core::{Curve, Picture, Plot, Rational, Result, Topology};

use crate::session::exploration::Window;

const COLUMNS: usize = 3;
/// A curve shares a window that is at most this many times as long as its own, on each axis.
const MOST_SHRINKING: u32 = 6;

pub struct Panel {
    pub title: String,
    pub curve: Curve,
}

pub fn picture(panels: &[Panel]) -> Result<Picture> {
    let topologies = panels.iter().map(|panel| panel.curve.topology()).collect::<Result<Vec<_>>>()?;
    let needs = topologies.iter().map(need).collect::<Result<Vec<_>>>()?;
    let sharing = sharing(&needs);
    let mut pictures = Vec::new();
    for (k, (panel, topology)) in panels.iter().zip(&topologies).enumerate() {
        let (mut plot, mut caption) = (Plot::new(topology).small().title(&panel.title), topology.caption()?);
        let own = || if let Need::Window(own) = &needs[k] { Ok(own.clone()) } else { plot.window() };
        let window = match &sharing {
            Some(shared) if shared.shows(&needs[k]) => shared.window.clone(),
            Some(_) => {
                caption += " (in a window of its own)";
                own()?
            }
            None => own()?,
        };
        for (axis, (from, to)) in framed(window).into_iter().enumerate() {
            plot = plot.range(axis, from, to);
        }
        pictures.push(plot.caption(&caption).draw()?);
    }
    Ok(Picture::grid(&pictures, COLUMNS))
}

/// What a window must hold to show a curve.
enum Need {
    Nothing,
    /// A lone point looks the same at any scale.
    Point(Vec<Rational>),
    Window(Window),
}

fn need(topology: &Topology) -> Result<Need> {
    Ok(match topology.vertices() {
        [] => Need::Nothing,
        [only] => Need::Point(only.point.clone()),
        _ => Need::Window(Plot::new(topology).window()?),
    })
}

fn side((low, high): &(Rational, Rational)) -> Rational {
    Rational::from(high - low)
}

/// A window for several curves.
#[derive(Clone)]
struct Shared {
    window: Window,
    /// The shortest side that one of them needs, on each axis.
    finest: Vec<Rational>,
}

impl Shared {
    fn of(window: &Window) -> Self {
        Self { window: window.clone(), finest: window.iter().map(side).collect() }
    }

    /// Widened for one more curve, unless that would make one of them too small.
    fn with(&self, need: &Need) -> Option<Self> {
        let mut wider = self.clone();
        for (axis, (range, finest)) in wider.window.iter_mut().zip(&mut wider.finest).enumerate() {
            let (low, high) = match need {
                Need::Nothing => continue,
                Need::Point(point) => {
                    let margin = finest.clone() / 16u32;
                    (point[axis].clone() - &margin, margin + &point[axis])
                }
                Need::Window(own) => {
                    *finest = side(&own[axis]).min(finest.clone());
                    own[axis].clone()
                }
            };
            *range = (low.min(range.0.clone()), high.max(range.1.clone()));
            if side(range) > finest.clone() * MOST_SHRINKING {
                return None;
            }
        }
        Some(wider)
    }

    fn shows(&self, need: &Need) -> bool {
        let holds = |axis: usize, value: &Rational| self.window[axis].0 <= *value && *value <= self.window[axis].1;
        match need {
            Need::Nothing => true,
            Need::Point(point) => point.iter().enumerate().all(|(axis, value)| holds(axis, value)),
            Need::Window(_) => self.with(need).is_some_and(|wider| wider.window == self.window),
        }
    }
}

/// Of the windows that grow from that of one curve, the first that shows the most.
fn sharing(needs: &[Need]) -> Option<Shared> {
    let seeds = needs.iter().filter_map(|need| if let Need::Window(own) = need { Some(Shared::of(own)) } else { None });
    let grown = seeds.map(|seed| needs.iter().fold(seed, |shared, need| shared.with(need).unwrap_or(shared)));
    grown.min_by_key(|shared| needs.iter().filter(|need| !shared.shows(need)).count())
}

/// A plane window widened to 5 by 4, so that all frames have one size. One that is far from that stays as it is.
fn framed(mut window: Window) -> Window {
    let [across, up] = &window[..] else { return window };
    let (width, height) = (side(across), side(up));
    let wanted = [height.clone() * 5u32 / 4u32, width.clone() * 4u32 / 5u32];
    if width > height.clone() * 6u32 || height > width * 6u32 {
        return window;
    }
    for (range, wanted) in window.iter_mut().zip(wanted) {
        let margin = (wanted - side(range)).max(Rational::new()) / 2u32;
        range.0 -= &margin;
        range.1 += margin;
    }
    window
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_is_shared_unless_it_hides_a_case() {
        let square = |half: i32| Need::Window(vec![((-half).into(), half.into()); 2]);
        let point = |x: i32| Need::Point(vec![x.into(), 0.into()]);
        let needs = [square(1), Need::Nothing, point(0), square(100), square(300), point(9000)];
        let shared = sharing(&needs).unwrap();
        assert_eq!(shared.window[0], ((-300).into(), 300.into()));
        assert_eq!(needs.each_ref().map(|need| shared.shows(need)), [false, true, true, true, true, false]);
    }
}
