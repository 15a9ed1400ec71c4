//! Facts about the machine and the contestants.

use std::{env, fs};

use anyhow::{Context, Result, ensure};
use stringzilla::sz;

use crate::bench::Bench;
use crate::peers::glibc;

/// What a reader needs to know to repeat a run, as names and values.
pub type Facts = Vec<(&'static str, String)>;

pub fn describe(bench: &Bench) -> Result<Facts> {
    let cpu = |name| field("/proc/cpuinfo", name);
    let processor = match (cpu("model name"), cpu("cpu family"), cpu("model")) {
        (Ok(name), Ok(family), Ok(model)) => format!("{name} (family {family}, model {model})"),
        _ => env::consts::ARCH.into(),
    };
    let peers = format!(
        "glibc {}, memchr {}, StringZilla {} ({}), Hyperscan {}, aho-corasick {}, daachorse {}, regex {}, \
         ripgrep's grep-regex {}",
        glibc::version(),
        locked_version("memchr")?,
        locked_version("stringzilla")?,
        stringzilla_backends()?,
        bench.hyperscan.version(),
        locked_version("aho-corasick")?,
        locked_version("daachorse")?,
        locked_version("regex")?,
        locked_version("grep-regex")?,
    );
    let mut facts = vec![
        ("Processor", processor),
        ("Thimble's back end", bench.thimble.backend()?),
        ("Other libraries", peers),
        ("Rounds", format!("{}, with seed {}", bench.settings.rounds, bench.settings.seed)),
    ];
    if bench.settings.holds_peers_to_avx2() {
        facts.insert(3, ("Their instructions", "AVX2 at most".into()));
    }
    if let Some(baseline) = &bench.baseline {
        facts.insert(2, ("The baseline's back end", baseline.backend()?));
    }
    Ok(facts)
}

pub fn resident_kib() -> Result<i64> {
    // Unlike the running total in `status`, this is counted from the page tables when it is read.
    Ok(field("/proc/self/smaps_rollup", "Rss")?.trim_end_matches(" kB").parse()?)
}

/// The value in a file's first line of the form `name: value`.
fn field(path: &str, name: &str) -> Result<String> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    let line = text.lines().filter_map(|line| line.split_once(':')).find(|line| line.0.trim() == name);
    Ok(line.with_context(|| format!("{path} has no {name}"))?.1.trim().into())
}

fn locked_version(package: &str) -> Result<&'static str> {
    let entry = include_str!("../Cargo.lock").split_once(&format!("name = \"{package}\"\n"));
    entry.and_then(|(_, rest)| rest.split('"').nth(1)).context("a peer is not in Cargo.lock")
}

/// StringZilla's build leaves out, without failing, the back ends that its C compiler can't make.
/// Beating what is left would prove nothing.
fn stringzilla_backends() -> Result<String> {
    let backends = sz::capabilities().as_str().replace(',', ", ");
    ensure!(sz::dynamic_dispatch(), "StringZilla was built without dynamic dispatch");
    #[cfg(target_arch = "x86_64")]
    ensure!(
        backends.contains("haswell") || !is_x86_feature_detected!("avx2"),
        "StringZilla was built without AVX2: it has only {backends}",
    );
    Ok(backends)
}
