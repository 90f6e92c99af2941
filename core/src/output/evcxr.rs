//! How results show themselves in a Rust notebook. The evcxr kernel calls these methods by name and
//! reads what they print, which is the only output that this crate makes.

use crate::{Curve, Knot, Picture, Result, Topology};

fn show(picture: Result<Picture>) {
    match picture {
        Ok(picture) => println!("EVCXR_BEGIN_CONTENT image/svg+xml\n{}EVCXR_END_CONTENT", picture.svg()),
        Err(error) => println!("EVCXR_BEGIN_CONTENT text/plain\n{error}\nEVCXR_END_CONTENT"),
    }
}

impl Picture {
    /// Shows the picture under evcxr.
    pub fn evcxr_display(&self) {
        show(Ok(self.clone()));
    }
}

impl Topology {
    /// Shows [`Self::picture`] under evcxr.
    pub fn evcxr_display(&self) {
        show(self.picture());
    }
}

impl Curve {
    /// Shows the picture of the topology under evcxr.
    pub fn evcxr_display(&self) {
        show(self.topology().and_then(|topology| topology.picture()));
    }
}

impl Knot {
    /// Shows the diagram under evcxr.
    pub fn evcxr_display(&self) {
        show(Ok(self.picture()));
    }
}
