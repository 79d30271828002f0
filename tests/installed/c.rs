//! C programs that find the library through pkg-config.

use crate::site::Site;

fn site() -> Site {
    let site = Site::installed();
    site.copy("tests/c");
    site
}

#[test]
fn a_program_links_the_shared_or_the_static_library() {
    let site = site();
    site.run(
        "cc -std=c99 $CFLAGS -pthread tests/c/mine_file.c $(pkg-config --cflags --libs gaston) -o shared
         cc -std=c99 $CFLAGS -static tests/c/mine_file.c $(pkg-config --static --cflags --libs gaston) -o static",
    );
    assert!(site.run("readelf -d shared").contains("[libgaston.so.1]"));
    site.reproduces("./shared", "data/pte.txt", "17");
    site.run("rm -r prefix");
    site.reproduces("./static", "data/pte.txt", "17");
}

#[test]
fn a_host_with_its_own_nauty_gets_right_answers() {
    let site = site();
    let archive = |name: &str| format!("$(pkg-config --variable=libdir {name})/lib{name}.a");
    for ours in ["$(pkg-config --libs gaston)", &archive("gaston")] {
        for theirs in ["-lnauty", "-l:libnauty.a"] {
            for libraries in [format!("{theirs} {ours}"), format!("{ours} {theirs}")] {
                site.run(&format!(
                    "cc $CFLAGS -rdynamic tests/c/own_nauty.c $(pkg-config --cflags gaston nauty) {libraries} -lm -o host"
                ));
                site.reproduces("./host", "data/pte.txt", "10");
            }
        }
    }
}
