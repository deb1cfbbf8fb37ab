use crate::support::{Folder, each, text, verdicts, zip};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";

pub fn canvas() -> Vec<u8> {
    let entry = "<html><head><title>Homework 1: Student Three</title></head><body><h1>Homework 1: Student Three</h1>\
        <div><p>q1: a<sup>*</sup></p><p>q2:&nbsp;b*</p></div></body></html>";
    zip(&[
        ("onestudent_4101_880011_q1.txt", b"a*".to_vec()),
        ("onestudent_4101_880012_my_2_q2.txt", b"b".to_vec()),
        ("müllerzoë_LATE_4102_880017_q1-2.txt", b"a*".to_vec()),
        ("müllerzoë_LATE_4102_880018_work.zip", zip(&[("hw/q2.txt", "b*"), ("__MACOSX/hw/._q2.txt", "x")])),
        ("threestudent_4103_text.html", entry.into()),
        ("fourstudent_4104_880020_q1.txt", b"a^99999".to_vec()),
    ])
}

pub fn moodle() -> Vec<u8> {
    zip(&[
        ("Student One_5201_assignsubmission_file/q1.txt", "a*"),
        (
            "Student One_5201_assignsubmission_onlinetext/texteenligne.html",
            "<!DOCTYPE html><html><body><p>q2: b*</p></body></html>",
        ),
        ("Student Two_5202_assignsubmission_file_/sub/Q01.txt", "aa*"),
        ("Team Red_31_assignsubmission_file_q2.txt", "b*"),
    ])
}

pub fn blackboard() -> Vec<u8> {
    let receipt = |who: &str, typed: &str, files: &str| {
        format!(
            "Name: {who}\nAssignment: Homework_1\n\nSubmission Field:\n{typed}\n\nComments:\nThere are no student comments for this assignment.\n\nFiles:\n{files}"
        )
    };
    let (none, mangled) = (
        "There is no student submission text data for this assignment.",
        "Homework_1_s_one_attempt_2026-02-04-08-00-00_x3f.txt",
    );
    zip(&[
        ("Homework_1_s_one_attempt_2026-02-03-21-15-09.txt", receipt("Student One (s_one)", none, "")),
        ("Homework_1_s_one_attempt_2026-02-03-21-15-09_q1.txt", "a*".into()),
        (
            "Homework_1_s_one_attempt_2026-02-04-08-00-00.txt",
            receipt(
                "Student One (s_one)",
                none,
                &format!("\tOriginal filename: q1.txt\n\tFilename: {mangled}\n"),
            ),
        ),
        (mangled, "a".into()),
        (
            "Homework_1_stwo_attempt_2026-02-03-10-00-00.txt",
            receipt("Student Two (stwo)", "q1: a*\nq2: b*", ""),
        ),
    ])
}

pub fn brightspace() -> Vec<u8> {
    zip(&[
        ("index.html", "<html></html>"),
        ("61001-7702 - Student One - Feb 3, 2026 915 PM/q1.txt", "a"),
        ("61001-7702 - Student One - Feb 10, 2026 1205 AM/q1.txt", "a*"),
        ("61001-7702 - Student One - Feb 3, 2026 915 PM/q2.txt", "b*"),
        ("61002-7702 - Ann-Marie Two - Feb 3, 2026 900 AM - q2.txt", "b*"),
    ])
}

fn download(bytes: Vec<u8>) -> serde_json::Value {
    let folder = Folder::new(&[]);
    folder.write("download.zip", bytes);
    folder.grade("download.zip")
}

#[test]
fn canvas_keeps_ids_and_late_marks() {
    let results = download(canvas());
    assert_eq!(
        verdicts(&results),
        [
            "4101 correct incorrect",
            "4102 correct correct late",
            "4103 correct correct",
            "4104 undecided missing"
        ]
    );
    assert_eq!(
        (text(&results["students"][1]["name"]), text(&results["students"][1]["platform"]["ids"]["user_id"])),
        ("müllerzoë", "4102")
    );
}

#[test]
fn moodle_joins_files_and_typed_text() {
    assert_eq!(
        verdicts(&download(moodle())),
        ["31 missing correct", "5201 correct correct", "5202 incorrect missing"]
    );
}

#[test]
fn blackboards_newest_attempt_counts_even_if_it_is_worse() {
    assert_eq!(
        verdicts(&download(blackboard())),
        ["s_one incorrect missing superseded-file", "stwo correct correct"]
    );
}

#[test]
fn brightspace_orders_attempts_by_date() {
    let results = download(brightspace());
    assert_eq!(
        verdicts(&results),
        ["61001 correct correct superseded-file earlier-attempt", "61002 missing correct"]
    );
    assert_eq!(results["ignored_files"][0], "index.html");
}

