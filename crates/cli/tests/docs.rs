//! Runs the `console` blocks of the README and the manual. `TRYCMD=overwrite` updates their output.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn files_in(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

/// This must stay the only test in its process, because it changes the working directory.
#[test]
fn the_commands_in_the_docs_print_what_the_docs_say() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = files_in(&root.join("docs")).filter(|path| path.extension().is_some_and(|end| end == "md"));
    let mut failed = Vec::new();
    for page in pages.chain([root.join("README.md")]) {
        // Each page gets what a fresh checkout has, and writes nothing into the real one.
        let checkout = tempfile::tempdir().unwrap();
        let examples = checkout.path().join("docs/examples");
        fs::create_dir_all(&examples).unwrap();
        for example in files_in(&root.join("docs/examples")) {
            fs::copy(&example, examples.join(example.file_name().unwrap())).unwrap();
        }
        env::set_current_dir(&checkout).unwrap();
        let run = || {
            let binary = Path::new(env!("CARGO_BIN_EXE_girdle"));
            trycmd::TestCases::new().register_bin("girdle", binary).case(&page).run();
        };
        if std::panic::catch_unwind(run).is_err() {
            failed.push(page);
        }
        env::set_current_dir(&root).unwrap();
    }
    assert!(failed.is_empty(), "{failed:?}");
}
