/* Closed and discriminative mining, and a status for each bad argument. Prints nothing. */
#include "check.h"

static gaston_database *load(const char *text) {
    gaston_database *database = NULL;
    OK(gaston_database_from_buffer(text, strlen(text), NULL, &database, NULL));
    return database;
}

static size_t count_patterns(const gaston_database *database, const gaston_options *options) {
    gaston_result *result = NULL;
    size_t size = 0;
    OK(gaston_collect(database, options, &result, NULL));
    OK(gaston_result_size(result, &size));
    gaston_result_free(result);
    return size;
}

int main(void) {
    gaston_database *hits = load("smiles,result\nCCN,hit\nNCCO,hit\nC1CC1N,hit\n");
    gaston_database *misses = load("smiles,result\nCCO,miss\nCCC,miss\nOCCO,miss\n"), *both = NULL;
    gaston_options *options = gaston_options_new();
    gaston_error *error = gaston_error_new();
    gaston_result *result = NULL;
    gaston_pattern *best = NULL;
    const int32_t classes[] = {1, 1, 1, 0, 0, 0, 7};
    const char *focus[] = {"hit", NULL};
    const uint32_t *supports = NULL;
    uint32_t support = 9;
    size_t count = 0;
    double value = 0;

    OK(gaston_database_join(hits, misses, &both, error));
    OK(gaston_options_set_support_percent(options, 100, error));
    OK(gaston_options_set_selection(options, GASTON_SELECTION_CLOSED, error));
    OK(gaston_options_set_classes(options, classes, 6, error));
    OK(gaston_options_set_sort(options, GASTON_SORT_DIFFERENCE, error));

    /* CCN, which no miss has, then CC, which all have. */
    OK(gaston_collect(both, options, &result, error));
    OK(gaston_result_complement_supports(result, &supports, &count));
    CHECK(count == 2 && supports[0] == 0 && supports[1] == 3);
    OK(gaston_result_pattern(result, 0, &best, error));
    OK(gaston_pattern_complement_support(best, &support));
    CHECK(support == 0);
    OK(gaston_pattern_focus_share(best, &value));
    CHECK(value == 1);
    OK(gaston_pattern_complement_share(best, &value));
    CHECK(value == 0);
    OK(gaston_pattern_p_value(best, &value));
    CHECK(value > 0.04999 && value < 0.05001);
    INVALID(gaston_pattern_p_value(best, NULL));
    INVALID(gaston_pattern_p_value(NULL, &value));
    gaston_pattern_free(best);
    gaston_result_free(result);

    /* Each filter leaves CCN alone, and can be taken back. */
    OK(gaston_options_set_class_column(options, both, "result", focus, 1, error));
    OK(gaston_options_set_max_complement(options, 2, error));
    CHECK(count_patterns(both, options) == 1);
    OK(gaston_options_set_max_complement_percent(options, 99, error));
    CHECK(count_patterns(both, options) == 1);
    OK(gaston_options_set_max_complement(options, UINT64_MAX, error));
    OK(gaston_options_set_min_difference(options, 1, error));
    CHECK(count_patterns(both, options) == 1);
    OK(gaston_options_set_min_difference(options, -1, error));
    OK(gaston_options_set_containing(options, "N", error));
    CHECK(count_patterns(both, options) == 1);
    OK(gaston_options_set_containing(options, NULL, error));
    OK(gaston_options_set_top(options, 1, error));
    CHECK(count_patterns(both, options) == 1);
    OK(gaston_options_set_top(options, 0, error));
    CHECK(count_patterns(both, options) == 2);

    INVALID(gaston_collect(hits, options, &result, error));
    SAYS(error, "6 classes for 3 graphs");
    INVALID(gaston_options_set_classes(options, classes, 7, error));
    INVALID(gaston_options_set_classes(options, NULL, 6, error));
    INVALID(gaston_options_set_class_column(options, both, "result", focus, 2, error));
    INVALID(gaston_options_set_class_column(options, NULL, "result", focus, 1, error));
    INVALID(gaston_options_set_class_column(options, both, NULL, focus, 1, error));
    INVALID(gaston_options_set_selection(options, 3, error));
    INVALID(gaston_options_set_sort(options, -1, error));
    INVALID(gaston_options_set_min_difference(options, 101, error));
    INVALID(gaston_options_set_max_complement_percent(options, -1, error));
    INVALID(gaston_options_set_containing(options, "\xff", error));
    INVALID(gaston_options_set_whole_rings(NULL, true, error));
    INVALID(gaston_database_join(hits, NULL, &both, error));
    OK(gaston_options_set_classes(options, NULL, 0, error));
    INVALID(gaston_collect(hits, options, &result, error));
    SAYS(error, "needs two classes");

    /* With whole rings the cyclopropane has no chain of two carbons, which leaves CN. */
    OK(gaston_options_set_sort(options, GASTON_SORT_DEFAULT, error));
    OK(gaston_options_set_whole_rings(options, true, error));
    OK(gaston_collect(hits, options, &result, error));
    OK(gaston_result_complement_supports(result, &supports, &count));
    CHECK(count == 0);
    OK(gaston_result_pattern(result, 0, &best, error));
    INVALID(gaston_pattern_complement_support(best, &support));
    {
        const gaston_edge *edges = NULL;
        OK(gaston_pattern_edges(best, &edges, &count));
        CHECK(count == 1);
    }
    gaston_pattern_free(best);
    gaston_result_free(result);

    gaston_error_free(error);
    gaston_options_free(options);
    gaston_database_free(both);
    gaston_database_free(misses);
    gaston_database_free(hits);
    return 0;
}
