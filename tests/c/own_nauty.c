/* Usage: own_nauty INPUT SUPPORT
 *
 * A host that has a Nauty of its own. It uses that one while the library, through its own, removes duplicates
 * on two threads. It prints the patterns. */
#include "check.h"
#include <nauty.h>

/* A ring of six has 12 automorphisms. */
static void use_own_nauty(void) {
    enum { SIZE = 6 };
    graph ring[SIZE] = {0};
    int lab[SIZE], ptn[SIZE], orbits[SIZE];
    DEFAULTOPTIONS_GRAPH(options);
    statsblk statistics;
    nauty_check(WORDSIZE, 1, SIZE, NAUTYVERSIONID);
    for (int vertex = 0; vertex < SIZE; vertex++) {
        ADDONEEDGE(ring, vertex, (vertex + 1) % SIZE, 1);
    }
    nauty_kill_request = 0;
    densenauty(ring, lab, ptn, orbits, &options, &statistics, 1, SIZE, NULL);
    /* Between its own calls the host's Nauty gives up at once, so a call that it captures goes wrong for sure. */
    nauty_kill_request = 1;
    CHECK(statistics.grpsize1 == 12 && statistics.grpsize2 == 0);
}

static int print(const char *text, size_t size, void *stream) {
    use_own_nauty();
    return fwrite(text, 1, size, stream) != size;
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    gaston_database *database;
    gaston_options *options = gaston_options_new();
    OK(gaston_database_from_path(argv[1], NULL, &database, NULL));
    OK(gaston_options_set_support(options, strtoull(argv[2], NULL, 10), NULL));
    OK(gaston_options_set_threads(options, 2, NULL));
    OK(gaston_options_set_dedup(options, GASTON_DEDUP_NAUTY, NULL));
    use_own_nauty();
    OK(gaston_mine_to_text(database, options, GASTON_OUTPUT_GASTON, print, stdout, NULL, NULL));
    use_own_nauty();
    gaston_options_free(options);
    gaston_database_free(database);
    return 0;
}
