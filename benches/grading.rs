//! The whole `nerode` process: a large class with all its reports, and one student's check.

mod common;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use common::{Random, Regex, best_of, is_wanted};

fn spec(references: &[Regex]) -> String {
    let problem = |(index, reference): (usize, &Regex)| {
        format!("  - {{id: q{}, reference: {{regex: '{}'}}}}\n", index + 1, reference.text())
    };
    format!(
        "alphabet: [a, b]\ndialect: unix\nfeedback: counterexample\nproblems:\n{}",
        references.iter().enumerate().map(problem).collect::<String>()
    )
}

/// A file for each answer. Each is a rewritten reference, and two in five have a mistake put in.
fn write_class(folder: &Path, students: usize, references: &[Regex], with_mistakes: bool) {
    let random = &mut Random::new(2);
    for student in (0..students).map(|number| folder.join(format!("s{number:05}"))) {
        fs::create_dir_all(&student).expect("a scratch folder");
        for (index, mut answer) in references.iter().cloned().enumerate() {
            (0..6).for_each(|_| answer.rewrite(random));
            if with_mistakes && random.below(5) < 2 {
                answer.mutate(random, 2);
            }
            fs::write(student.join(format!("q{}.txt", index + 1)), answer.text()).expect("a scratch file");
        }
    }
}

fn nerode(folder: &Path, arguments: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nerode"));
    command.args(arguments.split(' ')).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    assert!(command.status().expect("the binary").success(), "{arguments}");
}

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let (folder, random) = (scratch.path(), &mut Random::new(1));
    let references: Vec<Regex> = (0..20).map(|_| Regex::random(random, 16, 2)).collect();
    if is_wanted("check") {
        fs::write(folder.join("ten.yaml"), spec(&references[..10])).expect("a scratch file");
        write_class(&folder.join("one"), 1, &references[..10], false);
        println!(
            "check of ten right answers  {:6.2} ms",
            1e3 * best_of(50, || nerode(folder, "check ten.yaml one/s00000")).0
        );
    }
    if is_wanted("class") {
        fs::write(folder.join("twenty.yaml"), spec(&references)).expect("a scratch file");
        for students in [1000, 10_000] {
            write_class(&folder.join(students.to_string()), students, &references, true);
            for jobs in [1, 2] {
                let mut runs = 0..;
                let (seconds, ()) = best_of(3, || {
                    nerode(
                        folder,
                        &format!(
                            "grade twenty.yaml {students} --jobs {jobs} --out out/{students}-{jobs}-{:?}",
                            runs.next()
                        ),
                    )
                });
                println!("{students:6} students, {jobs} thread(s) {seconds:6.2} s");
            }
        }
    }
}
