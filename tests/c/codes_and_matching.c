/* Codes, output formats and matching through the C ABI. The argument says whether the build has Nauty. */
#include "check.h"

typedef struct {
    char text[2000];
    size_t length;
} buffer;

static int append(const char *text, size_t size, void *user_data) {
    buffer *out = user_data;
    if (out->length + size >= sizeof out->text) return 1;
    memcpy(out->text + out->length, text, size);
    out->length += size;
    out->text[out->length] = '\0';
    return 0;
}

static int append_code(size_t graph, gaston_status status, const char *text, void *user_data) {
    char line[200];
    return append(line, (size_t)sprintf(line, "%zu %d %s\n", graph, (int)status, text), user_data);
}

static int cancel(uint64_t patterns, double fraction, void *user_data) {
    (void)patterns, (void)fraction, (void)user_data;
    return 1;
}

static void codes(bool has_nauty, gaston_error *error) {
    const int32_t labels[] = {8, 6, 6}, expected[] = {6, 1, 6, 2, 8}, *numbers;
    const gaston_edge edges[] = {{0, 1, 2}, {2, 1, 1}}, *decoded_edges;
    const uint32_t *order;
    uint32_t nauty_order[3];
    const char *text;
    size_t count;
    bool answer;
    gaston_graph *graph, *decoded;
    gaston_code *code, *other;

    OK(gaston_graph_new(labels, 3, edges, 2, &graph, error));
    OK(gaston_code_new(graph, GASTON_CODE_PATH, &code, error));
    OK(gaston_code_text(code, &text));
    CHECK(strcmp(text, "path:(6,1,6,2,8)") == 0);
    OK(gaston_code_numbers(code, &numbers, &count, error));
    CHECK(count == 5 && memcmp(numbers, expected, sizeof expected) == 0);
    OK(gaston_code_vertex_order(code, &order, &count));
    CHECK(count == 3 && order[0] == 2 && order[2] == 0);
    gaston_code_free(code);

    OK(gaston_code_from_numbers(GASTON_CODE_PATH, expected, 5, &code, error));
    OK(gaston_code_is_minimal(code, &answer, error));
    CHECK(answer);
    OK(gaston_code_decode(code, &decoded, error));
    OK(gaston_graph_edges(decoded, &decoded_edges, &count));
    CHECK(count == 2 && decoded_edges[1].from == 1 && decoded_edges[1].label == 2);
    if (has_nauty) {
        OK(gaston_graph_is_isomorphic(graph, decoded, &answer, error));
        CHECK(answer);
        OK(gaston_graph_canonical_order(graph, nauty_order, 3, error));
        CHECK((1 << nauty_order[0] | 1 << nauty_order[1] | 1 << nauty_order[2]) == 7);
        INVALID(gaston_graph_canonical_order(graph, nauty_order, 2, error));
        INVALID(gaston_graph_canonical_order(graph, NULL, 3, error));
    } else {
        CHECK(gaston_graph_is_isomorphic(graph, decoded, &answer, error) == GASTON_UNSUPPORTED);
    }
    gaston_graph_free(decoded);
    gaston_code_free(code);

    OK(gaston_code_from_text("dfs:(0,1,O,1,C)(1,2,C,1,C)(2,0,C,1,O)", &code, error));
    OK(gaston_code_is_minimal(code, &answer, error));
    CHECK(!answer);
    INVALID(gaston_code_numbers(code, &numbers, &count, error));
    OK(gaston_code_decode(code, &decoded, error));
    OK(gaston_graph_vertex_labels(decoded, &numbers, &count));
    OK(gaston_graph_word(decoded, numbers[0], &text));
    CHECK(strcmp(text, "O") == 0);
    OK(gaston_graph_word(decoded, 1, &text));
    CHECK(text == NULL);
    INVALID(gaston_code_new(decoded, GASTON_CODE_TREE, &other, error));
    SAYS(error, "has a cycle");

    INVALID(gaston_code_new(graph, 4, &other, error));
    INVALID(gaston_code_new(NULL, GASTON_CODE_DFS, &other, error));
    INVALID(gaston_code_from_text(NULL, &other, error));
    CHECK(gaston_code_from_text("dfs:(0,1)", &other, error) == GASTON_INVALID_INPUT);
    gaston_graph_free(decoded);
    gaston_graph_free(graph);
    gaston_code_free(code);
}

