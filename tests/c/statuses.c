/* Every NULL, bad argument, early end and panic gets its status, and the library goes on working. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"
#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

static gaston_error *error;

/* Two triangles with a tail, which hold eight patterns, and an empty graph. */
static gaston_database *build(void) {
    const int32_t labels[] = {6, 6, 6, -8};
    const gaston_edge edges[] = {{0, 1, 1}, {1, 2, 1}, {2, 0, 1}, {2, 3, 2}};
    const gaston_edge loop = {1, 1, 1}, unknown = {0, 4, 1}, clash[] = {{0, 1, 1}, {1, 0, 2}};
    gaston_builder *builder = gaston_builder_new();
    gaston_database *database = NULL;
    size_t size;
    OK(gaston_builder_add_graph(builder, labels, 4, edges, 4, error));
    INVALID(gaston_builder_add_graph(NULL, labels, 4, edges, 4, error));
    INVALID(gaston_builder_add_graph(builder, NULL, 4, edges, 4, error));
    SAYS(error, "`vertex_labels` is NULL");
    INVALID(gaston_builder_add_graph(builder, labels, 4, NULL, 4, error));
    INVALID(gaston_builder_add_graph(builder, labels, SIZE_MAX, edges, 4, error));
    INVALID(gaston_builder_add_graph(builder, labels, 4, &loop, 1, error));
    SAYS(error, "graph 1, edge 0: the edge joins vertex 1 to itself");
    INVALID(gaston_builder_add_graph(builder, labels, 4, &unknown, 1, error));
    INVALID(gaston_builder_add_graph(builder, labels, 4, clash, 2, error));
    OK(gaston_builder_add_graph(builder, labels, 4, edges, 4, error));
    CHECK(*gaston_error_message(error) == '\0');
    OK(gaston_builder_add_graph(builder, NULL, 0, NULL, 0, error));
    INVALID(gaston_builder_finish(builder, NULL, error));
    INVALID(gaston_builder_finish(NULL, &database, error));
    OK(gaston_builder_finish(builder, &database, error));
    gaston_builder_free(builder);
    OK(gaston_database_size(database, &size));
    CHECK(size == 3);
    INVALID(gaston_database_size(NULL, &size));
    INVALID(gaston_database_size(database, NULL));
    return database;
}

static void loading(void) {
    const char good[] = "t # 0\nv 0 C\nv 1 O\ne 0 1 2\n", bad[] = "t # 0\nv 0 C\ne 0 7 1\n", *text;
    gaston_database *database = NULL;
    gaston_read_options *options = gaston_read_options_new();
    INVALID(gaston_read_options_set_threads(NULL, 1, error));
    INVALID(gaston_read_options_set_threads(options, 1025, error));
    INVALID(gaston_read_options_set_memory_limit(NULL, 1, error));
    INVALID(gaston_database_from_path(NULL, NULL, &database, error));
    INVALID(gaston_database_from_path("absent.txt", NULL, NULL, error));
    CHECK(gaston_database_from_path("absent.txt", NULL, &database, error) == GASTON_IO_ERROR);
    SAYS(error, "absent.txt");
    INVALID(gaston_database_from_buffer(NULL, 1, NULL, &database, error));
    INVALID(gaston_database_from_buffer(good, strlen(good), NULL, NULL, error));
    CHECK(gaston_database_from_buffer(bad, strlen(bad), NULL, &database, error) == GASTON_INVALID_INPUT);
    SAYS(error, "buffer:3: ");
    CHECK(gaston_error_line(error) == 3);
    OK(gaston_read_options_set_memory_limit(options, 16, error));
    CHECK(gaston_database_from_buffer(good, strlen(good), options, &database, error) == GASTON_OUT_OF_MEMORY);
    CHECK(database == NULL);

    OK(gaston_read_options_set_memory_limit(options, 0, error));
    OK(gaston_database_from_buffer(good, strlen(good), options, &database, error));
    OK(gaston_database_label_text(database, INT32_MIN, &text, error));
    CHECK(strcmp(text, "C") == 0);
    INVALID(gaston_database_label_text(database, 99, &text, error));
    INVALID(gaston_database_label_text(database, 2, NULL, error));
    INVALID(gaston_database_label_text(NULL, 2, &text, error));
    gaston_database_free(database);
    gaston_read_options_free(options);
}

