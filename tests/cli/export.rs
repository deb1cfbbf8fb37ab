use crate::intake;
use crate::support::{Folder, unzip};

fn graded(download: Vec<u8>, sheet: &str) -> Folder {
    let folder = Folder::new(&[("sheet.csv", sheet)]);
    folder.write("download.zip", download);
    folder.grade("download.zip");
    folder
}

fn names(folder: &Folder, zip: &str) -> Vec<String> {
    unzip(&folder.path(zip)).file_names().map(|name| name.unwrap().into_owned()).collect()
}

#[test]
fn canvas_leaves_an_undecided_grade_blank() {
    let sheet = "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7300),Homework 1 (7301),Current Score\n    Points Possible,,,,,3,10,(read only)\n\
        \"One, Student\",4101,s1,one,A,3,,\n\"Five, Student\",4105,s5,five,A,2,7,\n";
    let folder = graded(intake::canvas(), sheet);
    assert!(folder.run("export out/results.json --to canvas").exits(0).err.contains("blank-grade"));
    let expected = "Student,ID,Section,Homework 1\nPoints Possible,,,10\nonestudent,4101,,5\nmüllerzoë,4102,,10\nthreestudent,4103,,10\nfourstudent,4104,,\n";
    assert_eq!(folder.read("out/canvas-grades.csv"), expected);
    assert_eq!(names(&folder, "out/canvas-feedback.zip")[0], "onestudent_4101_880011_feedback.html");

    assert_eq!(
        folder
            .run("export out --to canvas --sheet sheet.csv")
            .exits(0)
            .err
            .matches("unmatched-student")
            .count(),
        3
    );
    assert_eq!(
        folder.read("out/canvas-grades.csv"),
        "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (7301)\n\"One, Student\",4101,s1,one,A,5\n"
    );
    assert!(
        folder
            .run("export out --to canvas --sheet sheet.csv --column Exam")
            .exits(2)
            .err
            .contains("`Quiz (7300)`")
    );
}

#[test]
fn moodles_worksheet_is_filled_in_and_otherwise_left_alone() {
    let header = "Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Feedback comments\n";
    let folder = graded(
        intake::moodle(),
        &format!(
            "\u{feff}{header}Participant 5201,Student One,,10.00,-,\nParticipant 5209,Not There,4.00,10.00,-,Hi\n"
        ),
    );
    folder.run("export out --to moodle --sheet sheet.csv").exits(0);
    let rows = "Participant 5201,Student One,10,10.00,-,q1: correct (5 / 5); q2: correct (5 / 5)\nParticipant 5209,Not There,4.00,10.00,-,Hi\n";
    assert_eq!(folder.read("out/moodle-grades.csv"), format!("{header}{rows}"));
    assert_eq!(
        names(&folder, "out/moodle-feedback.zip"),
        ["Student One_5201_assignsubmission_file/feedback.html"]
    );

    folder.write("es.csv", "Identificador;Nombre completo;Estado;Calificación;Calificación máxima\nParticipante5202;Student Two;Enviado;;10,00\n");
    folder.run("export out --to moodle --sheet es.csv --column Calificación").exits(0);
    assert!(
        folder.read("out/moodle-grades.csv").ends_with("\nParticipante5202;Student Two;Enviado;0;10,00\n")
    );
}

#[test]
fn blackboard_needs_the_columns_id() {
    let column = "Homework 1 [Total Pts: 20 Score] |90001";
    let folder = graded(
        intake::blackboard(),
        &format!("Last Name\tFirst Name\tUsername\t{column}\nTwo\tStudent\tstwo\t\nOne\tStudent\ts_one\t\n"),
    );
    assert!(folder.run("export out --to blackboard").exits(0).err.contains("worth no points"));
    assert!(folder.run("export out --to blackboard --sheet sheet.csv").exits(0).err.contains("out of 20"));
    let expected =
        format!("\"Username\",\"{column}\",\"Feedback to Learner\",\"Feedback Format\"\n\"stwo\",\"10\",");
    assert!(folder.read("out/blackboard-grades.csv").starts_with(&expected));
}

#[test]
fn brightspace_never_guesses_between_two_of_one_name() {
    let sheet = "OrgDefinedId,Username,Last Name,First Name,Homework 1 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n\
        #000123,#sone,One,Student,,#\n#61002,#two1,Two,Ann-Marie,,#\n#000125,#two2,Two,Ann-Marie,,#\n";
    let folder = graded(intake::brightspace(), sheet);
    assert!(folder.run("export out --to brightspace").exits(2).err.contains("--sheet"));
    assert!(
        folder
            .run("export out --to brightspace --sheet sheet.csv --out import.csv")
            .exits(0)
            .err
            .contains("`Ann-Marie Two (61002)` could not be matched")
    );
    assert_eq!(
        folder.read("import.csv"),
        "OrgDefinedId,Username,Homework 1 Points Grade,End-of-Line Indicator\n#000123,#sone,10,#\n"
    );
}
