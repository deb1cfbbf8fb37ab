//! Each platform's format, and its script in a folder laid out as the platform lays it out.

use serde_json::json;

use crate::support::{Folder, NERODE, Ran, project, unzip};

const WORK: [(&str, &str); 1] = [("work/answers.txt", "q1: a*\n\nq2: b(b\n")];

#[test]
fn autograders_get_their_scores_and_exit_0() {
    let folder = Folder::new(&WORK);
    let run = |format| folder.run(&format!("check hw1.yaml work --format {format}")).exits(0);
    let gradescope = run("gradescope").json();
    assert_eq!(
        [&gradescope["score"], &gradescope["output_format"], &gradescope["tests"][1]["status"]],
        [&json!(5), &json!("text"), &json!("failed")]
    );
    assert_eq!(run("prairielearn").json()["score"], 0.5);
    assert_eq!(run("autolab").out.lines().last(), Some(r#"{"scores":{"q1":5,"q2":0}}"#));

    let mut command = folder.command(NERODE, &["check", "hw1.yaml", "work", "--format", "classroom50"]);
    command.envs([("SUBMISSION_TAG", "submit/2026-09-10T12-00-00Z-abc1234"), ("COMMIT_URL", "c")]);
    let result = Ran::from(command.output().unwrap()).exits(0).json();
    assert_eq!(
        json!(["datetime", "review", "score", "max-score"].map(|key| &result[key])),
        json!(["2026-09-10T12:00:00Z", "c", 5, 10])
    );
}

#[test]
fn a_platform_gets_a_result_even_for_nothing() {
    let folder = Folder::new(&[]);
    let run = |format| folder.run(&format!("check hw1.yaml gone --format {format}"));
    assert_eq!(run("gradescope").exits(0).json()["score"], 0);
    assert_eq!(run("classroom50").exits(0).json()["score"], 0);
    assert_eq!(run("prairielearn").exits(0).json()["gradable"], false);
    assert!(run("autolab").exits(0).out.ends_with("{\"scores\":{\"q1\":0,\"q2\":0}}\n"));
    let junit = run("junit").exits(1).out;
    assert_eq!(
        roxmltree::Document::parse(&junit)
            .unwrap()
            .descendants()
            .filter(|node| node.has_tag_name("failure"))
            .count(),
        2
    );
}

#[test]
fn an_undecided_answer_is_given_no_score() {
    let folder = Folder::new(&[("q1.txt", "a^99999")]);
    let run = |format| folder.run(&format!("check hw1.yaml q1.txt --format {format}")).exits(0);
    assert_eq!(run("gradescope").json()["tests"][0].get("score"), None);
    assert_eq!(run("prairielearn").json()["gradable"], false);
    assert!(run("autolab").out.ends_with("{\"scores\":{\"q2\":0}}\n"));
}

#[cfg(unix)]
fn with_nerode(mut command: std::process::Command) -> Ran {
    let own = std::path::Path::new(NERODE).parent().unwrap().display();
    command.env("PATH", format!("{own}:{}", std::env::var("PATH").unwrap())).output().unwrap().into()
}

#[cfg(unix)]
#[test]
fn the_github_action_annotates_the_line_and_sets_its_outputs() {
    let folder = Folder::new(&WORK);
    assert!(std::fs::read_to_string(project("action.yml")).unwrap().contains("/integrations/github.sh"));
    let mut command = folder.command("bash", &[&project("integrations/github.sh")]);
    command.envs([
        ("SPEC", "hw1.yaml"),
        ("ANSWERS", "work"),
        ("GITHUB_OUTPUT", "outputs"),
        ("GITHUB_STEP_SUMMARY", "summary.md"),
    ]);
    let log = with_nerode(command).exits(1).out;
    assert!(log.starts_with("::error file=work/answers.txt,line=3,col=6,title=q2%3A invalid::"), "{log}");
    assert_eq!(folder.read("outputs"), "score=5\nmax-score=10\npassed=false\n");
    assert!(folder.read("summary.md").contains("| q1 | ✓ Correct | 5 / 5 |"));
}

#[cfg(unix)]
#[test]
fn the_gitlab_job_writes_a_junit_report() {
    let (folder, job) =
        (Folder::new(&WORK), std::fs::read_to_string(project("integrations/gitlab-ci.yml")).unwrap());
    let script = job
        .split("\n  script:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.strip_prefix("    - "))
        .collect::<Vec<_>>()
        .join("\n");
    let mut command = folder.command("sh", &["-ec", &script]);
    command.envs([("SPEC", "hw1.yaml"), ("ANSWERS", "work")]);
    assert!(with_nerode(command).exits(1).out.contains("5 / 10 points"));
    let report = folder.read("nerode.xml");
    assert_eq!(
        roxmltree::Document::parse(&report)
            .unwrap()
            .descendants()
            .filter(|node| node.has_tag_name("testcase"))
            .count(),
        2
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_gradescope_zip_grades_in_gradescopes_layout() {
    let spec = "problems: [{id: q1, reference: {file: ../keys/q1.txt}}]";
    // A small program stands in for the binary, which is slow to compress when it is built for tests.
    let folder = Folder::new(&[
        ("specs/hw.yaml", spec),
        ("keys/q1.txt", "a*"),
        ("small", "\x7fELF"),
        ("autograder/submission/q1.txt", "a*"),
    ]);
    folder.run("autograder specs/hw.yaml --binary small").exits(0);
    unzip(&folder.path("autograder.zip")).extract(folder.path("autograder/source")).unwrap();
    assert_eq!(folder.read("autograder/source/nerode"), "\x7fELF");
    std::fs::remove_file(folder.path("autograder/source/nerode")).unwrap();
    std::os::unix::fs::symlink(NERODE, folder.path("autograder/source/nerode")).unwrap();
    let steps = "bash autograder/source/setup.sh && cp autograder/source/run_autograder autograder && cd autograder && bash run_autograder";
    let results = || {
        Ran::from(folder.command("sh", &["-c", steps]).output().unwrap()).exits(0);
        serde_json::from_str::<serde_json::Value>(&folder.read("autograder/results/results.json")).unwrap()
    };
    assert_eq!(results()["tests"][0]["status"], "passed");
    std::fs::remove_dir_all(folder.path("autograder/source/assignment")).unwrap();
    assert!(crate::support::text(&results()["output"]).contains("The grader failed"));
}
