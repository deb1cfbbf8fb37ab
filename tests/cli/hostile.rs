//! Careless and clever submissions.

use crate::support::{Folder, SPEC, each, text, tree, verdicts, zip};

#[test]
fn each_limit_is_named_and_costs_nobody_else() {
    let folder = Folder::new(&[
        ("hw1.yaml", &format!("dialect: unix\ncredit: partial\n{SPEC}")),
        ("in/fine/q1.txt", "a*"),
        ("in/fine/q2.txt", "b+"),
    ]);
    let alone = folder.grade("in")["students"][0].clone();
    let aliases: String = (1..40).map(|n| format!("x{n}: &x{n} [*x{0}, *x{0}, *x{0}]\n", n - 1)).collect();
    let nested = (0..5)
        .fold(b"a*".to_vec(), |inner, depth| zip(&[(if depth == 0 { "q1.txt" } else { "more.zip" }, inner)]));
    let zeros = vec![b'a'; 4_000_000];
    let names: Vec<String> = (0..40).map(|n| format!("{n}x.txt")).collect();
    let cases: [(&str, Vec<u8>, &str); 9] = [
        ("aliases/q1.yaml", format!("x0: &x0 [a]\n{aliases}transitions: {{p: *x39}}").into(), "limit of"),
        (
            "bomb/work.zip",
            zip(&names.iter().map(|name| (&**name, &zeros)).collect::<Vec<_>>()),
            "bytes in an archive",
        ),
        ("counts/q1.txt", "((a{1000}){1000}){1000}".into(), "states"),
        ("huge/q1.txt", vec![b'a'; 60_000_000], "bytes in a file"),
        ("nested/work.zip", nested, "archives inside one another"),
        ("parentheses/q1.txt", format!("{}a{}", "(".repeat(200_000), ")".repeat(200_000)).into(), "nesting"),
        ("repeats/q1.txt", "a{99999999999999999999}".into(), "repetitions"),
        ("stars/q1.txt", format!("a{}", "{1,2}".repeat(200_000)).into(), "nesting"),
        ("xml/q1.jff", format!("<structure>{}", "<a>".repeat(200_000)).into(), "nesting"),
    ];
    cases.iter().for_each(|(name, bytes, _)| folder.write(&format!("in/z-{name}"), bytes));
    folder.write("in/exponential/q1.txt", "(a|b)*a(a|b){40}");
    let results = folder.grade("in");
    assert_eq!(
        (text(&results["students"][0]["problems"][0]["verdict"]), &results["students"][1]),
        ("incorrect", &alone)
    );
    for ((name, _, limit), student) in cases.iter().zip(each(&results["students"]).skip(2)) {
        let outcome = &student["problems"][0];
        assert!(
            outcome["verdict"] == "undecided" && outcome["points"].is_null() && student["points"].is_null(),
            "{name}: {outcome}"
        );
        assert!(text(&outcome["diagnostics"][0]["message"]).contains(limit), "{name}: {outcome}");
    }
}

#[test]
fn many_answers_to_one_problem_are_not_all_tried() {
    let folder =
        Folder::new(&[("in/ana.yaml", &(0..900).map(|n| format!("q1: a^{n}Σ*aΣ^16\n")).collect::<String>())]);
    assert_eq!(verdicts(&folder.grade("in")), ["ana undecided missing"]);
}

#[test]
fn the_deepest_nesting_that_a_spec_can_allow_fits_the_stack() {
    let deep = format!("{}a{}", "(a+b".repeat(900), ")*".repeat(900));
    let folder = Folder::new(&[
        ("hw1.yaml", &format!("limits: {{nesting: 999999}}\ncredit: partial\n{SPEC}")),
        ("in/ana/q1.txt", &deep),
    ]);
    assert_eq!(verdicts(&folder.grade("in")), ["ana incorrect missing"]);
    folder.run("convert in/ana/q1.txt --no-limits --as jff").exits(0);
}