#[test]
fn gradescope_gives_a_group_its_work() {
    let metadata = "---\nsubmission_9001:\n  :submitters:\n  - :name: Student One\n    :sid: '000123'\n  - :name: Student Two\n    :sid:\n    :email: two@example.edu\n\
        \x20 :created_at: 2026-02-03 21:15:09.000000000 -05:00\n";
    let results = download(zip(&[
        ("assignment_3001_export/submission_metadata.yml", metadata),
        ("assignment_3001_export/submission_9001/q1.txt", "a*"),
        ("assignment_3001_export/submission_9002/q2.txt", "b*"),
    ]));
    assert_eq!(
        verdicts(&results),
        ["000123 correct missing", "submission_9002 missing correct", "two@example.edu correct missing"]
    );
}

#[test]
fn a_wrapped_tar_is_read_like_a_folder() {
    let folder = Folder::new(&[
        ("in/all/ana/q1.txt", "a*"),
        ("in/all/ben.yaml", "q1: a\nq2: b*"),
        ("in/all/.DS_Store", ""),
    ]);
    let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    tar.append_dir_all("./top", folder.path("in")).unwrap();
    folder.write("in.tgz", tar.into_inner().unwrap().finish().unwrap());
    folder.write("in/all/cleo/answers.txt", "q1: a*");
    assert_eq!(
        verdicts(&folder.grade("in")),
        ["ana correct missing", "ben incorrect correct", "cleo correct missing"]
    );
    assert_eq!(verdicts(&folder.grade("in.tgz")), ["ana correct missing", "ben incorrect correct"]);
}

#[test]
fn a_class_of_one_is_not_taken_for_a_wrapper() {
    for file in ["in/ana/q1.txt", "in/ana/work/Ana_Q1.txt", "in/ana/q1/regex.txt", "in/ana_hw1_q1.txt"] {
        assert_eq!(verdicts(&Folder::new(&[(file, "a*")]).grade("in")), ["ana correct missing"], "{file}");
    }
}

#[test]
fn numbered_students_are_not_taken_for_problems() {
    let folder = Folder::new(&[("in/all/1/q1.txt", "a*"), ("in/all/2/q1.txt", "a")]);
    assert_eq!(verdicts(&folder.grade("in")), ["1 correct missing", "2 incorrect missing"]);
}

#[test]
fn every_file_is_accounted_for() {
    let folder = Folder::new(&[
        ("in/notes.txt", "Remember to grade."),
        ("in/clash/q1.txt", "a*"),
        ("in/clash/q1 - Copy.txt", "a"),
        ("in/copies/q1.txt", "a*"),
        ("in/copies/q1 (1).txt", "a"),
        ("in/copies/q2.txt", "b"),
        ("in/copies/q2-2.txt", "b*"),
        ("in/photo/q1.txt", "q1: a*"),
        ("in/repo/.git/q1", "a"),
        ("in/repo/README.md", "## q1\nWrite a regex."),
        ("in/repo/src/Q1.JFF.txt", "a*"),
        ("in/stray/q10.txt", "a*"),
        ("in/stray/machine.yaml", "start: q1\naccept: [q1]\ntransitions:\n  q1: {a: q1}"),
    ]);
    folder.write("in/photo/q1.png", PNG);
    folder.write("in/photo/q2.jff", PNG);
    std::fs::create_dir(folder.path("in/empty")).unwrap();
    let results = folder.grade("in");
    let expected = [
        "clash undecided missing",
        "copies incorrect correct conflicting-files conflicting-files",
        "empty missing missing",
        "photo correct invalid superseded-file",
        "repo correct missing",
        "stray missing missing unmatched-file unmatched-file",
    ];
    assert_eq!(verdicts(&results), expected);
    assert_eq!(results["diagnostics"][0]["file"], "notes.txt");
    assert_eq!(results["students"][4]["ignored_files"], serde_json::json!(["repo/.git", "repo/README.md"]));
    assert!(folder.read("out/students/photo.md").contains("This is a picture (PNG)"));
    assert!(
        folder.read("out/students/stray.md").contains("q10.txt")
            && folder.read("out/index.html").contains("q10.txt")
    );
}

#[test]
fn a_problem_can_name_its_files_by_glob() {
    let spec = "problems: [{id: q1, files: '*odd*.txt', reference: {regex: a}}, {id: q2, files: [part2/*], reference: {regex: b}}]";
    let folder =
        Folder::new(&[("hw1.yaml", spec), ("in/ana/My ODD one.txt", "a"), ("in/ana/x/part2/q1.txt", "b")]);
    assert_eq!(verdicts(&folder.grade("in")), ["ana correct correct"]);
}

