//! The source archives of `make dist`, and installing from source.

use std::path::Path;

use crate::common::c::root;
use crate::site::Site;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Prints the patterns of a file, as R gives them, in the layout of the original program.
const MINE_IN_R: &str = r##"Rscript -e '
    arguments <- commandArgs(TRUE)
    found <- gastonr::gaston_mine(arguments[1], as.numeric(arguments[2]))
    invisible(Map(function(graph, support, number) {
      ends <- igraph::as_edgelist(graph) - 1
      writeLines(c(paste("#", support), paste("t", number),
        paste("v", seq_len(igraph::vcount(graph)) - 1, igraph::vertex_attr(graph, "label")),
        paste("e", ends[, 1], ends[, 2], igraph::edge_attr(graph, "label"))))
    }, gastonr::gaston_igraph(found), found$support, seq_len(nrow(found))))'"##;

fn archive(name: &str) -> String {
    format!("'{}'", root().join("build/dist").join(name).display())
}

fn r_archive() -> String {
    archive(&format!("gastonr_{VERSION}.tar.gz"))
}

/// One target directory for the builds from source, so that they share their dependencies.
fn shared_target() -> String {
    format!(
        "export CARGO_TARGET_DIR='{}'",
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("from-source").display()
    )
}

#[test]
fn the_r_package_passes_its_check_reproduces_a_row_and_does_as_its_page_says() {
    let site = Site::installed();
    // With no repository, the check asks no server about the package's dependencies.
    let log = site.run(&format!(
        r#"mkdir -p none/src/contrib; touch none/src/contrib/PACKAGES
           echo "options(repos = c(CRAN = 'file://$PWD/none'))" >profile.R
           unset CFLAGS CXXFLAGS; echo 'CFLAGS += -Wall -Wextra -Werror -pedantic' >Makevars
           export R_PROFILE_USER=$PWD/profile.R R_MAKEVARS_USER=$PWD/Makevars
           export _R_CHECK_TESTS_NLINES_=0 _R_CHECK_PKG_SIZES_THRESHOLD_=20
           R CMD check --no-manual {} || {{ cat gastonr.Rcheck/00install.out; exit 1; }}
           cat gastonr.Rcheck/00install.out gastonr.Rcheck/tests/testthat.Rout"#,
        r_archive()
    ));
    assert!(log.contains("\nStatus: OK\n") && log.contains("using the installed"), "{log}");
    assert!(log.contains("FAIL 0 | WARN 0 | SKIP 0 |"), "{log}");

    let library = "export R_LIBS=$PWD/gastonr.Rcheck";
    let exported =
        site.run("nm --dynamic --defined-only gastonr.Rcheck/gastonr/libs/gastonr.so | cut -d ' ' -f 3");
    assert_eq!(exported, "R_init_gastonr\n");
    site.reproduces(&format!("{library}; {MINE_IN_R}"), "data/pte.txt", "34");
    crate::pages::run_r(&site, library);

    site.copy("tests/installed/leaks.R");
    site.run(&format!(
        "{library} R_DEFAULT_PACKAGES=utils R_ENABLE_JIT=0
         R -d 'valgrind --quiet --error-exitcode=99 --leak-check=full --fair-sched=yes' -s -f tests/installed/leaks.R"
    ));
}

#[test]
fn the_project_archive_holds_what_a_build_needs() {
    if !root().join(".git").exists() {
        assert!(std::env::var_os("CI").is_none(), "CI runs in a Git checkout");
        return eprintln!("SKIPPED: `make dist` packs the whole project only in a Git checkout");
    }
    let site = Site::bare();
    let project = archive(&format!("libgaston-{VERSION}.tar.gz"));
    site.run(&format!(
        "tar -xzf {project}; cd libgaston-{VERSION}; test -x scripts/install -a -s bindings/r/inst/extdata/drugs.csv
         diff -r src '{0}/src'; diff Cargo.lock '{0}/Cargo.lock'; make --dry-run install",
        root().display()
    ));
}

#[test]
#[ignore = "builds the library from source"]
fn the_r_package_installs_without_an_installed_library() {
    let site = Site::bare();
    let log = site.run(&format!(
        "{}; unset CFLAGS CXXFLAGS; mkdir library; PKG_CONFIG_LIBDIR=$PWD R CMD INSTALL --library=library {} 2>&1",
        shared_target(),
        r_archive()
    ));
    assert!(log.contains("building libgaston with cargo"), "{log}");
    site.reproduces(&format!("R_LIBS=library {MINE_IN_R}"), "data/pte.txt", "34");
}

#[test]
#[ignore = "builds the program from source, twice"]
fn cargo_installs_the_program_from_git_and_from_the_crate() {
    let from_git = format!(
        "git clone --quiet --bare '{}' clone; set -- --git file://$PWD/clone libgaston",
        root().display()
    );
    let from_crate = format!(
        "tar -xzf {}; set -- --path libgaston-{VERSION}",
        archive(&format!("libgaston-{VERSION}.crate"))
    );
    for source in [from_git, from_crate] {
        let site = Site::bare();
        site.run(&format!(
            "{}; unset CFLAGS CXXFLAGS; {source}; cargo install --locked --root prefix \"$@\"",
            shared_target()
        ));
        assert_eq!(site.run("prefix/bin/gaston --version"), format!("gaston {VERSION}\n"));
        site.reproduces(
            "mine() { prefix/bin/gaston mine \"$1\" --support $2 --dedup nauty; }; mine",
            "data/pte.txt",
            "34",
        );
    }
}
