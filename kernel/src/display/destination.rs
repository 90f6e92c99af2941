//! Where a file is written, and what may be replaced there.

use std::path::{Path, PathBuf};

/// How every TikZ picture of every release begins and ends.
const TIKZ_START: &str = "\\begin{tikzpicture}[x=0.75bp, y=-0.75bp, line cap=round, line join=round]";
const TIKZ_END: &str = "\\end{tikzpicture}";

/// With the home directory for a first `~/`.
pub fn expanded(path: &str) -> Result<PathBuf, String> {
    let Some(rest) = path.strip_prefix("~/") else { return Ok(path.into()) };
    let home = std::env::home_dir().ok_or_else(|| format!("cannot write \"{path}\": there is no home directory"))?;
    Ok(home.join(rest.trim_start_matches('/')))
}

/// Whether a `.tex` file is there that holds something other than one of curvetop's pictures. It may be a paper.
pub fn holds_other_tex(path: &Path) -> std::io::Result<bool> {
    if !path.is_file() {
        return Ok(false);
    }
    let bytes = std::fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    let text = text.trim();
    let is_picture = text.starts_with(TIKZ_START) && text.split_once(TIKZ_END).is_some_and(|(_, rest)| rest.is_empty());
    Ok(!text.is_empty() && !is_picture)
}
