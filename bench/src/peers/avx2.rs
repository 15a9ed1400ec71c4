//! Keeps glibc and StringZilla from using AVX-512. Hyperscan is told when it is loaded, and the other peers have no
//! code for it.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

use anyhow::{Context, Result};

const TUNABLES: &str = "GLIBC_TUNABLES";
const WITHOUT_AVX512: &str = "glibc.cpu.hwcaps=-AVX512F,-AVX512CD,-AVX512BW,-AVX512DQ,-AVX512VL";

/// `sz_cap_skylake_k` and `sz_cap_icelake_k`.
const STRINGZILLA_AVX512: u32 = 1 << 6 | 1 << 7;

unsafe extern "C" {
    fn sz_capabilities() -> u32;
    fn sz_dispatch_table_update(capabilities: u32);
}

/// glibc chooses its functions when a program starts, so this may start the program again.
pub fn hold_peers() -> Result<()> {
    let tunables = env::var(TUNABLES).unwrap_or_default();
    if !tunables.contains(WITHOUT_AVX512) {
        let tunables = format!("{tunables}:{WITHOUT_AVX512}");
        let mut again = Command::new(env::current_exe()?);
        let error = again.args(env::args_os().skip(1)).env(TUNABLES, tunables.trim_start_matches(':')).exec();
        return Err(error).context("cannot start again without AVX-512");
    }
    // SAFETY: the signatures are those of stringzilla.h, the processor has what is left, and there is one thread.
    unsafe { sz_dispatch_table_update(sz_capabilities() & !STRINGZILLA_AVX512) };
    Ok(())
}