static void matching(const gaston_database *database, const gaston_database *patterns, gaston_error *error) {
    const uint32_t expected[] = {1, 2, 1, 0, 2, 3}, *ids;
    const double targets[] = {1, -1, 0.5};
    const uint64_t *counts;
    const size_t *starts;
    size_t count;
    buffer out = {"", 0};
    gaston_matcher *matcher;
    gaston_matches *matches;
    gaston_options *options = gaston_options_new();

    OK(gaston_matcher_new(patterns, NULL, &matcher, error));
    OK(gaston_match(matcher, database, GASTON_DETAIL_EMBEDDINGS, NULL, &matches, error));
    OK(gaston_matches_supports(matches, &ids, &count));
    CHECK(count == 3 && ids[0] == 3 && ids[1] == 2 && ids[2] == 2);
    OK(gaston_matches_graph_ids(matches, &ids, &starts, error));
    OK(gaston_matches_counts(matches, &counts, &count, error));
    CHECK(count == 7 && starts[3] == 7 && ids[6] == 2 && counts[6] == 2);
    OK(gaston_matches_write(matches, patterns, GASTON_MATCH_LIBSVM, targets, append, &out, error));
    CHECK(strcmp(out.text, "1 1:1 2:1 3:1\n-1 1:1\n0.5 1:1 2:2 3:2\n") == 0);
    OK(gaston_matches_embeddings(matches, 2, &ids, &count, error));
    CHECK(count == 6 && memcmp(ids, expected, sizeof expected) == 0);
    INVALID(gaston_matches_embeddings(matches, 3, &ids, &count, error));
    INVALID(gaston_matches_write(matches, database, GASTON_MATCH_CSV, NULL, append, &out, error));
    out.length = sizeof out.text;
    CHECK(gaston_matches_write(matches, patterns, GASTON_MATCH_CSV, NULL, append, &out, error) == GASTON_IO_ERROR);
    gaston_matches_free(matches);

    OK(gaston_match(matcher, database, GASTON_DETAIL_SUPPORT, NULL, &matches, error));
    INVALID(gaston_matches_graph_ids(matches, &ids, &starts, error));
    INVALID(gaston_matches_write(matches, patterns, GASTON_MATCH_LIBSVM, NULL, append, &out, error));
    gaston_matches_free(matches);
    INVALID(gaston_match(matcher, database, 4, NULL, &matches, error));
    OK(gaston_options_set_progress(options, cancel, NULL, error));
    CHECK(gaston_match(matcher, database, GASTON_DETAIL_SUPPORT, options, &matches, error) == GASTON_CANCELLED);
    CHECK(matches == NULL);
    gaston_options_free(options);
    gaston_matcher_free(matcher);
}

static void statistics(const gaston_database *database, gaston_error *error) {
    gaston_options *options = gaston_options_new();
    gaston_summary *summary;
    uint64_t patterns, tests, duplicates;

    INVALID(gaston_options_set_algorithm(options, 3, error));
    OK(gaston_options_set_algorithm(options, GASTON_ALGORITHM_GSPAN, error));
    OK(gaston_mine(database, options, NULL, NULL, &summary, error));
    OK(gaston_summary_patterns(summary, &patterns));
    OK(gaston_summary_minimality_tests(summary, &tests));
    OK(gaston_summary_duplicates(summary, &duplicates));
    /* CC and CO need no test; OCC and OCCO pass one each. */
    CHECK(patterns == 4 && tests == 2 && duplicates == 0);
    gaston_summary_free(summary);
    gaston_options_free(options);
}

int main(int argc, char **argv) {
    const char *molecules = "CCO\nCC\nOCCO\n", *list = "path:(6,1,6)\npath:(6,1,6,1,8)\npath:(6,1,8)\n", *text;
    buffer out = {"", 0};
    size_t count;
    gaston_error *error = gaston_error_new();
    gaston_options *options = gaston_options_new();
    gaston_database *database, *patterns;
    gaston_result *result;
    gaston_pattern *pattern;
    gaston_graph *graph;
    gaston_code *code;

    CHECK(argc == 2);
    codes(strcmp(argv[1], "true") == 0, error);
    OK(gaston_database_from_buffer(molecules, strlen(molecules), NULL, &database, error));
    OK(gaston_database_codes(database, GASTON_CODE_PATH, false, NULL, append_code, &out, error));
    CHECK(strcmp(out.text, "0 0 path:(6,1,6,1,8)\n1 0 path:(6,1,6)\n2 0 path:(8,1,6,1,6,1,8)\n") == 0);
    out.length = sizeof out.text;
    CHECK(gaston_database_codes(database, GASTON_CODE_PATH, false, NULL, append_code, &out, error) == GASTON_STOPPED);
    INVALID(gaston_graph_from_database(database, 3, &graph, error));

    OK(gaston_patterns_from_buffer(list, strlen(list), NULL, &patterns, error));
    matching(database, patterns, error);
    gaston_database_free(patterns);
    CHECK(gaston_patterns_from_path("no such file", NULL, &patterns, error) == GASTON_IO_ERROR);

    out.length = 0;
    OK(gaston_options_set_support(options, 3, error));
    OK(gaston_mine_to_text(database, options, GASTON_OUTPUT_GSPAN, append, &out, NULL, error));
    CHECK(strcmp(out.text, "t # 0 * 3\nv 0 6\nv 1 6\ne 0 1 1\n\n") == 0);
    INVALID(gaston_mine_to_text(database, options, GASTON_OUTPUT_CSV, NULL, NULL, NULL, error));

    statistics(database, error);
    OK(gaston_collect(database, options, &result, error));
    OK(gaston_patterns_from_result(result, database, &patterns, error));
    OK(gaston_database_size(patterns, &count));
    CHECK(count == 1);
    OK(gaston_result_pattern(result, 0, &pattern, error));
    OK(gaston_graph_from_pattern(pattern, database, &graph, error));
    OK(gaston_code_new(graph, GASTON_CODE_DFS, &code, error));
    OK(gaston_code_text(code, &text));
    CHECK(strcmp(text, "dfs:(0,1,6,1,6)") == 0);

    gaston_code_free(code);
    gaston_graph_free(graph);
    gaston_pattern_free(pattern);
    gaston_result_free(result);
    gaston_database_free(patterns);
    gaston_database_free(database);
    gaston_options_free(options);
    gaston_error_free(error);
    return 0;
}
