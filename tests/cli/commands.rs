use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, NERODE, Ran, project, verdicts};

const NFA: &str = "start: p\naccept: r\np a p\np b p\np a q\nq b r\n";
const MEALY: &str = "start: 1\n1 a/1 2\n1 b/1 3\n2 a/1 3\n2 b/0 1\n3 a/0 1\n3 b/1 2\n";

#[test]
fn equiv_keeps_its_operands_in_order() {
    let folder = Folder::new(&[("nfa", NFA)]);
    let only = |left, right| json!({"equivalent": false, "only_left": left, "only_right": right});
    assert_eq!(folder.run("equiv -e Σ*b nfa --format json").exits(1).json(), only(json!(["b"]), json!(null)));
    assert_eq!(folder.run("equiv nfa -e Σ*b --format json").exits(1).json(), only(json!(null), json!(["b"])));
    assert_eq!(
        folder.run("equiv -e a+b -e c --alphabet c,b,a --format json").exits(1).json(),
        only(json!(["b"]), json!(["c"]))
    );
    assert_eq!(folder.run("equiv nfa -e [ab]*ab --dialect unix").exits(0).out, "Equivalent.\n");
    assert_eq!(folder.run("equiv nfa -e ab --quiet").exits(1).out, "");
    let piped = folder
        .command(NERODE, &["equiv", "-", "nfa"])
        .stdin(std::fs::File::open(folder.path("nfa")).unwrap())
        .output();
    Ran::from(piped.unwrap()).exits(0);
}

#[test]
fn exit_codes_tell_a_failure_from_a_limit() {
    let folder =
        Folder::new(&[("bad.yaml", "problems: [{id: q1}]"), ("q1.txt", "a^99999"), ("q2.txt", "b*")]);
    let cases = [
        ("equiv -e a+ -e a", 2),
        ("equiv gone -e a", 2),
        ("equiv -e a", 2),
        ("equiv q1.txt -e a", 3),
        ("equiv q1.txt -e a --no-limits", 1),
        ("info -e Σ*aΣ^25+b", 3),
        ("check hw1.yaml q1.txt q2.txt", 3),
        ("check hw1.yaml q2.txt", 1),
        ("check hw1.yaml q2.txt --problem q2", 0),
        ("check bad.yaml q2.txt", 2),
        ("lint bad.yaml", 1),
        ("lint gone.yaml", 2),
        ("lint hw1.yaml", 0),
    ];
    for (line, code) in cases {
        assert_eq!(folder.run(line).code, code, "{line}");
    }
}

#[test]
fn info_describes_each_kind() {
    let mata = "@NFA-explicit\n%Initial q0\n%Final q01\nq0 1 q1\nq1 0 q01\nq0 1 q1\n";
    let folder = Folder::new(&[("nfa", NFA), ("mealy", MEALY), ("mata", mata)]);
    let fields = |operand: &str| {
        let info = folder.run(&format!("info {operand} --format json")).exits(0).json();
        json!(
            ["kind", "alphabet", "states", "deterministic", "minimal_states", "counts"].map(|key| &info[key])
        )
    };
    assert_eq!(fields("nfa"), json!(["nfa", ["a", "b"], 3, false, 3, [0, 0, 1, 2, 4, 8, 16, 32, 64]]));
    assert_eq!(fields("-e a*"), json!(["regex", ["a"], null, null, 1, [1, 1, 1, 1, 1, 1, 1, 1, 1]]));
    assert_eq!(fields("mealy"), json!(["mealy", ["a", "b"], 3, true, null, null]));
    assert_eq!(fields("mata"), json!(["dfa", ["0", "1"], 3, true, 4, [0, 0, 1, 0, 0, 0, 0, 0, 0]]));
    assert_eq!(fields("mata"), fields("mata --alphabet 0,1"));
}

#[test]
fn run_shows_sets_trees_loops_and_outputs() {
    let folder = Folder::new(&[("nfa", NFA), ("mealy", MEALY)]);
    let sets = "bab: accepted\n  {p} –b→ {p} –a→ {p,q} –b→ {p,r}\n  pumps at p: x = ε, y = b, z = ab\nε: rejected\n  {p}\n";
    assert_eq!(folder.run("run nfa bab ε").exits(0).out, sets);
    let tree =
        "ab: accepted\n  p\n  ├─a→ p\n  │    └─b→ p  ✗ does not accept\n  └─a→ q\n       └─b→ r  ✓ accepts\n";
    assert_eq!(folder.run("run nfa ab --tree").exits(0).out, tree);
    assert!(folder.run("run mealy aabb").exits(0).out.starts_with("aabb: writes 1110\n"));
    assert!(folder.run("run -e a* ac").exits(0).out.starts_with("ac: rejected\n"));
}

