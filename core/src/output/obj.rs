//! A curve as Wavefront OBJ.

use crate::computation::error::Result;
use crate::picture::polylines;
use crate::topology::Topology;

impl Topology {
    /// The smooth curve as polylines and points in the OBJ format, cut off at the picture's box.
    pub fn to_obj(&self) -> Result<String> {
        let (mut text, mut count) = ("# curvetop\n".to_owned(), 0);
        for line in polylines(self)? {
            line.iter().for_each(|[x, y, z]| text += &format!("v {x:.9e} {y:.9e} {z:.9e}\n"));
            let indices: Vec<String> = (count + 1..=count + line.len()).map(|index| index.to_string()).collect();
            text += &format!("{} {}\n", if line.len() == 1 { "p" } else { "l" }, indices.join(" "));
            count += line.len();
        }
        Ok(text)
    }
}
