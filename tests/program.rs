//! The program as scripts use it: arguments, files, pipes, signals and exit statuses.
#![cfg(all(feature = "cli", target_os = "linux"))]

mod common;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use common::{Graph, expect, gaston, text};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

/// A folder with `in`, two triangles with a tail; `endless`, a star with 2^60 patterns; and `out`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let tailed = Graph::new([6, 6, 6, 8], [(0, 1, 1), (1, 2, 1), (0, 2, 1), (2, 3, 2)]);
        folder.write("in", &text(&[tailed.clone(), tailed]));
        folder.write("endless", &text(&[Graph::new(0..=60, (1..=60).map(|leaf| (0, leaf, 0)))]));
        folder.write("out", "precious");
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = gaston();
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> (String, String) {
        expect(&mut self.command(arguments), status)
    }

    #[track_caller]
    fn is_untouched(&self) {
        assert_eq!(
            (self.read("out"), self.names()),
            ("precious".into(), ["endless", "in", "out"].map(String::from).into())
        );
    }
}

fn patterns(text: &str) -> usize {
    text.lines().filter(|line| line.starts_with("t ")).count()
}

fn send(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

#[test]
fn the_legacy_form_takes_its_flags_anywhere() {
    let folder = Folder::new();
    let cases = [
        ("2 in out", "1 paths: 5 total: 8", 2),
        ("2.9 in out", "1 paths: 5 total: 8", 2),
        ("100% in out", "1 paths: 5 total: 8", 2),
        ("-t 2 in out", "1 paths: 5 total: 6", 0),
        ("2 in out -p", "0 paths: 5 total: 5", 0),
        ("2 -m 4 in out", "1 paths: 5 total: 7", 1),
        ("-m3 2 in out", "0 paths: 4 total: 4", 0),
        ("-m 1 2 in out", "1 paths: 5 total: 8", 2),
        ("-m -1 2 in out", "1 paths: 5 total: 8", 2),
    ];
    for (arguments, rest, cyclic) in cases {
        let (stdout, _) = folder.run(arguments, 0);
        assert!(
            stdout.contains(&format!("TOTAL:\nFrequent cyclic graphs: {cyclic} real trees: {rest}\n")),
            "{arguments}: {stdout}"
        );
        assert!(rest.ends_with(&format!(" {}", patterns(&folder.read("out")))));
    }
    assert!(folder.run("2 in", 0).0.contains("total: 8"));
}

#[test]
fn mine_writes_patterns_to_standard_output_and_the_rest_to_standard_error() {
    let folder = Folder::new();
    folder.write("words", "t\nv 5 Cl\nv 9 -3\ne 9 5 single\n");
    let (stdout, stderr) = expect(
        folder.command("mine - --support 1").stdin(File::open(folder.0.path().join("words")).unwrap()),
        0,
    );
    assert_eq!(stdout, "# 1\nt 1\nv 0 Cl\nv 1 -3\ne 0 1 single\n");
    assert!(
        stderr.starts_with("gaston: 1 pattern (1 path, 0 trees, 0 cyclic) in at least 1 of 1 graph,"),
        "{stderr}"
    );
    assert_eq!(folder.run("mine words -s 1 --quiet", 0), (stdout, String::new()));
    for (flags, count) in [
        ("--max-vertices 3", 5),
        ("--min-vertices 1", 10),
        ("--min-vertices 4 --kind trees", 2),
        ("--dedup none", 9),
    ] {
        assert_eq!(patterns(&folder.run(&format!("mine in --support 2 {flags}"), 0).0), count, "{flags}");
    }
}

#[test]
fn an_empty_result_says_why_and_leaves_an_empty_file() {
    let folder = Folder::new();
    folder.write("nothing", "");
    folder.write("apart", "t\nv 0 1\nv 1 1\ne 0 1\nt\nv 0 1\n");
    let cases = [
        ("3 in", "the support, 3, is above the number of graphs, 2"),
        ("1 nothing", "holds no graphs"),
        ("2 apart", "no edge occurs in 2 of the 2 graphs"),
    ];
    for (arguments, reason) in cases {
        let (stdout, stderr) = folder.run(&format!("{arguments} new"), 0);
        assert!(stdout.starts_with("TOTAL:\n") && stderr.contains(reason), "{stderr}");
        assert_eq!(folder.read("new"), "");
    }
}

#[test]
fn errors_exit_with_1_and_keep_the_old_output() {
    let folder = Folder::new();
    let cases = [
        ("0.05 in out", "5%"),
        ("mine in --support 0 -o out", "5%"),
        ("101% in out", "at most 100%"),
        ("2x in out", "expected a number of graphs"),
        ("2", "required"),
        ("-x 2 in out", "-x"),
        ("mien in", "mine"),
        ("2 absent out", "absent: No such file"),
        ("2 in absent/out", "cannot write to absent/out"),
        ("2 in in", "also an input"),
        ("2 in /dev/full", "cannot write to /dev/full"),
        ("mine in -s 2 -o out --memory-limit 100", "does not fit in the memory limit"),
        ("mine in -s 2 -o out --timeout 0", "seconds"),
        ("mine in -s 2 -o out --min-vertices 4 --max-vertices 3", "below the least"),
    ];
    for (arguments, cause) in cases {
        let (stdout, stderr) = folder.run(arguments, 1);
        assert!(stdout.is_empty() && stderr.contains(cause), "{arguments}: {stderr}");
    }
    assert!(expect(folder.command("2 in out").env("GASTON_THREADS", "many"), 1).1.contains("GASTON_THREADS"));
    folder.write("in", "t # 0\nv 0 1\nv 1 1\ne 1 1 0\n");
    assert!(folder.run("1 in out", 1).1.starts_with("gaston: in:4: "));
    folder.is_untouched();
}

#[test]
fn a_limit_exits_with_3_and_says_so() {
    let folder = Folder::new();
    assert!(
        folder
            .run("mine in -s 2 -o out --max-patterns 7 --quiet", 3)
            .1
            .contains("incomplete: --max-patterns")
    );
    assert_eq!(patterns(&folder.read("out")), 7);
    folder.run("mine in -s 2 -o out --max-patterns 8", 0);
    assert!(
        folder.run("mine endless -s 1 -o /dev/null --timeout 0.2", 3).1.contains("incomplete: --timeout")
    );
}

#[test]
fn a_replaced_file_keeps_its_link_and_its_mode() {
    let folder = Folder::new();
    let path = |name: &str| folder.0.path().join(name);
    fs::set_permissions(path("out"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out", path("link")).unwrap();
    folder.run("2 in link", 0);
    assert!(path("link").is_symlink() && patterns(&folder.read("out")) == 8);
    assert_eq!(fs::metadata(path("out")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_signal_leaves_the_old_output_and_no_other_file() {
    for (signal, status) in [(Signal::SIGINT, 130), (Signal::SIGTERM, 143)] {
        let folder = Folder::new();
        let mut child = folder
            .command("mine endless -s 1 -o out --min-vertices 61")
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while folder.names().len() == 3 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(10));
        }
        send(&child, signal);
        assert_eq!(child.wait().unwrap().code(), Some(status));
        folder.is_untouched();
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut child =
        folder.command("mine endless -s 1").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "# 1");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn memory_does_not_grow_behind_a_slow_reader_and_ctrl_c_still_works() {
    let folder = Folder::new();
    let mut child = folder.command("mine endless -s 1 --threads 2").stdout(Stdio::piped()).spawn().unwrap();
    let mut stdout = child.stdout.take().unwrap();
    // Unchecked, the search would pile up some tens of megabytes a second.
    for _ in 0..30 {
        stdout.read_exact(&mut vec![0; 1 << 20]).unwrap();
        std::thread::sleep(Duration::from_millis(100));
    }
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    send(&child, Signal::SIGINT);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    assert!(peak.trim().trim_end_matches(" kB").parse::<u32>().unwrap() < 40 << 10, "{peak}");
}

#[test]
fn a_terminal_shows_a_progress_bar() {
    let (folder, terminal) = (Folder::new(), nix::pty::openpty(None, None).unwrap());
    let mut child = folder
        .command("mine endless -s 1 -o /dev/null")
        .env("TERM", "xterm")
        .stderr(terminal.slave)
        .spawn()
        .unwrap();
    let mut shown = Vec::new();
    let mut screen = BufReader::new(File::from(terminal.master));
    screen.read_until(b's', &mut shown).unwrap();
    send(&child, Signal::SIGINT);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let shown = String::from_utf8_lossy(&shown);
    assert!(shown.contains("] ") && shown.ends_with(" patterns"), "{shown}");
}
