//! What `make install` puts where.

use std::collections::BTreeSet;

use crate::common::c::root;
use crate::site::{Site, make};

#[test]
fn a_staged_install_names_its_final_place_and_uninstall_removes_it() {
    let site = Site::bare();
    let stage = format!("DESTDIR={}", site.path("a stage").display());
    let places = [&stage, "PREFIX=/opt/R&D tools", "LIBDIR=/opt/R&D tools/lib/x86_64-linux-gnu"];
    make(&[&["install"], &places[..]].concat());
    let files =
        site.run("cd 'a stage/opt/R&D tools'; find . ! -type d ! -path './include/gaston/*' | LC_ALL=C sort");
    assert_eq!(
        files.replace("/x86_64-linux-gnu", "").lines().collect::<Vec<_>>(),
        [
            "./bin/gaston",
            "./include/gaston.h",
            "./include/gaston.hpp",
            "./lib/cmake/gaston/gaston-config-version.cmake",
            "./lib/cmake/gaston/gaston-config.cmake",
            "./lib/libgaston.a",
            "./lib/libgaston.so",
            "./lib/libgaston.so.1",
            "./lib/pkgconfig/gaston.pc",
            "./share/bash-completion/completions/gaston",
            "./share/fish/vendor_completions.d/gaston.fish",
            "./share/man/man1/gaston.1",
            "./share/zsh/site-functions/_gaston",
        ]
    );
    let answers = site.run(
        r#"export PKG_CONFIG_PATH="$PWD/a stage/opt/R&D tools/lib/x86_64-linux-gnu/pkgconfig"
           pkg-config --modversion gaston
           eval "printf '%s\n' $(pkg-config --cflags --libs gaston)""#,
    );
    let flags = "-I/opt/R&D tools/include\n-L/opt/R&D tools/lib/x86_64-linux-gnu\n-lgaston";
    assert_eq!(answers, format!("{}\n{flags}\n", env!("CARGO_PKG_VERSION")));

    // The CMake package works where it stands, from a project without C++ too.
    let project = "cmake_minimum_required(VERSION 3.16)\nproject(mine C)\nfind_package(gaston REQUIRED)\n\
                   add_executable(mine mine.c)\ntarget_link_libraries(mine gaston::gaston)\n";
    std::fs::write(site.path("examples/CMakeLists.txt"), project).unwrap();
    let printed = site.run(
        r#"cmake -S examples -B out -Dgaston_DIR="$PWD/a stage/opt/R&D tools/lib/x86_64-linux-gnu/cmake/gaston"
           cmake --build out; out/mine examples/drugs.txt"#,
    );
    assert!(printed.contains("6 edges, in 10 graphs"), "{printed}");

    make(&[&["uninstall"], &places[..]].concat());
    assert_eq!(site.run("find 'a stage' ! -type d -o -name gaston"), "");
}

#[test]
fn both_libraries_export_the_recorded_functions_and_nothing_else() {
    let record = std::fs::read_to_string(root().join("tests/abi.txt")).unwrap();
    let functions =
        record.lines().filter(|line| !line.starts_with("typedef")).filter_map(|line| line.split_once('('));
    let recorded: BTreeSet<&str> = functions.filter_map(|(head, _)| head.rsplit([' ', '*']).next()).collect();
    assert!(recorded.contains("gaston_mine") && recorded.iter().all(|name| name.starts_with("gaston_")));

    let site = Site::installed();
    for library in ["--dynamic prefix/lib/libgaston.so", "--extern-only prefix/lib/libgaston.a"] {
        let symbols = site.run(&format!("nm --defined-only {library}"));
        assert_eq!(
            symbols.lines().filter_map(|line| line.split(' ').nth(2)).collect::<BTreeSet<_>>(),
            recorded
        );
    }
    assert!(site.run("readelf -d prefix/lib/libgaston.so").contains("soname: [libgaston.so.1]"));
}

#[test]
fn the_manual_and_the_completions_know_every_flag() {
    let site = Site::installed();
    assert_eq!(site.run("groff -man -ww -z prefix/share/man/man1/gaston.1 2>&1"), "");
    let manual = site.run("groff -man -Tascii -P-cbou -rHY=0 prefix/share/man/man1/gaston.1");
    assert!(manual.contains("LEGACY FORM") && manual.contains("EXIT STATUS"), "{manual}");
    let offered = site.run(
        "set +u; . prefix/share/bash-completion/completions/gaston
         COMP_WORDS=(gaston mine --); COMP_CWORD=2; _gaston gaston -- mine; echo ${COMPREPLY[@]}",
    );
    let [zsh, fish] = ["zsh/site-functions/_gaston", "fish/vendor_completions.d/gaston.fish"]
        .map(|file| site.run(&format!("cat prefix/share/{file}")));
    let flags = site.run(r"gaston mine --help | sed -En 's/^ {2,6}(-., )?--([a-z-]+).*/\2/p'");
    assert!(flags.lines().count() > 10, "{flags}");
    for name in flags.lines() {
        let flag = format!("--{name}");
        assert!(manual.contains(&flag) && offered.contains(&flag) && zsh.contains(&flag), "{flag}");
        assert!(fish.contains(&format!("-l {name}")), "{flag}");
    }
}
