//! The direction of imports, as docs/internals/architecture.md lays it down.

use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The top modules, highest first. Each imports only from later lines.
const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["prove"],
    &["catalog", "plan", "table"],
    &["guess", "gf", "puzzle"],
    &["run"],
    &["oeis"],
    &["family"],
    &["tilings"],
    &["transfer", "objects"],
    &["engine"],
    &["array", "arith", "text"],
    &["fatal", "files", "monitor", "threads"],
    &["error"],
];

type ModulePath = Vec<String>;

/// The source of every module but the tests, without comments.
fn modules(folder: &Path, path: ModulePath, found: &mut BTreeMap<ModulePath, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let stem = file.file_stem().unwrap().to_str().unwrap();
        let own = match stem {
            "mod" | "lib" => path.clone(),
            _ => [&path[..], &[stem.to_owned()]].concat(),
        };
        if stem.ends_with("tests") || ["testing", "main"].contains(&stem) {
            continue;
        } else if file.is_dir() {
            modules(&file, own, found);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&file).unwrap();
            let lines = text
                .lines()
                .take_while(|line| !line.ends_with("mod tests {"));
            let mut code = lines.filter(|line| !line.trim_start().starts_with("//"));
            found.insert(own, code.join("\n"));
        }
    }
}

/// The paths of the tree that `text` starts with, such as `a::{b, c::d}`, and the text after it.
fn tree(text: &str) -> (Vec<ModulePath>, &str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut paths = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (more, after) = tree(rest);
            paths.extend(more);
            let after = &after[after.find([',', '}']).unwrap()..];
            rest = after.strip_prefix(',').unwrap_or(after);
        }
        return (paths, &rest.trim_start()[1..]);
    }
    let end = text.find(|x: char| !x.is_alphanumeric() && x != '_');
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    let (tails, rest) = rest.strip_prefix("::").map_or((vec![vec![]], rest), tree);
    let own = Vec::from_iter((name != "self").then(|| name.to_owned()));
    (
        tails.iter().map(|tail| [&own[..], tail].concat()).collect(),
        rest,
    )
}

/// The paths from the crate's root that follow any of `openings` in a module's code.
fn paths(module: &ModulePath, code: &str, openings: &[&str]) -> Vec<ModulePath> {
    let absolute = |path: ModulePath| {
        let ups = path.iter().take_while(|name| *name == "super").count();
        match path.first().is_some_and(|name| name == "crate") {
            true => path[1..].to_vec(),
            false => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
        }
    };
    let starts = openings
        .iter()
        .flat_map(|opening| code.match_indices(opening));
    let starts = starts.filter(|&(at, _)| !code[..at].ends_with("::"));
    let trees = starts.map(|(at, _)| tree(code[at..].trim_start_matches("use ")).0);
    trees.flatten().map(absolute).collect()
}

/// Each pair of sibling modules of which the first, or a module inside it, uses the second.
fn imports() -> BTreeSet<(ModulePath, ModulePath)> {
    let mut sources = BTreeMap::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    modules(&root, Vec::new(), &mut sources);
    // What each module takes in, so that an item which a parent passes on is traced to its home.
    let mut aliases = BTreeMap::new();
    for (module, code) in &sources {
        for path in paths(module, code, &["use "]) {
            aliases.insert(
                [module, &path[path.len().saturating_sub(1)..]].concat(),
                path,
            );
        }
    }
    let mut found = BTreeSet::new();
    for (module, code) in &sources {
        for mut path in paths(module, code, &["crate::", "super::"]) {
            let shared =
                |path: &ModulePath| (module.iter().zip(path).take_while(|(a, b)| a == b)).count();
            let target = |path: &ModulePath| path.get(..=shared(path)).map(<[_]>::to_vec);
            if let Some(home) = target(&path).and_then(|name| aliases.get(&name)) {
                path = home.clone();
            }
            let own = module.get(..=shared(&path)).map(<[_]>::to_vec);
            found.extend(own.zip(target(&path).filter(|to| sources.contains_key(to))));
        }
    }
    found
}

#[test]
fn the_top_folders_import_only_from_lower_layers() {
    let layer = |module: &ModulePath| {
        let found = LAYERS.iter().position(|names| names.contains(&&*module[0]));
        found.unwrap_or_else(|| panic!("{} is in no layer", module[0]))
    };
    let top = imports().into_iter().filter(|(from, _)| from.len() == 1);
    let top = top.filter(|(_, to)| to[0] != "testing").collect_vec();
    assert!(top.contains(&(vec!["run".into()], vec!["oeis".into()])));
    let upward = top.iter().filter(|(from, to)| layer(from) >= layer(to));
    assert_eq!(upward.collect_vec(), [] as [&(_, _); 0]);
}

#[test]
fn no_modules_import_each_other_in_a_ring() {
    let mut left = imports();
    assert!(left.len() > 200);
    // A module that nothing imports, or that imports nothing, is in no ring.
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = left.iter().cloned().unzip();
        let before = left.len();
        left.retain(|(from, to)| used.contains(from) && users.contains(to));
        if left.len() == before {
            break;
        }
    }
    let name =
        |(from, to): &(ModulePath, ModulePath)| format!("{} -> {}", from.join("::"), to.join("::"));
    assert!(left.is_empty(), "{}", left.iter().map(name).join("\n"));
}

#[test]
fn the_command_line_and_gf_name_no_family() {
    let mut sources = BTreeMap::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    modules(&root.join("cli"), Vec::new(), &mut sources);
    modules(&root.join("gf"), vec!["gf".into()], &mut sources);
    for (module, code) in sources {
        assert!(!code.contains("Problem::"), "{module:?}");
    }
}
