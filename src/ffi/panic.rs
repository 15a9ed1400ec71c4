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

// LLVM turns a `memcmp` that only tests equality into `bcmp`, which is not standard C. This turns it back.
#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_arch = "s390x")
))]
core::arch::global_asm!(".set bcmp, memcmp");

/// An ELF note that a protection is safe for this object. A program has the protection only if all its objects say so.
#[allow(unused_macros, reason = "most targets have no such note")]
macro_rules! mark {
    ($property:literal, $bits:literal) => {
        core::arch::global_asm!(
            ".pushsection .note.gnu.property, \"a\", %note",
            ".balign 8",
            ".long 4, 16, 5", // The sizes of the name and of the contents, and NT_GNU_PROPERTY_TYPE_0.
            ".asciz \"GNU\"",
            concat!(".long ", $property, ", 4, ", $bits, ", 0"),
            ".popsection",
        );
    };
}

// Intel CET's shadow stack asks only that code leave its return addresses alone. Stable rustc just doesn't say so.
#[cfg(all(target_os = "linux", target_arch = "x86_64", target_pointer_width = "64"))]
mark!("0xc0000002", "2");

// Arm's BTI. Whoever sets `has_landing_pads` has had rustc put them in, but rustc withholds the note because `core` has
// none. What is left of `core` here is the way to `trap`, which is all direct calls.
#[cfg(all(has_landing_pads, target_arch = "aarch64", target_pointer_width = "64"))]
mark!("0xc0000000", "1");
