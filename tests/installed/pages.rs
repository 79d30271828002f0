//! The examples in the manual. A block whose first line is a comment with a file name is that file. In a `console`
//! block the lines after `$ ` are run and the others are what they print; in an `r` block those follow `#>`.

use std::fs;

use crate::common::c::root;
use crate::site::Site;

/// The language and the lines of each fenced block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(root().join("docs").join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(language, lines)| (language.into(), lines.into())).collect()
}

/// Lines without the blanks at their ends. A time differs from run to run, so it is dropped.
fn comparable<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    lines.map(|line| line.split("runtime:").next().unwrap().trim_end()).collect()
}

fn run_page(page: &str) {
    let (site, mut sessions) = (Site::installed(), 0);
    for (language, lines) in blocks(page) {
        match language.as_str() {
            "c" | "cpp" | "cmake" => {
                let name = lines.split_whitespace().nth(1).filter(|name| name.contains('.'));
                fs::write(site.path(name.unwrap_or_else(|| panic!("no file name:\n{lines}"))), &lines)
                    .unwrap();
            }
            "console" => {
                let script: Vec<&str> = lines.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
                let expected = lines.lines().filter(|line| !line.starts_with("$ "));
                let strict = r#"exec 2>&1; cc() { command cc $CFLAGS "$@"; }"#;
                let printed = site.run(&format!("{strict}\n{}", script.join("\n")));
                assert_eq!(comparable(printed.lines()), comparable(expected));
                sessions += 1;
            }
            // These install, which other tests do in a temporary folder.
            "sh" => {}
            other => panic!("{page} has a `{other}` block, which nothing runs"),
        }
    }
    assert!(sessions > 0);
}

/// Runs `docs/r.md` in one session. `setup` makes the shell find the package.
pub fn run_r(site: &Site, setup: &str) {
    let script: String =
        blocks("r.md").into_iter().filter(|block| block.0 == "r").map(|block| block.1).collect();
    let expected = script.lines().filter_map(|line| line.strip_prefix("#>"));
    let expected = comparable(expected.map(|line| line.strip_prefix(' ').unwrap_or(line)));
    fs::write(site.path("page.R"), format!("options(warn = 2, width = 110)\n{script}")).unwrap();
    assert!(!expected.is_empty());
    assert_eq!(comparable(site.run(&format!("{setup}; Rscript page.R")).lines()), expected);
}

#[test]
fn the_c_page() {
    run_page("c.md");
}

#[test]
fn the_cpp_page() {
    run_page("cpp.md");
}

#[test]
fn the_page_on_the_original_program() {
    run_page("legacy.md");
}
