//! Both packages compile one source, so a feature must mean the same in each.

fn features(manifest: &str) -> Vec<&str> {
    let table = manifest.lines().skip_while(|&line| line != "[features]").take_while(|line| !line.is_empty());
    table.filter(|line| !line.starts_with('#') && !line.starts_with("default ")).collect()
}

#[test]
fn they_are_those_of_the_main_package() {
    let ours = features(include_str!("../Cargo.toml"));
    assert!(ours.contains(&"ffi = []"), "{ours:?}");
    assert_eq!(ours, features(include_str!("../../Cargo.toml")));
}