static void setters(void) {
    gaston_options *options = gaston_options_new();
    INVALID(gaston_options_set_support(options, 0, error));
    INVALID(gaston_options_set_support_percent(options, 0, error));
    INVALID(gaston_options_set_support_percent(options, 100.5, error));
    INVALID(gaston_options_set_support_percent(options, NAN, error));
    INVALID(gaston_options_set_kind(options, 3, error));
    INVALID(gaston_options_set_min_vertices(options, 0, error));
    INVALID(gaston_options_set_timeout(options, -1, error));
    INVALID(gaston_options_set_timeout(options, NAN, error));
    INVALID(gaston_options_set_threads(options, SIZE_MAX, error));
    INVALID(gaston_options_set_dedup(options, -1, error));
    INVALID(gaston_options_set_counting(options, 3, error));
    gaston_options_free(options);

    INVALID(gaston_options_set_support(NULL, 1, error));
    INVALID(gaston_options_set_support_percent(NULL, 1, error));
    INVALID(gaston_options_set_kind(NULL, 0, error));
    INVALID(gaston_options_set_min_vertices(NULL, 1, error));
    INVALID(gaston_options_set_max_vertices(NULL, 1, error));
    INVALID(gaston_options_set_max_patterns(NULL, 1, error));
    INVALID(gaston_options_set_timeout(NULL, 1, error));
    INVALID(gaston_options_set_threads(NULL, 1, error));
    INVALID(gaston_options_set_memory_limit(NULL, 1, error));
    INVALID(gaston_options_set_dedup(NULL, 0, error));
    INVALID(gaston_options_set_counting(NULL, 0, error));
    INVALID(gaston_options_set_graph_ids(NULL, true, error));
    INVALID(gaston_options_set_progress(NULL, NULL, NULL, error));
}

static int stop_at_third(const gaston_pattern *pattern, void *seen) {
    uint32_t support;
    int32_t kind;
    const int32_t *labels;
    const gaston_edge *edges;
    const uint32_t *ids;
    size_t count;
    INVALID(gaston_pattern_support(NULL, &support));
    INVALID(gaston_pattern_support(pattern, NULL));
    INVALID(gaston_pattern_kind(NULL, &kind));
    INVALID(gaston_pattern_kind(pattern, NULL));
    INVALID(gaston_pattern_vertex_labels(NULL, &labels, &count));
    INVALID(gaston_pattern_vertex_labels(pattern, NULL, &count));
    INVALID(gaston_pattern_edges(NULL, &edges, &count));
    INVALID(gaston_pattern_edges(pattern, &edges, NULL));
    INVALID(gaston_pattern_graph_ids(NULL, &ids, &count));
    OK(gaston_pattern_graph_ids(pattern, &ids, &count));
    CHECK(count == 0);
    return ++*(int *)seen == 3;
}

static int cancel(uint64_t patterns, double fraction, void *data) {
    CHECK(patterns == 0 && fraction == 0 && data == &error);
    return 1;
}

static uint64_t patterns_of(gaston_summary *summary) {
    uint64_t patterns;
    OK(gaston_summary_patterns(summary, &patterns));
    gaston_summary_free(summary);
    return patterns;
}

static void endings(const gaston_database *database) {
    gaston_options *options = gaston_options_new();
    gaston_summary *summary = NULL;
    int seen = 0;
    INVALID(gaston_mine(NULL, options, NULL, NULL, &summary, error));
    OK(gaston_options_set_memory_limit(options, 100, error));
    CHECK(gaston_mine(database, options, NULL, NULL, &summary, error) == GASTON_OUT_OF_MEMORY);
    OK(gaston_options_set_memory_limit(options, 0, error));
    OK(gaston_options_set_max_vertices(options, 1, error));
    INVALID(gaston_mine(database, options, NULL, NULL, &summary, error));
    OK(gaston_options_set_max_vertices(options, 0, error));
    CHECK(summary == NULL);

    CHECK(gaston_mine(database, options, stop_at_third, &seen, &summary, error) == GASTON_STOPPED);
    CHECK(patterns_of(summary) == 3);
    OK(gaston_options_set_max_patterns(options, 6, error));
    CHECK(gaston_mine(database, options, NULL, NULL, &summary, error) == GASTON_LIMIT_REACHED);
    CHECK(patterns_of(summary) == 6);
    OK(gaston_options_set_max_patterns(options, 8, error));
    OK(gaston_mine(database, options, NULL, NULL, NULL, error));
    OK(gaston_options_set_timeout(options, 1e-9, error));
    CHECK(gaston_mine(database, options, NULL, NULL, NULL, error) == GASTON_LIMIT_REACHED);
    OK(gaston_options_set_timeout(options, 0, error));
    OK(gaston_options_set_progress(options, cancel, &error, error));
    CHECK(gaston_mine(database, options, NULL, NULL, NULL, error) == GASTON_CANCELLED);
    gaston_result *result;
    CHECK(gaston_collect(database, options, &result, error) == GASTON_CANCELLED);
    gaston_result_free(result);
    gaston_options_free(options);
}

