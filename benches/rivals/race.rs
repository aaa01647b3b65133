//! Times contestants in alternation and prints ratios.

use std::hint::black_box;
use std::time::{Duration, Instant};

const TIME_PER_CONTESTANT: Duration = Duration::from_millis(500);
const MIN_ROUNDS: usize = 9;

/// A name, and one pass over the input, which says how long it took.
pub type Contestant<'a> = (&'static str, Box<dyn FnMut() -> Duration + 'a>);

/// Dropping the result is part of the time.
pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    drop(black_box(work()));
    start.elapsed()
}

/// A contestant that does `work` on each of the documents.
pub fn each<'a, D, T>(name: &'static str, documents: &'a [D], work: impl Fn(&'a D) -> T + 'a) -> Contestant<'a> {
    let pass = move || time(|| documents.iter().for_each(|document| drop(black_box(work(black_box(document))))));
    (name, Box::new(pass))
}

/// One table. The first contestant of each row is the baseline.
pub struct Table {
    title: &'static str,
    /// The ratios of the rows that are public files.
    files: Vec<Vec<f64>>,
    has_header: bool,
}

impl Table {
    pub fn new(title: &'static str) -> Self {
        Self { title, files: Vec::new(), has_header: false }
    }

    pub fn row(&mut self, input: &crate::inputs::Input, mut contestants: Vec<Contestant<'_>>) {
        if !crate::common::is_selected(&format!("{} {}", self.title, input.name)) {
            return;
        }
        if !std::mem::replace(&mut self.has_header, true) {
            let names: String = contestants[1..].iter().map(|(name, _)| format!("{name:>13}")).collect();
            println!(
                "\n{}: speed as a multiple of {}'s\n{:20}{:>13}{names}",
                self.title, contestants[0].0, "", "its MB/s"
            );
        }
        let (start, count) = (Instant::now(), contestants.len());
        let mut times = vec![Vec::new(); count];
        while times[0].len() < MIN_ROUNDS || start.elapsed() < TIME_PER_CONTESTANT * count as u32 {
            for (times, (_, pass)) in times.iter_mut().zip(&mut contestants) {
                // The first pass pays for the state in which the one before left the heap.
                pass();
                times.push(pass().as_secs_f64());
            }
        }
        let ratios: Vec<f64> =
            times[1..].iter().map(|own| median(times[0].iter().zip(own).map(|(base, own)| base / own))).collect();
        let speed = input.bytes() as f64 / 1e6 / median(times[0].iter().copied());
        println!("{:20}{speed:>13.0}{}", input.name, cells(ratios.iter().copied()));
        self.files.extend(input.is_public.then_some(ratios));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        if let [first, _, ..] = self.files.as_slice() {
            let mean = |column: usize| {
                self.files.iter().map(|row| row[column]).product::<f64>().powf(1.0 / self.files.len() as f64)
            };
            println!("{:33}{}", "geometric mean of the files", cells((0..first.len()).map(mean)));
        }
    }
}

fn cells(ratios: impl Iterator<Item = f64>) -> String {
    ratios.map(|ratio| format!("{ratio:>13.2}")).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
