//! Files that format 1 stored. They must open in every release, so the fixtures are never rewritten.

use crate::support::{Folder, each, project};

fn fixture(name: &str) -> String {
    project(&format!("tests/fixtures/format1/{name}"))
}

/// Each answer's value for `key`, student by student.
fn column(results: &serde_json::Value, key: &str) -> Vec<serde_json::Value> {
    each(&results["students"])
        .flat_map(|student| each(&student["problems"]))
        .map(|outcome| outcome[key].clone())
        .collect()
}

#[test]
fn stored_files_give_the_same_results() {
    let folder = Folder::new(&[]);
    let stored = std::fs::read_to_string(fixture("results.json")).unwrap();
    folder.write("out/results.json", &stored);
    let regraded = folder
        .args(&[
            "grade",
            &fixture("spec.yaml"),
            &fixture("class"),
            "--overrides",
            &fixture("overrides.yaml"),
            "--out",
            "out",
        ])
        .exits(0);
    assert!(regraded.out.contains("No points changed"), "{}", regraded.out);
    folder.args(&["grade", &fixture("sealed.yaml"), &fixture("class"), "--out", "sealed"]).exits(0);

    let [stored, now, sealed] = [stored, folder.read("out/results.json"), folder.read("sealed/results.json")]
        .map(|text| serde_json::from_str(&text).unwrap());
    for key in ["verdict", "points", "group", "wrongly_accepted", "wrongly_rejected", "override"] {
        assert_eq!(column(&now, key), column(&stored, key), "{key}");
    }
    assert_eq!(column(&sealed, "verdict"), column(&stored, "verdict"));
    folder.args(&["export", &fixture("results.json"), "--to", "canvas", "--out", "."]).exits(0);
    assert_eq!(folder.read("canvas-grades.csv").lines().count(), 4);
}

#[test]
fn a_newer_format_is_refused() {
    let folder = Folder::new(&[
        ("new.yaml", "format: 2\n"),
        ("out/results.json", r#"{"schema": "nerode/results/2"}"#),
        ("in/ana/q1.txt", "a*"),
    ]);
    for line in [
        "check new.yaml in",
        "lint new.yaml",
        "grade hw1.yaml in --overrides new.yaml",
        "grade hw1.yaml in --out out",
        "export out --to canvas",
    ] {
        assert!(folder.run(line).exits(2).err.contains("install a newer Nerode"), "{line}");
    }
}
