//! Builds the web page: compiles the crate above this one to WebAssembly, and puts it into one HTML file
//! with the page's scripts and styles.
//!
//! In `page/index.html`, `{{ PATH }}` stands for the file at that path from the top of the repository.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";

fn main() -> Result<()> {
    let web = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no folder above")?;
    let root = web.ancestors().nth(2).context("no repository above")?;
    let out = env::args_os().nth(1).map_or("cellbar.html".into(), PathBuf::from);

    compile(web)?;
    bind(web)?;
    let page = assemble(&read(&web.join("page/index.html"))?, root)?;
    fs::write(&out, &page).with_context(|| format!("cannot write {}", out.display()))?;
    println!("Open {} in a browser. It has {:.1} MB.", out.display(), page.len() as f64 / 1e6);
    Ok(())
}

fn compile(web: &Path) -> Result<()> {
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--package", "cellbar-web"])
        .args(["--target", TARGET, "--target-dir", "target"])
        .current_dir(web)
        .status()
        .context("cannot run cargo")?;
    ensure!(
        status.success(),
        "the WebAssembly module was not built. If the target is missing, run `rustup target add {TARGET}`"
    );
    Ok(())
}

/// Writes the module's JavaScript side, and the module itself as text, into `target/bound`.
fn bind(web: &Path) -> Result<()> {
    let bound = web.join("target/bound");
    Bindgen::new()
        .input_path(web.join(format!("target/{TARGET}/release/cellbar_web.wasm")))
        .no_modules(true)?
        .typescript(true)
        .remove_name_section(true)
        .generate(&bound)?;
    let mut packed = GzEncoder::new(Vec::new(), Compression::default());
    packed.write_all(&fs::read(bound.join("cellbar_web_bg.wasm"))?)?;
    Ok(fs::write(bound.join("module.txt"), BASE64_STANDARD.encode(packed.finish()?))?)
}

fn assemble(template: &str, root: &Path) -> Result<String> {
    let mut pieces = template.split("{{ ");
    let mut page = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (path, rest) = piece.split_once(" }}").context("a `{{` is not closed")?;
        let text = read(&root.join(path))?;
        ensure!(!text.contains("</script"), "{path} would end its element early");
        // Modules that stand in one element share its scope, so their imports fall away.
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("import ")).collect();
        page += &lines.join("\n");
        page += rest;
    }
    Ok(page)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
