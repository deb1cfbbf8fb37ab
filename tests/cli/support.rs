use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const NERODE: &str = env!("CARGO_BIN_EXE_nerode");

/// Two problems of 5 points, to which `a*` and `b*` are the answers.
pub const SPEC: &str = "\
title: Homework 1
alphabet: [a, b]
problems:
  - {id: q1, points: 5, prompt: Only a's please., reference: {regex: 'a*'}}
  - {id: q2, points: 5, reference: {regex: 'b*'}}
";

pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A scratch folder that holds [`SPEC`] as `hw1.yaml`.
pub struct Folder(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Ran { code: output.status.code().unwrap(), out, err }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, code, "{}\n{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}\n{}", self.out, self.err))
    }
}

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        [("hw1.yaml", SPEC)].iter().chain(files).for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path()).stdin(Stdio::null()).env("NO_COLOR", "1");
        command.env_remove("GITHUB_OUTPUT").env_remove("GITHUB_STEP_SUMMARY");
        command
    }

    pub fn args(&self, args: &[&str]) -> Ran {
        self.command(NERODE, args).output().unwrap().into()
    }

    /// Runs Nerode with the words of `line` as its arguments.
    pub fn run(&self, line: &str) -> Ran {
        self.args(&line.split(' ').collect::<Vec<_>>())
    }

    /// Grades against `hw1.yaml` into `out`, and gives the results.
    #[track_caller]
    pub fn grade(&self, arguments: &str) -> Value {
        self.run(&format!("grade hw1.yaml {arguments} --out out")).exits(0);
        serde_json::from_str(&self.read("out/results.json")).unwrap()
    }
}

pub fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

/// Each student as `id verdict verdict`, with `late` and the codes of the notices about their files.
pub fn verdicts(results: &Value) -> Vec<String> {
    let line = |student: &Value| {
        let verdicts = each(&student["problems"]).map(|outcome| text(&outcome["verdict"]));
        let (late, codes) = (
            (student["late"] == true).then_some("late"),
            each(&student["diagnostics"]).map(|notice| text(&notice["code"])),
        );
        [text(&student["id"])]
            .into_iter()
            .chain(verdicts)
            .chain(late)
            .chain(codes)
            .collect::<Vec<_>>()
            .join(" ")
    };
    each(&results["students"]).map(line).collect()
}

pub fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn unzip(path: &Path) -> zip::ZipArchive<fs::File> {
    zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap()
}

/// Every file under a folder, by its path from there.
pub fn tree(root: &Path) -> std::collections::BTreeMap<String, String> {
    let files = walkdir::WalkDir::new(root).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    let named = |path: &Path| {
        (
            path.strip_prefix(root).unwrap().display().to_string(),
            String::from_utf8_lossy(&fs::read(path).unwrap()).into(),
        )
    };
    files.map(|entry| named(entry.path())).collect()
}
