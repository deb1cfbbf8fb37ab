//! The repository's own examples and docs say what the program does.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::{Folder, project, tree, verdicts};

#[test]
fn the_example_reports_are_current() {
    let folder = Folder::new(&[]);
    folder.args(&["grade", &project("assignments/hw1.yaml"), &project("submissions/hw1")]).exits(0);
    let (fresh, stored) = (tree(&folder.path("reports/hw1")), tree(Path::new(&project("reports/hw1"))));
    assert!(
        fresh == stored,
        "run `cargo run -- grade assignments/hw1.yaml submissions/hw1`, and look at what changed"
    );
}

#[test]
fn the_second_example_has_a_right_and_a_wrong_answer_of_every_kind() {
    let folder =
        Folder::new(&[("hw1.yaml", &std::fs::read_to_string(project("assignments/hw2.yaml")).unwrap())]);
    folder.write(
        "in.zip",
        crate::support::zip(
            &tree(Path::new(&project("submissions/hw2")))
                .iter()
                .map(|(name, text)| (&**name, text))
                .collect::<Vec<_>>(),
        ),
    );
    let ben = format!("ben{} correct incorrect incorrect wrong-form", " incorrect".repeat(13));
    assert_eq!(verdicts(&folder.grade("in.zip")), [format!("ana{}", " correct".repeat(17)), ben]);
}

#[test]
fn every_diagnostic_code_is_documented() {
    let source: String = tree(Path::new(&project("src")))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".rs") && !name.ends_with("tests.rs"))
        .map(|(_, text)| {
            text.split("#[cfg(test)]\nmod tests {").next().unwrap().split_whitespace().collect::<String>()
        })
        .collect();
    let page = std::fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    let first_cells = page.lines().filter_map(|line| line.strip_prefix("| ")?.split(" |").next());
    let documented: BTreeSet<&str> =
        first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    let calls = ["error(\"", "warning(\"", "note(\"", "=>hint(\"", "{hint(\"", "(hint(\"", "unknown(\""];
    let used = calls
        .iter()
        .flat_map(|call| source.split(call).skip(1))
        .filter_map(|rest| Some(rest.split_once("\",")?.0));
    let used = used.filter(|code| code.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'));
    assert_eq!(used.filter(|code| !documented.contains(code)).collect::<BTreeSet<_>>(), BTreeSet::new());
    assert_eq!(documented.iter().find(|code| !source.contains(&format!("\"{code}\""))), None);
}

/// In the docs, a `yaml` block that begins with `- id:` is a problem, and a `text` block after it is a right answer.
#[test]
fn the_documented_kinds_grade_as_shown() {
    let page = std::fs::read_to_string(project("docs/kinds.md")).unwrap();
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let pairs: Vec<_> = blocks
        .windows(2)
        .filter_map(|pair| pair[0].strip_prefix("yaml\n- id:").zip(pair[1].strip_prefix("text\n")))
        .collect();
    assert!(pairs.len() >= 16);
    for (problem, answer) in pairs {
        let folder = Folder::new(&[
            ("hw1.yaml", &format!("alphabet: [a, b]\nproblems:\n- id:{problem}")),
            ("answer", answer),
        ]);
        folder.run("check hw1.yaml answer").exits(0);
    }
}

#[test]
fn the_documented_notations_all_read_as_one_language() {
    let page = std::fs::read_to_string(project("docs/answers.md")).unwrap();
    let section = page.split("\n## Machines").nth(1).unwrap().split("\n## Drawing").next().unwrap();
    let blocks: Vec<&str> =
        section.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1).collect();
    assert!(blocks.len() >= 4);
    for block in blocks {
        assert_eq!(
            Folder::new(&[("answer", block)]).run("equiv answer -e (a+b)*ab").exits(0).err,
            "",
            "{block}"
        );
    }
}
