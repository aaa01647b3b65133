//! Prints the conformance report, and fails if a case does not go as expected.

mod corpora;
mod report;

use std::path::Path;

use anyhow::{Result, ensure};
use libtest_mimic::{Arguments, Trial};
use pegson::Dialect;
use report::{Case, Report};

/// How many cases each class has at the pinned commits.
const SIZES: [(&str, &[(&str, usize)]); 2] = [
    ("JSONTestSuite", &[("y_", 95), ("n_", 188), ("i_", 35), ("transform", 22)]),
    ("json5-tests", &[("valid", 82), ("invalid", 31)]),
];

fn main() {
    let trial = Trial::test("report", || Ok(run()?));
    libtest_mimic::run(&Arguments::from_args(), vec![trial]).exit();
}

fn run() -> Result<()> {
    println!("\n");
    let mut cases: Vec<Case> = report::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance/cases"))?;
    for (suite, sizes) in SIZES {
        let Some(dir) = corpora::find(suite) else { continue };
        let found = report::load(&dir)?;
        for &(class, size) in sizes {
            let count = found.iter().filter(|case| case.class == class).count();
            ensure!(
                count == size,
                "{} has {count} `{class}` cases instead of {size}; run {}",
                dir.display(),
                corpora::FETCH
            );
        }
        cases.extend(found);
    }
    let report = Report::run(&cases, &Dialect::presets().collect::<Vec<_>>());
    println!("{}", report.render(false));
    ensure!(report.failures() == 0, "{} results are not as expected; they are listed above", report.failures());
    Ok(())
}
