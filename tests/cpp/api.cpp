// Usage: api DRUGS.CSV
//
// Goes through the C++ header. It runs under valgrind, which judges the lifetimes.
#include <gaston.hpp>

#include "../c/check.h"

#include <algorithm>
#include <cmath>
#include <sstream>

using namespace gaston;
using Numbers = std::vector<int64_t>;

#define SAME(ours, theirs) static_assert(static_cast<int32_t>(ours) == theirs)
SAME(Outcome::stopped, GASTON_STOPPED);
SAME(Outcome::cancelled, GASTON_CANCELLED);
SAME(Outcome::limit_reached, GASTON_LIMIT_REACHED);
SAME(Kind::cyclic, GASTON_KIND_CYCLIC);
SAME(Algorithm::gred, GASTON_ALGORITHM_GRED);
SAME(Dedup::none, GASTON_DEDUP_NONE);
SAME(Counting::recompute, GASTON_COUNTING_RECOMPUTE);
SAME(Selection::maximal, GASTON_SELECTION_MAXIMAL);
SAME(Class::focus, GASTON_CLASS_FOCUS);
SAME(Sort::p_value, GASTON_SORT_P_VALUE);
SAME(InputFormat::counted_graphs, GASTON_INPUT_COUNTED_GRAPHS);
SAME(OutputFormat::jsonl, GASTON_OUTPUT_JSONL);
SAME(CodeKind::dfs, GASTON_CODE_DFS);
SAME(Detail::embeddings, GASTON_DETAIL_EMBEDDINGS);
SAME(MatchFormat::matrix_market, GASTON_MATCH_MATRIX_MARKET);
static_assert(!std::is_copy_constructible_v<Pattern>);

template <class T> static Numbers all(const T &items) { return {items.begin(), items.end()}; }

template <class E, class F> static E thrown_by(F body) {
    try {
        body();
    } catch (const E &error) {
        return error;
    }
    throw std::logic_error("nothing was thrown");
}
#define FAILS(expected, expression) CHECK(thrown_by<Error>([&] { expression; }).status() == expected)

struct Mine {
    int number;
};

static Database three() { return Database::from_smiles({"CCO", "CC", "OCCO"}); }

static void loading(const std::string &path) {
    Database drugs =
        Database::from_path(path, ReadOptions().format(InputFormat::csv).smiles_column("smiles"));
    CHECK(drugs.size() == 12 && drugs.holds_molecules() && drugs.name(11) == "nicotine");
    size_t use = drugs.find_column("USE");
    CHECK(use < drugs.column_count() && drugs.column_name(use) == "use" &&
          drugs.value(use, 11) == "stimulant");
    CHECK(Database::from_path(path, ReadOptions().name_column("use").threads(1)).name(11) == "stimulant");
    CHECK(!three().name(0));

    auto labels = [](const char *smiles, const ReadOptions &options) {
        Graph graph(Database::from_smiles({smiles}, options), 0);
        Numbers found = all(graph.vertex_labels());
        found.push_back(graph.edges()[0].label);
        return found;
    };
    CHECK((labels("C[O-]", ReadOptions().keep_charges()) == Numbers{6, -1008, 1}));
    CHECK((labels("O", ReadOptions().keep_hydrogens()) == Numbers{8, 1, 1, 1}));
    CHECK((labels("C=O", ReadOptions().ignore_edge_labels()) == Numbers{6, 8, 0}));
    CHECK(labels("C1=CC=CC=C1", ReadOptions().bonds_as_written()).back() == 2);

    Database some = Database::from_smiles({"C1C", "CO"}, ReadOptions().skip_invalid());
    CHECK(some.record_number(0) == 1 && some.skipped().size() == 1);
    CHECK(some.skipped()[0].record == 0 && some.skipped()[0].reason.line() == 1);

    Error error = thrown_by<Error>([] { Database::from_buffer("t\nv 0 1\ne 0 0 1\n"); });
    CHECK(error.status() == GASTON_INVALID_INPUT && error.line() == 3 && strstr(error.what(), "itself"));
    FAILS(GASTON_IO_ERROR, Database::from_path(path + ".missing"));
    FAILS(GASTON_INVALID_ARGUMENT, Database::from_path(path + '\0' + "more"));
    FAILS(GASTON_OUT_OF_MEMORY, Database::from_path(path, ReadOptions().memory_limit(1)));
    FAILS(GASTON_INVALID_ARGUMENT, Builder().add_graph({6}, {{0, 1, 1}}));
    Database moved = std::move(drugs);
    FAILS(GASTON_INVALID_ARGUMENT, drugs.size());
}

