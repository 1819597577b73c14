//! Running the examples, and finding the real data.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::{env, fs};

use tempfile::TempDir;

/// A file under the folder that `ORTHANT_DATA` names.
pub fn data(relative: &str) -> PathBuf {
    PathBuf::from(env::var_os("ORTHANT_DATA").expect("ORTHANT_DATA names the data folder"))
        .join(relative)
}

/// The rows of a CSV file of expected answers, by column name.
pub fn expected(name: &str) -> Vec<HashMap<String, String>> {
    let mut reader = csv::Reader::from_path(data("expected").join(name)).expect("the file opens");
    reader.deserialize().collect::<Result<_, _>>().expect("the file is CSV")
}

/// A scratch folder in which an example runs.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a scratch folder can be made"))
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).expect("the file is written");
        self
    }

    pub fn with_hard_link(self, name: &str, original: &str) -> Self {
        let [link, original] = [name, original].map(|name| self.path(name));
        fs::hard_link(original, link).expect("the link is made");
        self
    }

    /// Lengthens a file with zeros, which take no room on disk.
    pub fn with_len(self, name: &str, len: u64) -> Self {
        let file = fs::File::options().write(true).open(self.path(name));
        file.and_then(|file| file.set_len(len)).expect("the file is lengthened");
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file exists")
    }

    /// The standard output of a run that succeeds.
    pub fn output_of(&self, example: &str, arguments: &[impl AsRef<OsStr>]) -> String {
        let output = self.run(Command::new(program(example)).args(arguments));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).expect("the output is text")
    }

    /// The standard error of any run.
    pub fn remarks_of(&self, example: &str, arguments: &[impl AsRef<OsStr>]) -> String {
        let output = self.run(Command::new(program(example)).args(arguments));
        String::from_utf8(output.stderr).expect("the remarks are text")
    }

    /// The message of a run that fails cleanly, with no results and no panic.
    pub fn error_of(&self, example: &str, arguments: &[impl AsRef<OsStr>]) -> String {
        clean_error(&self.run(Command::new(program(example)).args(arguments)))
    }

    /// The same, of a run that may have only so much memory.
    pub fn error_within(&self, megabytes: u32, example: &str, arguments: &[&str]) -> String {
        let script = format!("ulimit -v {} && exec \"$0\" \"$@\"", megabytes * 1024);
        let mut shell = Command::new("sh");
        // Each thread's stack and heap would count against the cap.
        shell.env("RAYON_NUM_THREADS", "1").env("MALLOC_ARENA_MAX", "1");
        clean_error(&self.run(shell.args(["-c", &script]).arg(program(example)).args(arguments)))
    }

    fn run(&self, command: &mut Command) -> Output {
        let outcome = command.current_dir(self.0.path()).output();
        outcome.expect("the example is built: run `cargo test` without `--test`")
    }
}

/// `cargo test` builds the examples beside the tests, unless it is told to build one target.
fn program(example: &str) -> PathBuf {
    let test = env::current_exe().expect("the test knows its path");
    test.ancestors().nth(2).expect("tests are in deps/").join("examples").join(example)
}

fn clean_error(output: &Output) -> String {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{errors}");
    errors.lines().last().unwrap_or_default().to_owned()
}
