//! No circles: a layer uses only those before it, and no two files of a folder use each other, even
//! by way of others.

use crate::support::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const ENGINE: [&str; 13] = [
    "diagnostic",
    "linear",
    "quantity",
    "expression",
    "air",
    "uncertainty",
    "adjustment",
    "study",
    "plot",
    "report",
    "tools",
    "import",
    "session",
];
const PAGE: [&str; 8] = [
    "platform",
    "widgets",
    "app",
    "workspace",
    "form",
    "output",
    "tools",
    "shell",
];

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return files_in(path)
            .iter()
            .flat_map(|entry| rust_files(entry))
            .collect();
    }
    Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.is_file()))
}

/// Without its comments, which may point anywhere.
fn code_of(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    text.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect()
}

/// The words of every path that starts with `root`, also within `root{a, b::c}`.
fn names_after<'a>(code: &'a str, root: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for rest in code.split(root).skip(1) {
        let is_list = rest.starts_with('{');
        let end = rest.find(|next: char| {
            if is_list {
                next == ';'
            } else {
                !is_in_name(next)
            }
        });
        let paths = rest[..end.unwrap_or(rest.len())].split([',', '{', '}', ' ']);
        names.extend(paths.filter_map(|path| path.split("::").next()));
    }
    names
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn check_layers(source: &Path, layers: &[&str]) {
    for (position, layer) in layers.iter().enumerate() {
        let files = rust_files(&source.join(layer));
        assert!(!files.is_empty(), "there is no layer {layer}");

        for file in files {
            let code = code_of(&file);
            let later = names_after(&code, "crate::")
                .into_iter()
                .find(|used| layers[position + 1..].contains(used));
            assert_eq!(later, None, "{} uses a later layer", file.display());
        }
    }
}

#[test]
fn each_layer_uses_only_those_before_it() {
    check_layers(&repository().join("crates/engine/src"), &ENGINE);
    check_layers(&repository().join("src"), &PAGE);
}

/// The files of `folder` that stand in a circle, or depend on one.
fn entangled_files(folder: &Path) -> Vec<String> {
    let mut uses: BTreeMap<String, String> = BTreeMap::new();
    for file in files_in(folder)
        .into_iter()
        .filter(|file| file.extension().is_some_and(|ending| ending == "rs"))
    {
        uses.insert(
            file.file_stem().unwrap().to_str().unwrap().into(),
            code_of(&file),
        );
    }
    uses.remove("mod");

    // Files that use no other are taken away until none is left, or only circles are.
    while let Some((leaf, _)) = uses.iter().find(|(_, code)| {
        !names_after(code, "super::")
            .iter()
            .any(|&used| uses.contains_key(used))
    }) {
        uses.remove(&leaf.clone());
    }
    uses.into_keys().collect()
}

fn check_folders(folder: &Path) {
    assert_eq!(entangled_files(folder), [""; 0], "in {}", folder.display());
    for inner in files_in(folder).iter().filter(|entry| entry.is_dir()) {
        check_folders(inner);
    }
}

#[test]
fn no_files_of_a_folder_use_each_other() {
    check_folders(&repository().join("crates/engine/src"));
    check_folders(&repository().join("src"));
}
