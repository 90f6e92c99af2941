//! Registering the kernel, the language server and what goes with them. The files are those of the wheel, with this
//! program's own path put in.

use std::env;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::Value;

/// A file of the wheel.
struct Shipped {
    /// Below Jupyter's directory for data, or for configuration.
    path: &'static str,
    bytes: &'static [u8],
}

macro_rules! shipped {
    ($root:literal, $path:literal) => {
        Shipped { path: $path, bytes: include_bytes!(concat!("../../data/data/", $root, "/jupyter/", $path)) }
    };
}

const KERNEL: Shipped = shipped!("share", "kernels/curvetop/kernel.json");
const SERVER: Shipped = shipped!("etc", "jupyter_server_config.d/curvetop.json");

/// The data that does not name the program.
const COPIED: [Shipped; 7] = [
    shipped!("share", "kernels/curvetop/logo-32x32.png"),
    shipped!("share", "kernels/curvetop/logo-64x64.png"),
    shipped!("share", "kernels/curvetop/logo-svg.svg"),
    shipped!("share", "labextensions/curvetop/package.json"),
    shipped!("share", "labextensions/curvetop/static/file-type.js"),
    shipped!("share", "nbconvert/templates/curvetop/conf.json"),
    shipped!("share", "nbconvert/templates/curvetop/index.tex.j2"),
];

#[derive(Args)]
#[group(multiple = false)]
pub struct Place {
    /// For this user (the default)
    #[arg(long)]
    user: bool,
    /// For the active Python environment
    #[arg(long)]
    sys_prefix: bool,
    /// Under DIR/share/jupyter and DIR/etc/jupyter
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn python_prefix() -> Result<PathBuf, String> {
    let asked = || {
        std::process::Command::new("python3")
            .args(["-c", "import sys; print(sys.prefix)"])
            .output()
            .ok()
            .filter(|output| output.status.success())
    };
    let found = variable("VIRTUAL_ENV")
        .or_else(|| variable("CONDA_PREFIX"))
        .or_else(|| Some(String::from_utf8(asked()?.stdout).ok()?.trim_end().into()));
    found.ok_or_else(|| "no Python environment was found; activate one, or give --prefix DIR".to_owned())
}

/// Jupyter's directories for data and for configuration.
fn directories(place: &Place) -> Result<(PathBuf, PathBuf), String> {
    if let Some(prefix) = if place.sys_prefix { Some(python_prefix()?) } else { place.prefix.clone() } {
        return Ok((prefix.join("share/jupyter"), prefix.join("etc/jupyter")));
    }
    let home = variable("HOME").ok_or("HOME is not set; give --prefix DIR")?;
    let usual = if cfg!(target_os = "macos") {
        home.join("Library/Jupyter")
    } else {
        variable("XDG_DATA_HOME").unwrap_or(home.join(".local/share")).join("jupyter")
    };
    Ok((variable("JUPYTER_DATA_DIR").unwrap_or(usual), variable("JUPYTER_CONFIG_DIR").unwrap_or(home.join(".jupyter"))))
}

pub fn install(place: &Place) -> Result<(), String> {
    let program = env::current_exe().map_err(|error| format!("cannot find this program's own path: {error}"))?;
    let (data, config) = directories(place)?;
    register(&data, &KERNEL, "/argv/0", &program)?;
    register(&config, &SERVER, "/LanguageServerManager/language_servers/curvetop/argv/0", &program)?;
    COPIED.iter().try_for_each(|file| write(&data.join(file.path), file.bytes))
}

/// Writes a document with the program at `pointer`. What the user added to an earlier one stays.
fn register(directory: &Path, file: &Shipped, pointer: &str, program: &Path) -> Result<(), String> {
    let path = directory.join(file.path);
    let mut document: Value = serde_json::from_slice(file.bytes).expect("a template is JSON");
    *document.pointer_mut(pointer).expect("a template names the program") = program.to_string_lossy().into();
    if let Some(earlier) = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
        keep_additions(&mut document, earlier);
    }
    write(&path, format!("{document:#}\n").as_bytes())
}

fn keep_additions(document: &mut Value, earlier: Value) {
    let (Value::Object(fields), Value::Object(earlier)) = (document, earlier) else { return };
    for (key, value) in earlier {
        match fields.get_mut(&key) {
            Some(own) => keep_additions(own, value),
            None => drop(fields.insert(key, value)),
        }
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(path, bytes));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}