static void mining() {
    Database database = three();
    const Options options = Options().support(2).graph_ids();
    Result result = collect(database, options);
    CHECK(result.outcome() == Outcome::complete && result.size() == 3);
    Summary summary = result.summary();
    CHECK(summary.min_support() == 2 && summary.max_edges() == 2 && summary.count(1, Kind::path) == 2);
    auto largest =
        std::find_if(result.begin(), result.end(), [](auto pattern) { return pattern.edges().size() == 2; });
    CHECK((all((*largest).graph_ids()) == Numbers{0, 2}) && (*largest).kind() == Kind::path);
    CHECK((*largest).smiles(database).size() == 3 &&
          (*largest).smarts(database).find("[#8]") != std::string::npos);
    FAILS(GASTON_INVALID_ARGUMENT, result[3]);

    Numbers supports;
    mine(database, options, [&](const Pattern &pattern) { supports.push_back(pattern.support()); });
    CHECK(supports == all(result.supports()));
    // An array outlives the pattern and the result that it came from.
    Span<Edge> edges = collect(three(), options)[0].edges();
    CHECK(edges[0].label == 1);

    // A copy of options is changed alone, and the last setting counts.
    auto count = [&](const Options &changed) { return mine(database, changed).patterns(); };
    CHECK(count(Options(options).support_percent(100)) == 1 && count(options) == 3);
    CHECK(count(Options(options).min_vertices(1)) == 5 && count(Options(options).max_vertices(2)) == 2);
    CHECK(count(Options(options).dedup(Dedup::nauty).counting(Counting::recompute).threads(2).timeout(600)) ==
          3);
    CHECK(mine(Database::from_smiles({"C1CC1"}), Options().kind(Kind::tree)).patterns() == 2);
    CHECK(collect(database, Options(options).max_patterns(2)).outcome() == Outcome::limit_reached);
    Summary gspan = mine(database, Options(options).algorithm(Algorithm::gspan));
    CHECK(gspan.patterns() == 3 && gspan.minimality_tests() > gspan.duplicates());
    FAILS(GASTON_INVALID_ARGUMENT, Options().support(0));
    FAILS(GASTON_OUT_OF_MEMORY, count(Options().memory_limit(1)));

    std::ostringstream text;
    CHECK(mine(database, Options().support(3), OutputFormat::gspan, text).patterns() == 1);
    CHECK(text.str() == "t # 0 * 3\nv 0 6\nv 1 6\ne 0 1 1\n\n");
    text.setstate(std::ios::badbit);
    FAILS(GASTON_IO_ERROR, mine(database, options, OutputFormat::csv, text));
}

static void selecting(const std::string &path) {
    auto count = [](const Database &database, const Options &options) {
        return mine(database, options).patterns();
    };
    const Options two = Options().support(2);
    CHECK(count(three(), Options(two).selection(Selection::closed)) == 2);
    CHECK(count(three(), Options(two).selection(Selection::maximal)) == 1);
    CHECK(count(three(), Options(two).containing("CO")) == 2);
    CHECK(count(Database::from_smiles({"C1CC1", "C1CC1C"}), Options(two).whole_rings()) == 1);
    CHECK((all(collect(three(), Options(two).sort(Sort::size).top(2)).supports()) == Numbers{2, 3}));
    FAILS(GASTON_INVALID_ARGUMENT, collect(three(), two)[0].p_value());

    Database both = Database::from_smiles({"CCO", "OCCO"}).join(Database::from_smiles({"CC", "CN", "CO"}));
    const Options apart = Options(two).classes(
        {Class::focus, Class::focus, Class::complement, Class::complement, Class::neither});
    CHECK(count(both, apart) == 3 && count(both, Options(apart).max_complement(0)) == 2);
    CHECK(count(both, Options(apart).max_complement_percent(49)) == 2);
    CHECK(count(both, Options(apart).min_difference(51)) == 2);
    Result result = collect(both, Options(apart).sort(Sort::p_value));
    CHECK((all(result.complement_supports()) == Numbers{0, 0, 1}) && result[2].complement_support() == 1);
    CHECK(result[2].focus_share() == 1 && result[2].complement_share() == 0.5);
    CHECK(std::abs(result[0].p_value() - 1.0 / 6) < 1e-12);

    Database drugs = Database::from_path(path);
    Pattern best = collect(drugs, Options().support(3).class_column(drugs, "use", {"anaesthetic"}).top(1))[0];
    CHECK(best.support() == 3 && best.focus_share() == 1);
    FAILS(GASTON_INVALID_ARGUMENT, Options().class_column(drugs, "colour", {"red"}));
}

