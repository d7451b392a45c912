//! A running binary that a test can watch and signal.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Run, Sandbox, words};

/// Long enough for the busiest machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// It is killed when it is dropped, so that a failed test leaves nothing running.
pub struct Process {
    pub child: Child,
    stderr: BufReader<ChildStderr>,
}

impl Process {
    pub fn start(sandbox: &Sandbox, line: &str) -> Self {
        let mut command = sandbox.command(&words(line));
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self { stderr: BufReader::new(child.stderr.take().unwrap()), child }
    }

    pub fn signal(&self, name: &str) {
        let line = format!("kill -s {name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }

    /// The next line of standard error that contains `text`.
    pub fn await_line(&mut self, text: &str) -> String {
        let start = Instant::now();
        let lines = (&mut self.stderr).lines().map(Result::unwrap);
        let found = lines.take_while(|_| start.elapsed() < PATIENCE).find(|line| line.contains(text));
        found.unwrap_or_else(|| panic!("no line has {text:?}"))
    }

    /// Waits for a condition, and says whether it came before the process ended.
    pub fn runs_until(&mut self, mut condition: impl FnMut(&Self) -> bool) -> bool {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() {
            if condition(self) {
                return true;
            }
            assert!(start.elapsed() < PATIENCE, "the condition never came");
            std::thread::sleep(Duration::from_millis(1));
        }
        false
    }

    pub fn finish(mut self) -> Run {
        let (mut stdout, mut stderr) = (String::new(), String::new());
        if let Some(mut pipe) = self.child.stdout.take() {
            pipe.read_to_string(&mut stdout).unwrap();
        }
        self.stderr.read_to_string(&mut stderr).unwrap();
        Run { code: self.child.wait().unwrap().code(), stdout, stderr }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Runs the binary where no file can grow past so many blocks, as on a disk that fills up.
pub fn run_with_file_limit(sandbox: &Sandbox, blocks: u32, line: &str) -> Run {
    let script = format!("ulimit -f {blocks} && exec \"$0\" {line}");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_girdle")]).current_dir(sandbox.path("."));
    command.output().unwrap().into()
}
