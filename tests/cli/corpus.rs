//! Real files, which belong to others and are not in this repository. `NERODE_CORPUS` names their folder.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, each, project, text, tree};

fn corpus(path: &str) -> String {
    format!("{}/{path}", std::env::var("NERODE_CORPUS").unwrap_or_else(|_| project("../shared/corpus")))
}

/// The rows under a table's header.
fn rows(path: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(corpus(path)).unwrap();
    table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .skip(1)
        .map(|line| line.split('\t').map(Into::into).collect())
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_class_gets_its_expected_verdicts_and_words() {
    let folder = Folder::new(&[]);
    for jobs in ["1", "2"] {
        folder
            .args(&[
                "grade",
                &corpus("class/assignment.yaml"),
                &corpus("class/submissions"),
                "--jobs",
                jobs,
                "--out",
                jobs,
            ])
            .exits(0);
    }
    assert!(tree(&folder.path("1")) == tree(&folder.path("2")));
    let results: Value = serde_json::from_str(&folder.read("1/results.json")).unwrap();
    let first = |words: &Value| match words.get(0).map(|word| each(word).map(text).collect::<String>()) {
        Some(word) if word.is_empty() => "ε".into(),
        word => word.unwrap_or("-".into()),
    };
    let expected = rows("class/expected.tsv");
    assert_eq!(expected.len(), 575);
    for row in expected {
        let student = each(&results["students"]).find(|student| student["id"] == row[0]).unwrap();
        let outcome = each(&student["problems"]).find(|outcome| outcome["id"] == row[1]).unwrap();
        if row[2] == "unclear" {
            assert!(
                each(&outcome["diagnostics"]).any(|found| found["severity"] != "note"),
                "{row:?}: {outcome}"
            );
        } else {
            assert_eq!(
                [
                    text(&outcome["verdict"]).into(),
                    first(&outcome["wrongly_accepted"]),
                    first(&outcome["wrongly_rejected"])
                ],
                row[2..],
                "{row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_jflap_files_are_read_or_refused_as_expected() {
    let (folder, mut faults) = (Folder::new(&[]), Vec::new());
    let lines = fs::read_to_string(corpus("jflap/expected.jsonl")).unwrap();
    for expected in lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let ran = folder.args(&[
            "info",
            &corpus(&format!("jflap/files/{}", text(&expected["file"]))),
            "--format",
            "json",
        ]);
        let agrees = match text(&expected["expected"]) {
            "ok" => {
                ran.code == 0
                    && ["alphabet", "deterministic", "states", "minimal_states", "counts"]
                        .iter()
                        .all(|key| ran.json()[key] == expected[key])
            }
            "ambiguous" => ran.err.contains("warning[") || (ran.code == 2 && ran.err.contains("error[")),
            code => ran.code == 2 && ran.err.contains(&format!("error[{code}]")),
        };
        faults.extend((!agrees).then(|| format!("{expected}\n{}{}", ran.out.replace('\n', ""), ran.err)));
    }
    assert!(lines.lines().count() == 325 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the corpus"]
fn real_drawings_have_their_expected_languages() {
    let (folder, mut faults, mut count) = (Folder::new(&[]), Vec::new(), 0);
    for format in fs::read_dir(corpus("drawings"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
    {
        for row in rows(&format!("drawings/{format}/expected.tsv")) {
            let name = format!("{format}/{}", row[0]);
            // Only `|`, `*` and parentheses are operators in these regexes.
            let regex: String = row[1]
                .chars()
                .flat_map(|c| {
                    (c.is_ascii_punctuation() && !"|*()".contains(c)).then_some('\\').into_iter().chain([c])
                })
                .collect();
            let (file, alphabet) = (
                corpus(&format!("drawings/{name}")),
                row[2].chars().map(String::from).collect::<Vec<_>>().join(","),
            );
            let mut ran = folder.args(&["equiv", &file, "-e", &regex]);
            if ran.err.contains("warning[no-alphabet]") {
                ran = folder.args(&["equiv", &file, "-e", &regex, "--alphabet", &alphabet]);
            }
            let may_refuse =
                row[1] == "NONE" || ["dot/08", "tikz/07"].iter().any(|known| name.starts_with(known));
            faults.extend(
                (ran.code != 0 && !(may_refuse && ran.code == 2))
                    .then(|| format!("{name} {row:?}\n{}{}", ran.out, ran.err)),
            );
            count += 1;
        }
    }
    assert!(count == 55 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the corpus"]
fn real_nfas_compare_as_expected() {
    let folder = Folder::new(&[]);
    for row in rows("nfa/expected.tsv") {
        let [left, right] = [0, 1].map(|side| corpus(&format!("nfa/{}", row[side])));
        let found = folder.args(&["equiv", &left, &right, "--format", "json"]).json();
        let sides = ["only_left", "only_right"].map(|side| found[side].as_array().map(Vec::len));
        let shortest = sides.into_iter().flatten().min().map_or("-".into(), |length| length.to_string());
        let [left_in, right_in] = sides.map(|side| if side.is_none() { "yes" } else { "no" });
        assert_eq!([left_in, right_in, &shortest], row[2..], "{row:?}");
        assert_eq!(
            folder.args(&["equiv", &left, &right, "--quiet"]).code,
            i32::from(row[4] != "-"),
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_nfas_minimize_as_expected() {
    let folder = Folder::new(&[]);
    for row in rows("nfa/minimal.tsv") {
        // A symbol that no word holds makes sure that there is a dead state to subtract.
        folder.write(
            "nfa.mata",
            format!(
                "{}\nunreachable unused unreachable\n",
                fs::read_to_string(corpus(&format!("nfa/{}", row[0]))).unwrap()
            ),
        );
        let info = folder.run("info nfa.mata --format json --no-limits").exits(0).json();
        assert_eq!(
            ["states", "minimal_states"].map(|key| (info[key].as_u64().unwrap() - 1).to_string()),
            [&*row[1], &*row[3]],
            "{row:?}"
        );
    }
}
