//! What the viewer is given: frames of an exploration, and a page that holds them all.

use curvetop_core::{Picture, Rational};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};

use super::{Output, captions, escaped, noted, plot_notes};
use crate::session::exploration::{Exploration, FINE_STEPS, View, Window};
use crate::session::fault::Fallible;
use crate::session::slider::{Slider, Stop};

/// An anywidget module, which also exports `mount`.
pub const VIEWER: &str = include_str!("viewer.js");

/// The most steps of a slider in a page, by the number of sliders. Each combination is a frame.
const PAGE_STEPS: [u32; 6] = [60, 12, 5, 3, 2, 2];

/// Up to so many marked points, a page has their exact coordinates.
const MOST_EXACT_MARKS: usize = 12;

/// A frame that the viewer asks for.
#[derive(Serialize, Deserialize)]
pub struct Wish {
    pub stops: Vec<Stop>,
    /// That of the frame which it shows, as fractions.
    pub window: Vec<[String; 2]>,
    /// The new centre, and the new half-sides, in units of the old half-sides.
    pub shift: Vec<f64>,
    pub scale: f64,
    /// Whether the marked points are to have exact coordinates.
    pub exact: bool,
}

impl Wish {
    fn moved_window(&self) -> Fallible<Window> {
        let finite = |value: f64| Rational::from_f64(value).ok_or("the move is not finite");
        let side = |([low, high], &shift): (&[String; 2], &f64)| {
            let (low, high): (Rational, Rational) = (low.parse()?, high.parse()?);
            if shift == 0.0 && self.scale == 1.0 {
                return Ok((low, high));
            }
            let half = (high - &low) / 2u32;
            let (centre, half) = (low + &half + finite(shift)? * &half, half * finite(self.scale)?);
            // Rounding to a millionth of the window keeps the numbers short.
            let unit = half.numer().significant_bits() as i32 - half.denom().significant_bits() as i32 - 20;
            let [centre, half] = [centre, half].map(|value| (value >> unit).round() << unit);
            Ok((centre.clone() - &half, centre + half))
        };
        self.window.iter().zip(&self.shift).map(side).collect()
    }

    pub fn frame(&self, exploration: &Exploration) -> Fallible<Json> {
        frame(&exploration.view(&self.stops)?, &self.moved_window()?, self.exact)
    }
}

fn frame(view: &View, window: &Window, is_exact: bool) -> Fallible<Json> {
    let mut frame: Json = serde_json::from_str(&view.within(window).scene(is_exact)?)?;
    (frame["caption"], frame["exact"]) = (captions(&view.figures)?.into(), is_exact.into());
    Ok(frame)
}

/// What the viewer starts from.
pub fn setup(exploration: &Exploration) -> Fallible<Json> {
    setup_with(exploration, &exploration.sliders(FINE_STEPS))
}

fn setup_with(exploration: &Exploration, sliders: &[Slider]) -> Fallible<Json> {
    let frame = frame(&exploration.view(&Exploration::start(sliders))?, exploration.window()?, false)?;
    Ok(json!({"sliders": sliders, "home": frame["window"], "frame": frame}))
}

/// The notes, and then the first frame, for those who have no viewer.
pub fn still(exploration: &Exploration) -> Fallible<Vec<Output>> {
    let (sliders, window) = (exploration.sliders(FINE_STEPS), exploration.window()?);
    let view = exploration.view(&Exploration::start(&sliders))?;
    let settings: Vec<String> =
        sliders.iter().map(|own| format!("{} = {}", own.name, own.stops[own.start].label)).collect();
    let text = if settings.is_empty() {
        captions(&view.figures)?
    } else {
        format!("{}: {}", settings.join(", "), captions(&view.figures)?)
    };
    let (plot, mut notes) = (view.within(window).caption(&text), exploration.notes());
    notes.extend(plot_notes(&view.figures)?);
    Ok(noted(&notes).chain([Output::Picture(text, Box::new(move || plot.draw()))]).collect())
}

/// Every choice of a stop on each slider, by their indices.
fn settings(sliders: &[Slider]) -> Vec<Vec<usize>> {
    sliders.iter().fold(vec![Vec::new()], |chosen, slider| {
        chosen
            .iter()
            .flat_map(|before| (0..slider.stops.len()).map(move |index| [&before[..], &[index]].concat()))
            .collect()
    })
}

/// A page with every frame of an exploration.
pub fn page(exploration: &Exploration) -> Fallible<String> {
    let steps = PAGE_STEPS[exploration.letter_count().saturating_sub(1)];
    let (sliders, window, mut frames) = (exploration.sliders(steps), exploration.window()?, Map::new());
    for indices in settings(&sliders) {
        let stops: Vec<Stop> =
            sliders.iter().zip(&indices).map(|(slider, &index)| slider.stops[index].clone()).collect();
        let drawn = exploration.view(&stops).and_then(|view| {
            let rough = frame(&view, window, false)?;
            let count = rough["marks"].as_array().map_or(0, Vec::len);
            if (1..=MOST_EXACT_MARKS).contains(&count) { frame(&view, window, true) } else { Ok(rough) }
        });
        let reply = drawn.map_or_else(|fault| json!({"error": fault.message()}), |frame| json!({"frame": frame}));
        frames.insert(indices.iter().map(usize::to_string).collect::<Vec<_>>().join(","), reply);
    }
    let mut setup = setup_with(exploration, &sliders)?;
    setup["frames"] = frames.into();
    Ok(document(&setup))
}

/// A page with a picture that is no plot.
pub fn still_page(picture: &Picture) -> String {
    let size = picture.size();
    let plane = json!({"svg": picture.svg(), "size": size, "area": [[0, 0], size]});
    let frame = json!({"plane": plane, "window": [], "lines": [], "marks": [], "caption": "", "exact": true});
    document(&json!({"sliders": [], "home": [], "frame": frame, "frames": {"": {"frame": frame}}}))
}

fn document(setup: &Json) -> String {
    // No text in the data can end its element.
    let data = setup.to_string().replace('<', "\\u003c");
    let title =
        setup["frame"]["caption"].as_str().filter(|caption| !caption.is_empty()).unwrap_or("A picture of a curve");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width\">\n<title>{}</title>\n\
        <body style=\"font-family: sans-serif\">\n<main></main>\n\
        <script type=\"application/json\" id=\"setup\">{data}</script>\n<script type=\"module\">\n{VIEWER}\n\
        mount(document.querySelector(\"main\"), JSON.parse(document.getElementById(\"setup\").textContent), null);\n\
        </script>\n</body>\n</html>\n",
        escaped(title)
    )
}
