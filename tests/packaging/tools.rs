//! A test that lacks a tool is skipped by name, with the command that would enable it. In CI it fails.

use std::env;
use std::process::Output;

use crate::support::root;
use crate::user::{command, home};

/// Runs a program where no tool can be found, and nothing can be installed.
fn without_tools(program: &std::path::Path, arguments: &[&str], ci: &str) -> (bool, String) {
    let nothing = home();
    let Output { status, stdout, stderr } =
        command(program).args(arguments).env("PATH", nothing.path()).env("CI", ci).env_remove("CXX").output().unwrap();
    (status.success(), String::from_utf8([stdout, stderr].concat()).unwrap())
}

#[test]
fn a_skipped_test_says_so() {
    let test = "header::flags_combine_without_a_conversion_in_cpp";
    for (ci, passes) in [("", true), ("true", false)] {
        let (passed, log) = without_tools(&env::current_exe().unwrap(), &["--exact", test, "--test-threads=2"], ci);
        assert_eq!(passed, passes, "{log}");
        assert!(log.contains(&format!("SKIPPED {test}")) && log.contains("sudo apt-get install g++\n"), "{log}");
    }
}

#[test]
fn the_check_before_the_tests_names_all_that_is_missing() {
    for (ci, passes) in [("", true), ("true", false)] {
        for suite in ["quick", "all"] {
            let (passed, log) = without_tools(&root().join("scripts/test-tools"), &["report", suite], ci);
            assert_eq!(passed, passes, "{log}");
            assert!(log.contains("sudo apt-get install binutils g++ "), "{log}");
            assert_eq!(log.contains(" valgrind"), suite == "all", "{log}");
        }
    }
}
