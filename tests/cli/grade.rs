use serde_json::json;

use crate::support::{Folder, project, text, tree, verdicts};

const CLASS: [(&str, &str); 3] = [
    ("in/ana.yaml", "q1: a*\nq2: bb*"),
    ("in/ben.yaml", "q1: a*\nq2: b*b"),
    ("in/cleo.yaml", "q1: a\nq2: b*"),
];

#[test]
fn results_have_the_promised_shape() {
    let folder = Folder::new(&CLASS);
    let results = folder.grade("in");
    assert_eq!(
        [&results["schema"], &results["assignment"], &results["max_points"]],
        [&json!("nerode/results/1"), &json!("hw1"), &json!(10)]
    );
    let outcome = &results["students"][2]["problems"][0];
    assert_eq!(
        [&outcome["points"], &outcome["max_points"], &outcome["file"]],
        [&json!(0), &json!(5), &json!("cleo.yaml")]
    );
    assert_eq!(
        [&outcome["wrongly_accepted"], &outcome["wrongly_rejected"]],
        [&json!([]), &json!([[], ["a", "a"], ["a", "a", "a"]])]
    );
    assert_eq!(outcome["repair"], json!({"edits": 1, "answer": "a*"}));
    assert_eq!(
        folder.read("out/grades.csv"),
        "student,name,late,q1,q2,total,max_points\nana,,,5,0,5,10\nben,,,5,0,5,10\ncleo,,,0,5,5,10\n"
    );
    assert_eq!(results["diagnostics"][0]["code"], "suspect-reference");
}

#[test]
fn a_students_report_holds_nothing_of_the_key_or_of_others() {
    let folder = Folder::new(&CLASS);
    folder.grade("in");
    let checked = folder.run("check hw1.yaml in/cleo.yaml --format json").exits(1);
    assert_eq!(checked.json()["students"][0]["problems"][0]["repair"], json!(null));
    for report in [folder.read("out/students/cleo.md"), folder.read("out/students/cleo.html"), checked.out] {
        assert!(!report.contains("a*") && !report.contains("ben"), "{report}");
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let folder = Folder::new(&[]);
    for jobs in ["1", "3"] {
        folder
            .args(&[
                "grade",
                &project("assignments/hw1.yaml"),
                &project("submissions/hw1"),
                "--jobs",
                jobs,
                "--out",
                jobs,
            ])
            .exits(0);
    }
    assert_eq!(tree(&folder.path("1")), tree(&folder.path("3")));
}

#[test]
fn overrides_apply_and_a_regrade_says_what_changed() {
    let folder = Folder::new(&CLASS);
    let group = text(&folder.grade("in")["students"][0]["problems"][1]["group"]).to_string();
    let overrides = format!(
        "groups:\n  {group}: {{points: 4, comment: Mind the empty word.}}\nstudents:\n  ben: {{q2: {{points: 3}}}}\n  clio: {{q1: {{points: 1}}}}\n"
    );
    folder.write("out/overrides.yaml", &overrides);
    folder.write("in/cleo.yaml", "q1: a*\nq2: b*");
    let ran = folder.run("grade hw1.yaml in --out out").exits(0);
    for line in [
        "ana q2: 0 → 4, as an override changed",
        "ben q2: 0 → 3",
        "cleo q1: 0 → 5, as the answer changed (incorrect → correct)",
    ] {
        assert!(ran.out.contains(line), "{}", ran.out);
    }
    assert!(ran.err.contains("there is no student `clio`"));
    assert!(folder.read("out/students/ben.html").contains("Mind the empty word."));
    assert_eq!(folder.read("out/overrides.yaml"), overrides);
}

#[test]
fn rare_things_in_common_are_leads_for_staff() {
    let drawn = |x| {
        format!(
            "<structure><type>fa</type><automaton><state id='0' name='{x}'><x>71</x><y>33</y><initial/></state><state id='1'><x>202</x><y>9</y><final/></state></automaton></structure>"
        )
    };
    let folder = Folder::new(&[
        ("in/ana/q1.jff", &drawn("p")),
        ("in/ben/q1.jff", &drawn("s")),
        ("in/cleo/q1.txt", "a*"),
        ("in/dev/q1.txt", "a*"),
    ]);
    assert_eq!(
        folder.grade("in")["leads"],
        json!([{"students": ["ana", "ben"], "shared": ["the same drawing coordinates for `q1`"]}])
    );
    assert!(!folder.read("out/students/ana.html").contains("coordinates"));
}

#[test]
fn a_regrade_removes_only_its_own_stale_reports() {
    let folder = Folder::new(&CLASS);
    folder.grade("in");
    std::fs::remove_file(folder.path("in/ana.yaml")).unwrap();
    folder.write("out/.nerode-staging-killed/students/x.md", "half");
    folder.grade("in");
    folder.write("out/students/notes.md", "mine");
    std::fs::remove_file(folder.path("in/ben.yaml")).unwrap();
    folder.grade("in");
    let expected = [
        "grades.csv",
        "index.html",
        "results.json",
        "students/cleo.html",
        "students/cleo.md",
        "students/notes.md",
    ];
    assert_eq!(tree(&folder.path("out")).into_keys().collect::<Vec<_>>(), expected);
}

#[test]
fn inputs_are_never_replaced_or_graded() {
    let folder = Folder::new(&[
        ("grades.csv", "student,q1\nana,a*\n"),
        ("in/ana/q1.txt", "a*"),
        ("other/results.json", "mine"),
    ]);
    for line in [
        "grade hw1.yaml grades.csv --out .",
        "grade hw1.yaml in --out in",
        "grade hw1.yaml in --out other",
        "seal hw1.yaml --out hw1.yaml",
    ] {
        let before = tree(&folder.path(""));
        folder.run(line).exits(2);
        assert_eq!(tree(&folder.path("")), before, "{line}");
    }
    (0..2).for_each(|_| _ = folder.run("grade hw1.yaml in --out in/reports").exits(0));
    assert_eq!(
        verdicts(&serde_json::from_str(&folder.read("in/reports/results.json")).unwrap()),
        ["ana correct missing"]
    );
}

/// A limit on file size stands in for a full disk. Unless its signal is ignored, it kills the run instead.
#[cfg(unix)]
#[test]
fn a_run_that_fails_or_is_killed_leaves_the_previous_results_whole() {
    let folder = Folder::new(&CLASS);
    folder.grade("in");
    let before = tree(&folder.path("out"));
    folder.write("in/ana.yaml", "q1: b");
    for (trap, code) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let script = format!("{trap} ulimit -c 0; ulimit -f 2; exec \"$0\" grade hw1.yaml in --out out");
        assert_eq!(
            folder.command("sh", &["-c", &script, crate::support::NERODE]).output().unwrap().status.code(),
            code
        );
        let mut after = tree(&folder.path("out"));
        after.retain(|name, _| code.is_some() || !name.starts_with(".nerode-staging"));
        assert_eq!(after, before);
    }
}
