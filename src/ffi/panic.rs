//! What the C libraries have in place of Rust's runtime.

// Only std can unwind. A build that asks for it, as cargo's debug and test profiles do, gets std and its panic handler.
#[cfg(panic = "unwind")]
extern crate std;

/// No input reaches this: it stands behind the bounds checks, in case of a bug or of a handle that was overwritten.
/// Trapping needs nothing from the host, and unwinds nothing into C.
#[cfg(not(panic = "unwind"))]
#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    #[cfg(target_arch = "wasm32")]
    core::arch::wasm32::unreachable();
    #[cfg(not(target_arch = "wasm32"))]
    loop {
        // SAFETY: each is its architecture's permanently undefined instruction, and touches no memory.
        unsafe {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            core::arch::asm!("ud2", options(nomem, nostack));
            #[cfg(any(target_arch = "arm", target_arch = "aarch64"))]
            core::arch::asm!("udf #0", options(nomem, nostack));
            #[cfg(any(target_arch = "riscv32", target_arch = "riscv64"))]
            core::arch::asm!("unimp", options(nomem, nostack));
            #[cfg(target_arch = "s390x")]
            core::arch::asm!(".short 0", options(nomem, nostack));
        }
    }
}