#[test]
fn a_sheet_reads_the_same_however_it_was_saved() {
    let plain = "student,q1,q2\nana,a*,\"{b,bb}*\"\nzoë,ε+a,\n";
    let utf16: Vec<u8> = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others = [
        "\u{feff}Homework 1;;\r\n\r\nSTUDENT;Q1;Q2\r\nana;a*;{b,bb}*\r\n;;\r\nzoë;ε+a;\r\n",
        "Timestamp\tUsername\tQuestion 1: Only a's, unlike q2\tq2 [Score]\tYour answer to q2\n1\tana\ta*\t0\tb*\n2\tzoë\ta\t0\t\n",
        "Username,Question 1,Response 1,Right answer 1,Response 2\nana,Only a's,a*,b,b*\nzoë,Only a's,a,a*,-\n",
        "Name,7: Only a's please.,2\nana,a*,b*\nzoë,a,\n",
    ];
    for bytes in [plain.into(), utf16].into_iter().chain(others.map(Vec::from)) {
        let folder = Folder::new(&[]);
        folder.write("in.csv", &bytes);
        assert_eq!(
            verdicts(&folder.grade("in.csv")),
            ["ana correct correct", "zoë incorrect missing"],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_broken_row_is_never_read_in_silence() {
    let folder = Folder::new(&[
        ("in.csv", "student,q1,q2\nana,a,b\n\nben,{a,aa}*,b*\nana,a*,#NAME?\n"),
        ("open.csv", "student,q1\nana,\"a*\nben,a\n"),
    ]);
    let results = folder.grade("in.csv");
    assert_eq!(verdicts(&results), ["ana correct invalid superseded-file", "ben invalid invalid"]);
    assert_eq!(results["students"][1]["problems"][0]["diagnostics"][0]["line"], 4);
    assert!(folder.run("grade hw1.yaml open.csv").exits(2).err.contains("open.csv:2"));
}

#[test]
fn a_roster_adds_the_absent_and_shares_a_groups_work() {
    let roster =
        "ID,Name,Group\n5201,Student One,\nr1,Red One,Team Red\nr2,Red Two,Team Red\n5209,Not There,\n";
    let folder =
        Folder::new(&[("roster.csv", roster), ("list.txt", "ana\nben\n"), ("in/hw1-ana/q1.txt", "a*")]);
    folder.write("download.zip", moodle());
    let results = folder.grade("download.zip --roster roster.csv");
    let expected = [
        "5201 correct correct",
        "5202 incorrect missing",
        "5209 missing missing",
        "r1 missing correct",
        "r2 missing correct",
    ];
    assert_eq!(verdicts(&results), expected);
    assert!(each(&results["diagnostics"]).any(|notice| text(&notice["message"]).contains("5202")));
    assert_eq!(
        verdicts(&folder.grade("in --roster list.txt")),
        ["ben missing missing", "hw1-ana correct missing"]
    );
}

#[test]
fn the_layout_can_be_forced() {
    let folder = Folder::new(&[("in/a_1_2_q1.txt", "a*")]);
    assert_eq!(verdicts(&folder.grade("in")), ["1 correct missing"]);
    assert_eq!(verdicts(&folder.grade("in --layout folders")), ["a_1_2 correct missing"]);
    assert!(folder.run("grade hw1.yaml in --layout moodle").exits(2).err.contains("no-submissions"));
}

#[test]
fn a_folder_settles_what_a_files_name_leaves_open() {
    let folder = Folder::new(&[
        ("hw1.yaml", "problems: [{id: 1a, reference: a}, {id: 2, reference: b}, {id: 10, reference: ab}]"),
        ("in/ana/1/a.txt", "a"),
        ("in/ana/2/answer.txt", "b"),
        ("in/ana/10/v2.txt", "ab"),
        ("in/ben/mine.txt", "1a. a\n2. b\n10. ab"),
    ]);
    let graded = verdicts(&folder.grade("in"));
    assert_eq!(graded, ["ana correct correct correct", "ben correct correct correct"]);
}

#[test]
fn the_same_mistake_is_shown_on_each_students_own_row() {
    let results = Folder::new(&[("in.csv", "student,q1\nana,a(\nben,a*\ncleo,a(\n")]).grade("in.csv");
    let line = |student: usize| &results["students"][student]["problems"][0]["diagnostics"][0]["line"];
    assert_eq!([line(0), line(2)], [2, 4]);
}