#[cfg(unix)]
#[test]
fn a_submission_cannot_reach_the_key() {
    let entity = "<!DOCTYPE s [<!ENTITY key SYSTEM 'key/q1.txt'>]><structure><type>re</type><expression>&key;</expression></structure>";
    let folder = Folder::new(&[
        ("key/q1.txt", "a*"),
        ("in/entity/q1.jff", entity),
        ("in/include/q1.yaml", "file: ../../key/q1.txt"),
        ("in/link/.keep", ""),
        ("in/own-spec/hw1.yaml", "problems: [{id: q1, reference: {regex: b}}]"),
        ("in/own-spec/q1.txt", "b"),
    ]);
    std::os::unix::fs::symlink(folder.path("key/q1.txt"), folder.path("in/link/q1.txt")).unwrap();
    std::os::unix::fs::symlink(folder.path("key"), folder.path("in/link/more")).unwrap();
    assert!(folder.command("mkfifo", &["in/link/q2.txt"]).status().unwrap().success());
    folder.write("in/paths.zip", zip(&[("../../key/q1.txt", "a*"), ("/tmp/q2.txt", "b*")]));
    let expected = [
        "entity invalid missing",
        "include invalid missing",
        "link missing missing skipped-file skipped-file skipped-file",
        "own-spec incorrect missing unmatched-file",
        "paths missing missing skipped-file skipped-file",
    ];
    assert_eq!(verdicts(&folder.grade("in")), expected);
    for path in ["in/link/q1.txt", "in/link/more", "in/link/more/q1.txt", "in/link/q2.txt"] {
        assert!(folder.run(&format!("check hw1.yaml {path}")).exits(1).out.contains("0 / 10"), "{path}");
    }
}

#[test]
fn a_reference_beside_the_answers_is_not_an_answer() {
    let folder = Folder::new(&[
        ("hw1.yaml", "problems: [{id: q1, reference: {file: key/q1.txt}}]"),
        ("key/q1.txt", "a*"),
    ]);
    assert_eq!(
        folder.run("check hw1.yaml . --format json").exits(1).json()["students"][0]["problems"][0]["verdict"],
        "missing"
    );
}

#[test]
fn no_id_leaves_the_folder_or_takes_anothers_report() {
    let ids = ["../../x", "/etc/x", "Ana", "ana", "CON", "..", "a\\b"];
    let folder =
        Folder::new(&[("in.csv", &format!("student,q1\n{}", ids.map(|id| format!("{id},a*\n")).concat()))]);
    folder.grade("in.csv");
    let files: std::collections::BTreeSet<String> =
        tree(&folder.path("")).keys().map(|name| name.to_lowercase()).collect();
    assert_eq!(
        (files.len(), files.iter().filter(|name| name.starts_with("out/students/")).count()),
        (5 + 2 * ids.len(), 2 * ids.len())
    );
}

#[test]
fn a_repeated_name_in_a_zip_is_reported() {
    let mut bytes = zip(&[("ana/q1.txt", "a"), ("ana/qX.txt", "a*")]);
    (0..bytes.len() - 2)
        .for_each(|at| bytes[at + 1] = if bytes[at..].starts_with(b"qX.") { b'1' } else { bytes[at + 1] });
    let folder = Folder::new(&[]);
    folder.write("in.zip", bytes);
    assert_eq!(verdicts(&folder.grade("in.zip")), ["ana correct missing skipped-file"]);
}

#[test]
fn students_text_stays_text() {
    let nasty = "<script>x</script>\u{1b}[2J\u{202e}`|](http://x) ::error::x ##[error]";
    let machine =
        serde_json::json!({"start": nasty, "accept": [], "transitions": {nasty: {"a": "\n::error::x"}}})
            .to_string();
    let folder = Folder::new(&[]);
    let files = [
        ("=cmd()\u{1b}<i>/q1.json", &*machine),
        ("=cmd()\u{1b}<i>/q2.txt", &format!("\u{ffff}{nasty}")),
        ("=cmd()\u{1b}<i>/\n::error::<b>.txt", "x"),
    ];
    folder.write("in.zip", zip(&files));
    folder.write("q1.json", &machine);
    let graded = folder.run("grade hw1.yaml in.zip --out out").exits(0);
    let formats = ["text", "json", "junit", "github", "gradescope", "classroom50", "prairielearn", "autolab"];
    let commands = formats.map(|format| format!("check hw1.yaml in.zip --format {format}"));
    let commands = commands.iter().map(String::as_str).chain([
        "run q1.json a --tree",
        "convert q1.json --to dfa --steps",
        "convert q1.json --as svg",
    ]);
    let printed = commands.map(|line| (line.to_string(), folder.run(line))).chain([("grade".into(), graded)]);
    for (name, output) in
        printed.map(|(line, ran)| (line, ran.out + &ran.err)).chain(tree(&folder.path("out")))
    {
        assert!(!output.contains(['\u{1b}', '\u{202e}', '\u{ffff}']), "{name}: {output}");
        assert!(!output.lines().any(|line| line.trim_start().starts_with("::error::")), "{name}: {output}");
        let is_markup = name.ends_with("html") || name.ends_with("junit") || name.ends_with("svg");
        assert!(
            !is_markup || !["<script", "<i>", "<b>."].iter().any(|tag| output.contains(tag)),
            "{name}: {output}"
        );
        assert!(!(name.ends_with("github") || name.ends_with("text")) || !output.contains("##["), "{output}");
    }
    assert!(folder.read("out/grades.csv").contains("\n'=cmd()"));
}