#[test]
fn convert_writes_what_reads_back_and_shows_its_work() {
    let folder = Folder::new(&[("nfa", NFA)]);
    let formats = ["yaml", "table", "jff", "dot", "tikz", "mermaid", "mata"]
        .map(|format| format!("--to minimal --as {format}"));
    for options in formats.iter().map(String::as_str).chain([
        "--to regex --method arden",
        "--to grammar",
        "--to gnfa --order q",
    ]) {
        folder.write("back", folder.run(&format!("convert nfa {options}")).exits(0).out);
        assert_eq!(folder.run("equiv nfa back").exits(0).err, "", "{options}");
    }
    assert_eq!(folder.run("convert nfa --to regex").out, "(a+b)*ab\n");
    for (style, row) in [
        ("", "{p,q}   {p,q}  {p,r}"),
        ("=markdown", "| {p,q} | {p,q} | {p,r} |"),
        ("=latex", r"$\{p,q\}$ & $\{p,q\}$ & $\{p,r\}$"),
    ] {
        let work = folder.run(&format!("convert nfa --to dfa --steps{style}")).exits(0).out;
        assert!(work.contains(row), "{work}");
    }
}

#[test]
fn a_sealed_spec_gives_the_same_verdicts() {
    let folder = Folder::new(&[("long/q1.txt", "a* + b^40")]);
    for (spec, students) in
        [("hw1", &["ana", "ben", "chloe.yaml", "dev", "eli"][..]), ("hw2", &["ana", "ben"])]
    {
        let full = project(&format!("assignments/{spec}.yaml"));
        folder.args(&["seal", &full, "--out", "sealed.yaml"]).exits(0);
        for student in students.iter().map(|student| project(&format!("submissions/{spec}/{student}"))) {
            let [open, sealed] = [&full, "sealed.yaml"]
                .map(|spec| folder.args(&["check", spec, &student, "--format", "json"]).json());
            let pairs = crate::support::each(&open["students"][0]["problems"])
                .zip(crate::support::each(&sealed["students"][0]["problems"]));
            for (open, sealed) in pairs {
                assert!(
                    open["verdict"] == sealed["verdict"] || sealed["diagnostics"][0]["code"] == "not-sealed",
                    "{open}\n{sealed}"
                );
            }
        }
    }
    folder.run("seal hw1.yaml --out sealed.yaml").exits(0);
    assert!(
        folder
            .run("check sealed.yaml long")
            .exits(1)
            .out
            .contains("none of the words in this sealed spec shows it")
    );
}

#[test]
fn init_makes_a_course_that_grades_and_replaces_nothing() {
    let folder = Folder::new(&[]);
    folder.run("init course").exits(0);
    folder.run("lint course/assignments/hw1.yaml --strict").exits(0);
    folder.write("hw1.yaml", folder.read("course/assignments/hw1.yaml"));
    assert_eq!(
        verdicts(&folder.grade("course/submissions/hw1")),
        ["example-right correct correct", "example-wrong incorrect incorrect"]
    );
    folder.run("init course").exits(2);
}

#[test]
fn model_answers_earn_full_marks() {
    let folder = Folder::new(&[]);
    folder.run("generate --seed 7 --difficulty hard --out practice.yaml").exits(0);
    for spec in ["practice.yaml".into(), project("assignments/hw1.yaml"), project("assignments/hw2.yaml")] {
        folder.write("answers.txt", folder.args(&["solve", &spec]).exits(0).out);
        assert!(!folder.args(&["check", &spec, "answers.txt"]).exits(0).out.contains("warning"), "{spec}");
    }
}

#[test]
fn the_manual_covers_every_command() {
    let folder = Folder::new(&[]);
    assert!(folder.run("man").exits(0).out.contains("NERODE EXPORT"));
    assert!(folder.run("completions bash").exits(0).out.contains("--roster"));
    assert_eq!(folder.run("schema").exits(0).json()["required"], json!(["problems"]));
}

#[test]
fn watch_checks_again_on_each_save() {
    let folder = Folder::new(&[("work/q1.txt", "a")]);
    let mut child = folder
        .command(NERODE, &["check", "hw1.yaml", "work", "--watch"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut totals = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.ends_with("points"));
    let first = totals.next();
    folder.write("new.txt", "a*");
    std::fs::rename(folder.path("new.txt"), folder.path("work/q1.txt")).unwrap();
    let second = totals.next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!([first.unwrap(), second.unwrap()], ["0 / 10 points", "5 / 10 points"]);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new(&[]).command(NERODE, &["generate"]).stdout(writer).output().unwrap();
    assert_eq!(Ran::from(output).exits(0).err, "");
}
