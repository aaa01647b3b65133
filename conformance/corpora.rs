//! Where the public test data is.

use std::env;
use std::path::{Path, PathBuf};

pub const FETCH: &str = "sh conformance/fetch.sh";

/// The folder of one corpus, if it is there.
///
/// # Panics
///
/// If `PEGSON_CORPORA` is set and lacks it: whoever sets that wants everything run.
pub fn find(name: &str) -> Option<PathBuf> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    if let Some(root) = env::var_os("PEGSON_CORPORA") {
        let dir = project.join(root).join(name);
        assert!(dir.is_dir(), "PEGSON_CORPORA is set, but {} is missing", dir.display());
        return Some(dir);
    }
    let found = ["conformance/corpora", "../shared/corpora"]
        .iter()
        .map(|root| project.join(root).join(name))
        .find(|dir| dir.is_dir());
    if found.is_none() {
        println!("{name}: not run; to get it: {FETCH}");
    }
    found
}
