//! Measures Thimble beside other substring searchers. `bench/README.md` gives the method.
//!
//! A *group* is one way of searching. It holds a *contest* for each corpus and needle length, and
//! what a contest measures is a *cell*. Start it with `bench/run`, which fetches the data.

mod bench;
mod cell;
mod contest;
mod corpus;
mod groups;
mod hunt;
mod library;
mod lists;
mod machine;
mod outcome;
mod paths;
mod peers;
mod records;
mod replacer;
mod report;
mod settings;
mod shapes;
mod thimble;
mod thimble_set;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};

use bench::Bench;
use groups::GROUPS;
use library::Absent;
use outcome::Outcome;
use paths::in_package;
use report::{console, publish};
use settings::Settings;

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("bench: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<()> {
    let settings = Settings::read(GROUPS.iter().map(|(group, _)| group), groups::lists_help());
    groups::check_filters(&settings)?;
    if settings.holds_peers_to_avx2() {
        peers::avx2::hold_peers()?;
    }
    let bench = Bench::load(settings)?;
    if bench.settings.publish {
        publish::check(&in_package(".."))?;
    }
    let machine = machine::describe(&bench)?;
    for (what, value) in &machine {
        println!("{what}: {value}");
    }

    let chosen: Vec<_> = GROUPS.iter().filter(|(group, _)| bench.settings.runs(group)).collect();
    let mut outcomes = Vec::new();
    for (index, &&(group, measure)) in chosen.iter().enumerate() {
        println!("\n[{}/{}] {}: {}", index + 1, chosen.len(), group.name, group.about);
        let (start, mut outcome) = (Instant::now(), Outcome::new(group));
        match measure(&bench, &mut outcome) {
            // An older release can still be measured on the calls that it has.
            Err(error) if error.is::<Absent>() && !bench.settings.publish => println!("  skipped: {error:#}"),
            result => result.map_err(|error| error.context(format!("in group {}", group.name)))?,
        }
        if !outcome.cells.is_empty() {
            if !bench.settings.summary {
                console::print_outcome(&outcome);
            }
            println!("  took {:.1} s", start.elapsed().as_secs_f64());
            outcomes.push(outcome);
        }
    }
    ensure!(
        !outcomes.is_empty(),
        "nothing was measured: these groups were skipped, or have none of these corpora, lists or cells"
    );

    if outcomes.len() > 1 || bench.settings.summary {
        console::print_summary(&outcomes);
    }
    if bench.settings.publish {
        println!();
        publish::publish(&in_package(".."), &machine, &outcomes)?;
    }
    Ok(())
}
