/* Prints the size and support of each cyclic pattern that occurs in half of the graphs of a file.
 *
 *     cc examples/mine.c -Iinclude -Lbuild/lib -lgaston -Wl,-rpath,"$PWD/build/lib" -o build/mine
 *     build/mine examples/drugs.txt
 */
#include <gaston.h>
#include <inttypes.h>
#include <stdio.h>

static int print_cyclic(const gaston_pattern *pattern, void *stream) {
    int32_t kind;
    uint32_t support;
    const gaston_edge *edges;
    size_t edge_count;
    gaston_pattern_kind(pattern, &kind);
    gaston_pattern_support(pattern, &support);
    gaston_pattern_edges(pattern, &edges, &edge_count);
    if (kind == GASTON_KIND_CYCLIC) {
        fprintf(stream, "%zu edges, in %" PRIu32 " graphs\n", edge_count, support);
    }
    return 0; /* Go on. */
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 1;
    }
    gaston_error *error = gaston_error_new();
    gaston_options *options = gaston_options_new();
    gaston_database *database = NULL;

    int failed = gaston_options_set_support_percent(options, 50, error) < 0 ||
                 gaston_database_from_path(argv[1], NULL, &database, error) < 0 ||
                 gaston_mine(database, options, print_cyclic, stdout, NULL, error) < 0;
    if (failed) {
        fprintf(stderr, "%s\n", gaston_error_message(error));
    }

    gaston_database_free(database);
    gaston_options_free(options);
    gaston_error_free(error);
    return failed;
}