static void results(const gaston_database *database) {
    gaston_result *result;
    gaston_summary *summary;
    gaston_pattern *pattern;
    const uint32_t *numbers;
    const int32_t *labels;
    const gaston_edge *edges;
    const size_t *starts;
    size_t size;
    uint64_t count;
    INVALID(gaston_collect(NULL, NULL, &result, error));
    INVALID(gaston_collect(database, NULL, NULL, error));
    OK(gaston_collect(database, NULL, &result, error));
    INVALID(gaston_result_size(NULL, &size));
    INVALID(gaston_result_size(result, NULL));
    INVALID(gaston_result_pattern(NULL, 0, &pattern, error));
    INVALID(gaston_result_pattern(result, 8, &pattern, error));
    INVALID(gaston_result_pattern(result, 0, NULL, error));
    INVALID(gaston_result_supports(NULL, &numbers, &size));
    INVALID(gaston_result_supports(result, NULL, &size));
    INVALID(gaston_result_kinds(NULL, &labels, &size));
    INVALID(gaston_result_kinds(result, &labels, NULL));
    INVALID(gaston_result_vertex_labels(NULL, &labels, &starts));
    INVALID(gaston_result_vertex_labels(result, NULL, &starts));
    INVALID(gaston_result_edges(NULL, &edges, &starts));
    INVALID(gaston_result_edges(result, &edges, NULL));
    INVALID(gaston_result_graph_ids(NULL, &numbers, &starts));
    INVALID(gaston_result_summary(NULL, &summary));
    INVALID(gaston_result_summary(result, NULL));
    OK(gaston_result_summary(result, &summary));
    gaston_result_free(result);

    INVALID(gaston_summary_patterns(NULL, &count));
    INVALID(gaston_summary_patterns(summary, NULL));
    INVALID(gaston_summary_min_support(NULL, &count));
    INVALID(gaston_summary_max_edges(NULL, &size));
    INVALID(gaston_summary_count(NULL, 1, 0, &count, error));
    INVALID(gaston_summary_count(summary, 1, 3, &count, error));
    INVALID(gaston_summary_count(summary, 1, 0, NULL, error));
    OK(gaston_summary_min_support(summary, &count));
    CHECK(count == 1);
    OK(gaston_summary_count(summary, 4, GASTON_KIND_CYCLIC, &count, error));
    CHECK(count == 1);
    CHECK(patterns_of(summary) == 8);
}

static void a_panic_and_a_fork(const gaston_database *database) {
    setenv("GASTON_TEST_PANIC", "1", 1);
    CHECK(gaston_mine(database, NULL, NULL, NULL, NULL, error) == GASTON_PANIC);
    SAYS(error, "forced by GASTON_TEST_PANIC");
    unsetenv("GASTON_TEST_PANIC");
    pid_t child = fork();
    OK(gaston_mine(database, NULL, NULL, NULL, NULL, error));
    int status;
    CHECK(child == 0 || (waitpid(child, &status, 0) == child && status == 0));
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && strcmp(gaston_version(), argv[1]) == 0);
    CHECK(*gaston_error_message(NULL) == '\0' && gaston_error_line(NULL) == 0);
    gaston_error_free(NULL);
    gaston_read_options_free(NULL);
    gaston_database_free(NULL);
    gaston_builder_free(NULL);
    gaston_options_free(NULL);
    gaston_pattern_free(NULL);
    gaston_summary_free(NULL);
    gaston_result_free(NULL);

    error = gaston_error_new();
    gaston_database *database = build();
    loading();
    setters();
    endings(database);
    results(database);
    a_panic_and_a_fork(database);
    gaston_database_free(database);
    gaston_error_free(error);
    return 0;
}