static void callbacks(const std::string &path) {
    Database drugs = Database::from_path(path);
    const Options options = Options().support(2).threads(2);
    int calls = 0;
    CHECK(mine(drugs, options, [&](const Pattern &) { return ++calls < 5; }).outcome() == Outcome::stopped);
    auto throws = [&](auto &&...) {
        if (++calls >= 7) throw Mine{calls};
    };
    CHECK(thrown_by<Mine>([&] { mine(drugs, options, throws); }).number == 7 && calls == 7);
    CHECK(thrown_by<Mine>([&] { codes(drugs, CodeKind::dfs, false, options, throws); }).number == 8);
    const Options throwing = Options(options).progress(throws);
    CHECK(thrown_by<Mine>([&] { collect(drugs, throwing); }).number == 9);
    CHECK(thrown_by<Mine>([&] { Matcher(three()).match(drugs, Detail::counts, throwing); }).number == 10);
    // A failure inside a callback is the caller's exception, not the status of the outer call.
    FAILS(GASTON_IO_ERROR,
          mine(drugs, options, [&](const Pattern &) { Database::from_path(path + ".missing"); }));

    struct Full : std::streambuf {
        int overflow(int) override { throw Mine{-1}; }
    } full;
    std::ostream out(&full);
    out.exceptions(std::ios::badbit);
    CHECK(thrown_by<Mine>([&] { mine(drugs, options, OutputFormat::csv, out); }).number == -1);

    const Options cancelling = Options(options).progress([](uint64_t, double) { return false; });
    CHECK(collect(drugs, cancelling).outcome() == Outcome::cancelled);
    FAILS(GASTON_CANCELLED, Matcher(three()).match(drugs, Detail::counts, cancelling));
}

static void coding() {
    Graph ethanal({8, 6, 6}, {{0, 1, 2}, {1, 2, 1}});
    Code code(ethanal);
    CHECK(code.text() == "dfs:(0,1,6,1,6)(1,2,6,2,8)" && code.is_minimal());
    CHECK((all(code.vertex_order()) == Numbers{2, 1, 0}));
    CHECK((all(Code(ethanal, CodeKind::path).numbers()) == Numbers{6, 1, 6, 2, 8}));
    Code backwards(CodeKind::path, {8, 2, 6, 1, 6});
    CHECK(!backwards.is_minimal() && backwards.decode().is_isomorphic(ethanal));
    CHECK(!ethanal.is_isomorphic(Graph(three(), 0)));
    Numbers order = all(ethanal.canonical_order());
    CHECK(order.size() == 3 && std::is_permutation(order.begin(), order.end(), Numbers{0, 1, 2}.begin()));
    Graph worded = Code("path:(Fe)").decode();
    CHECK(worded.word(worded.vertex_labels()[0]) == "Fe" && !ethanal.word(6));
    FAILS(GASTON_INVALID_ARGUMENT, Code(Graph({6, 6}, {})));

    std::string lines;
    codes(Database::from_smiles({"C.O", "CO"}), CodeKind::path, false, {},
          [&](size_t graph, auto status, auto text) {
              lines += std::to_string(graph) + std::string(status < 0 ? "!" : text);
          });
    CHECK(lines == "0!1path:(6,1,8)");
}

static void matching(const std::string &path) {
    Database patterns = Database::patterns_from_buffer("path:(6,1,7)\npath:(6,1,8)\n");
    Matches matches = Matcher(patterns).match(three(), Detail::embeddings);
    CHECK((all(matches.supports()) == Numbers{0, 2}) && matches.graph_ids(0).empty());
    CHECK((all(matches.graph_ids(1)) == Numbers{0, 2}) && (all(matches.counts(1)) == Numbers{1, 2}));
    CHECK((all(matches.embeddings(1)) == Numbers{1, 2, 1, 0, 2, 3}));
    FAILS(GASTON_INVALID_ARGUMENT, matches.counts(2));
    FAILS(GASTON_INVALID_ARGUMENT, Matcher(patterns).match(three()).counts(1));
    Matcher chain(Database::from_smiles({"CC"}), Options().whole_rings());
    CHECK(all(chain.match(Database::from_smiles({"C1CC1", "CC"})).graph_ids(0)) == Numbers{1});
    std::ostringstream text;
    const double targets[] = {1, 0, 1};
    matches.write(patterns, MatchFormat::libsvm, text, targets);
    CHECK(text.str() == "1 2:1\n0\n1 2:2\n");

    Database drugs = Database::patterns_from_path(path);
    Result result = collect(drugs, Options().support(6));
    CHECK(result.size() > 0);
    CHECK(all(Matcher(result.to_database(drugs)).match(drugs).supports()) == all(result.supports()));
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && version() == gaston_version());
    loading(argv[1]);
    mining();
    selecting(argv[1]);
    callbacks(argv[1]);
    coding();
    matching(argv[1]);
}
