//! examples/keywords.c

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use crate::example::{Outcome, build, piped};
use crate::support::{self, Program};

/// The C libraries of a small build have sets only if asked.
const HAS_SETS: bool = !cfg!(small) || cfg!(feature = "small-sets");

fn keywords(folder: &Path, arguments: &str) -> Outcome {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| build("keywords"));
    piped(PROGRAM.command().current_dir(folder).args(arguments.split(' ')), "")
}

#[test]
fn it_saves_a_list_and_searches_files_with_it() {
    if !HAS_SETS {
        return;
    }
    let folder = &support::scratch("keywords-search");
    fs::write(folder.join("list"), "\u{feff}cat\r\n\r\n hot dog\t\rкот").unwrap();
    fs::write(folder.join("a"), "concat, hot dog, кот").unwrap();
    fs::write(folder.join("b"), "cat ".repeat(20_000)).unwrap();
    fs::write(folder.join("none"), "").unwrap();
    keywords(folder, "save list set").is(0, "", &[]);

    let (in_a, in_b) =
        ("a:8:hot dog\na:17:кот\n", String::from_iter((0..20_000).map(|at| format!("b:{}:cat\n", 4 * at))));
    keywords(folder, "find set a b none").is(0, format!("{in_a}{in_b}"), &[]);
    keywords(folder, "find set none").is(1, "", &[]);
    keywords(folder, "find set absent a").is(2, in_a, &["absent: No such file"]);
    keywords(folder, "find set").is_usage();

    let saved = fs::read(folder.join("set")).unwrap();
    fs::write(folder.join("later"), super::with_unknown_layout(&saved)).unwrap();
    keywords(folder, "find later a").is(0, in_a, &[]);
    fs::write(folder.join("half"), &saved[..saved.len() / 2]).unwrap();
    keywords(folder, "find half a").is(2, "", &["half: The saved set is cut off"]);
    keywords(folder, "find list a").is(2, "", &["list: These bytes are not a saved set"]);
}

#[test]
fn it_never_changes_a_saved_file() {
    if !HAS_SETS {
        return;
    }
    let folder = &support::scratch("keywords-save");
    let save = |list: &[u8], set: &str| {
        fs::write(folder.join("list"), list).unwrap();
        keywords(folder, &format!("save list {set}"))
    };
    save(b"one", "set").is(0, "", &[]);
    let first = fs::read(folder.join("set")).unwrap();
    save(b"one\r\n\r\ncaf\xe9\r\n", "set").is(2, "", &["list: line 3 is not UTF-8"]);
    save(b"o\0n\0e\0", "set").is(2, "", &["UTF-16"]);
    assert_eq!(fs::read(folder.join("set")).unwrap(), first);

    // A link holds the old file, as a mapping would.
    fs::hard_link(folder.join("set"), folder.join("old")).unwrap();
    save(b"two", "set").is(0, "", &[]);
    assert!(fs::read(folder.join("old")).unwrap() == first && fs::read(folder.join("set")).unwrap() != first);
    fs::create_dir(folder.join("folder")).unwrap();
    save(b"two", "folder").is(2, "", &["folder: Is a directory"]);
    assert_eq!(fs::read_dir(folder).unwrap().count(), ["list", "set", "old", "folder"].len());
}
