/* Reads molecules, their names and columns, and writes fragments, through the C ABI. */
#include "check.h"

#define SAME(text, expected) CHECK((text) != NULL && strcmp(text, expected) == 0)

static const char TABLE[] = "Left;Right;Label;Class\nCCC;C[O-];first;CA\nCCC;C1;bad;CI\nCCC;C[O-];;CM\n";

static gaston_status load(const char *text, gaston_read_options *options, gaston_database **database,
                          gaston_error *error) {
    return gaston_database_from_buffer(text, strlen(text), options, database, error);
}

/* Checks the one pattern that has two vertices or more and occurs in every graph. */
static void check_fragment(const gaston_database *database, const char *smarts, const char *smiles) {
    gaston_options *options = gaston_options_new();
    gaston_result *result;
    gaston_pattern *pattern;
    gaston_fragment *fragment;
    const char *text;
    size_t count;
    OK(gaston_database_size(database, &count));
    OK(gaston_options_set_support(options, count, NULL));
    OK(gaston_collect(database, options, &result, NULL));
    OK(gaston_result_size(result, &count));
    CHECK(count == 1);
    OK(gaston_result_pattern(result, 0, &pattern, NULL));
    INVALID(gaston_fragment_from_pattern(NULL, pattern, &fragment, NULL));
    INVALID(gaston_fragment_from_pattern(database, NULL, &fragment, NULL));
    INVALID(gaston_fragment_from_pattern(database, pattern, NULL, NULL));
    if (smarts == NULL) {
        INVALID(gaston_fragment_from_pattern(database, pattern, &fragment, NULL));
    } else {
        OK(gaston_fragment_from_pattern(database, pattern, &fragment, NULL));
        OK(gaston_fragment_smarts(fragment, &text));
        SAME(text, smarts);
        OK(gaston_fragment_smiles(fragment, &text));
        SAME(text, smiles);
        INVALID(gaston_fragment_smarts(NULL, &text));
        INVALID(gaston_fragment_smiles(fragment, NULL));
        gaston_fragment_free(fragment);
    }
    gaston_fragment_free(NULL);
    gaston_pattern_free(pattern);
    gaston_result_free(result);
    gaston_options_free(options);
}

static void table(gaston_error *error) {
    gaston_read_options *options = gaston_read_options_new();
    gaston_database *database;
    const char *text;
    size_t number;
    INVALID(gaston_read_options_set_format(options, 8, error));
    INVALID(gaston_read_options_set_smiles_column(options, "\xFF", error));
    INVALID(gaston_read_options_set_skip_invalid(NULL, true, error));
    OK(gaston_read_options_set_format(options, GASTON_INPUT_CSV, error));
    OK(gaston_read_options_set_smiles_column(options, "right", error));
    OK(gaston_read_options_set_name_column(options, "label", error));
    OK(gaston_read_options_set_keep_charges(options, true, error));
    CHECK(load(TABLE, options, &database, error) == GASTON_INVALID_INPUT);
    CHECK(gaston_error_line(error) == 3);
    OK(gaston_read_options_set_skip_invalid(options, true, error));
    OK(load(TABLE, options, &database, error));

    OK(gaston_database_name(database, 0, &text, error));
    SAME(text, "first");
    OK(gaston_database_name(database, 1, &text, error));
    CHECK(text == NULL);
    INVALID(gaston_database_name(database, 2, &text, error));
    INVALID(gaston_database_name(database, 0, NULL, error));
    OK(gaston_database_record_number(database, 1, &number, error));
    CHECK(number == 2);
    INVALID(gaston_database_record_number(database, 2, &number, error));

    OK(gaston_database_column_count(database, &number));
    CHECK(number == 3);
    OK(gaston_database_find_column(database, "CLASS", &number, error));
    OK(gaston_database_column_name(database, number, &text, error));
    SAME(text, "Class");
    OK(gaston_database_value(database, number, 1, &text, error));
    SAME(text, "CM");
    INVALID(gaston_database_value(database, 3, 0, &text, error));
    INVALID(gaston_database_value(database, 0, 2, &text, error));
    INVALID(gaston_database_column_name(database, 3, &text, error));
    INVALID(gaston_database_find_column(database, NULL, &number, error));
    INVALID(gaston_database_find_column(database, "activity", &number, error));
    SAYS(error, "`Left`, `Label`, `Class`");

    OK(gaston_database_skipped_count(database, &number));
    CHECK(number == 1);
    OK(gaston_database_skipped(database, 0, &number, error));
    CHECK(number == 1 && gaston_error_line(error) == 3);
    SAYS(error, "buffer:3: cannot read the SMILES `C1`");
    OK(gaston_database_skipped(database, 0, &number, NULL));
    INVALID(gaston_database_skipped(database, 1, &number, error));

    check_fragment(database, "[#6+0]-[#8-]", "C[O-]");
    gaston_database_free(database);
    OK(gaston_read_options_set_smiles_column(options, NULL, error));
    CHECK(load(TABLE, options, &database, error) == GASTON_INVALID_INPUT);
    gaston_read_options_free(options);
}

static void list(gaston_error *error) {
    const char *smiles[] = {NULL, "Cl", "", "ClC", "cc", "Clcc"};
    gaston_read_options *options = gaston_read_options_new();
    gaston_database *database;
    size_t number;
    bool molecules;
    INVALID(gaston_database_from_smiles(NULL, 1, NULL, &database, error));
    INVALID(gaston_database_from_smiles(smiles, 1, NULL, NULL, error));
    CHECK(gaston_database_from_smiles(smiles + 1, 2, NULL, &database, error) == GASTON_INVALID_INPUT);
    CHECK(gaston_error_line(error) == 2);

    OK(gaston_read_options_set_skip_invalid(options, true, error));
    OK(gaston_read_options_set_keep_hydrogens(options, true, error));
    OK(gaston_database_from_smiles(smiles, 3, options, &database, error));
    OK(gaston_database_record_number(database, 0, &number, error));
    CHECK(number == 1);
    OK(gaston_database_holds_molecules(database, &molecules));
    CHECK(molecules);
    check_fragment(database, "[#1]-[#17]", "[H]Cl");
    gaston_database_free(database);

    OK(gaston_read_options_set_keep_hydrogens(options, false, error));
    OK(gaston_read_options_set_bonds_as_written(options, true, error));
    OK(gaston_database_from_smiles(smiles + 4, 2, options, &database, error));
    check_fragment(database, "[#6]:[#6]", "cc");
    gaston_database_free(database);

    OK(gaston_read_options_set_ignore_edge_labels(options, true, error));
    OK(gaston_database_from_smiles(smiles + 4, 2, options, &database, error));
    check_fragment(database, "[#6]~[#6]", "CC");
    gaston_database_free(database);

    OK(load("t\nv 0 6\nv 1 6\ne 0 1 1\n", NULL, &database, error));
    OK(gaston_database_holds_molecules(database, &molecules));
    CHECK(!molecules);
    check_fragment(database, NULL, NULL);
    gaston_database_free(database);
    gaston_read_options_free(options);
}

int main(void) {
    gaston_error *error = gaston_error_new();
    table(error);
    list(error);
    gaston_error_free(error);
    return 0;
}
