/* Usage: mine_file INPUT SUPPORT
 *
 * Mines a file by callback and into a result set, checks that the two agree, and prints the patterns. */
#include "check.h"
#include <inttypes.h>
#include <pthread.h>

typedef struct {
    const gaston_result *result;
    size_t next;
    pthread_t caller;
    uint64_t by_kind[3];
} Reader;

static int compare_and_print(const gaston_pattern *pattern, void *data) {
    Reader *reader = data;
    size_t index = reader->next++, vertex_count, edge_count, id_count, count;
    const int32_t *labels, *all_labels, *kinds;
    const gaston_edge *edges, *all_edges;
    const uint32_t *ids, *all_ids, *supports;
    const size_t *starts;
    uint32_t support, stored_support;
    int32_t kind;
    CHECK(pthread_equal(pthread_self(), reader->caller));

    OK(gaston_pattern_support(pattern, &support));
    OK(gaston_result_supports(reader->result, &supports, &count));
    CHECK(index < count && supports[index] == support);
    OK(gaston_pattern_kind(pattern, &kind));
    OK(gaston_result_kinds(reader->result, &kinds, &count));
    CHECK(kinds[index] == kind);
    reader->by_kind[kind]++;

    OK(gaston_pattern_vertex_labels(pattern, &labels, &vertex_count));
    OK(gaston_result_vertex_labels(reader->result, &all_labels, &starts));
    CHECK(starts[index + 1] - starts[index] == vertex_count);
    CHECK(memcmp(all_labels + starts[index], labels, vertex_count * sizeof *labels) == 0);
    OK(gaston_pattern_edges(pattern, &edges, &edge_count));
    OK(gaston_result_edges(reader->result, &all_edges, &starts));
    CHECK(starts[index + 1] - starts[index] == edge_count);
    CHECK(memcmp(all_edges + starts[index], edges, edge_count * sizeof *edges) == 0);
    OK(gaston_pattern_graph_ids(pattern, &ids, &id_count));
    OK(gaston_result_graph_ids(reader->result, &all_ids, &starts));
    CHECK(id_count == support && memcmp(all_ids + starts[index], ids, id_count * sizeof *ids) == 0);

    gaston_pattern *stored;
    OK(gaston_result_pattern(reader->result, index, &stored, NULL));
    OK(gaston_pattern_support(stored, &stored_support));
    CHECK(stored_support == support);
    gaston_pattern_free(stored);

    printf("# %" PRIu32 "\nt %zu\n", support, index + 1);
    for (size_t v = 0; v < vertex_count; v++) {
        printf("v %zu %" PRId32 "\n", v, labels[v]);
    }
    for (size_t e = 0; e < edge_count; e++) {
        printf("e %" PRIu32 " %" PRIu32 " %" PRId32 "\n", edges[e].from, edges[e].to, edges[e].label);
    }
    return 0;
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    gaston_database *database;
    gaston_result *result;
    gaston_summary *summary;
    gaston_options *options = gaston_options_new();
    OK(gaston_database_from_path(argv[1], NULL, &database, NULL));
    OK(gaston_options_set_support(options, strtoull(argv[2], NULL, 10), NULL));
    OK(gaston_options_set_graph_ids(options, true, NULL));
    OK(gaston_options_set_threads(options, 2, NULL));
    OK(gaston_collect(database, options, &result, NULL));

    Reader reader = {.result = result, .caller = pthread_self()};
    OK(gaston_options_set_counting(options, GASTON_COUNTING_RECOMPUTE, NULL));
    OK(gaston_mine(database, options, compare_and_print, &reader, &summary, NULL));

    size_t size, max_edges;
    uint64_t patterns;
    OK(gaston_result_size(result, &size));
    OK(gaston_summary_patterns(summary, &patterns));
    CHECK(size == reader.next && patterns == size);
    OK(gaston_summary_max_edges(summary, &max_edges));
    for (int32_t kind = GASTON_KIND_PATH; kind <= GASTON_KIND_CYCLIC; kind++) {
        uint64_t total = 0, count;
        for (size_t edges = 0; edges <= max_edges; edges++) {
            OK(gaston_summary_count(summary, edges, kind, &count, NULL));
            total += count;
        }
        CHECK(total == reader.by_kind[kind]);
    }
    gaston_summary_free(summary);

    /* Nauty keeps memory for each thread, which valgrind would report. */
    OK(gaston_options_set_dedup(options, GASTON_DEDUP_NAUTY, NULL));
    OK(gaston_mine(database, options, NULL, NULL, &summary, NULL));
    OK(gaston_summary_patterns(summary, &patterns));
    CHECK(patterns == size);

    gaston_summary_free(summary);
    gaston_result_free(result);
    gaston_options_free(options);
    gaston_database_free(database);
    return 0;
}
