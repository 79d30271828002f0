// Options for loading and for mining. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_OPTIONS_HPP
#define GASTON_OPTIONS_HPP

#include "base.hpp"

namespace gaston {

class ReadOptions : public detail::Settings<ReadOptions, gaston_read_options, gaston_read_options_new,
                                            gaston_read_options_free> {
public:
    auto &threads(size_t count) { return set(gaston_read_options_set_threads, count); }
    auto &memory_limit(size_t bytes) { return set(gaston_read_options_set_memory_limit, bytes); }
    auto &format(InputFormat format) { return set(gaston_read_options_set_format, format); }
    auto &smiles_column(const std::string &name) { return set(gaston_read_options_set_smiles_column, name); }
    auto &name_column(const std::string &name) { return set(gaston_read_options_set_name_column, name); }
    auto &skip_invalid(bool on = true) { return set(gaston_read_options_set_skip_invalid, on); }
    auto &keep_hydrogens(bool on = true) { return set(gaston_read_options_set_keep_hydrogens, on); }
    auto &keep_charges(bool on = true) { return set(gaston_read_options_set_keep_charges, on); }
    auto &bonds_as_written(bool on = true) { return set(gaston_read_options_set_bonds_as_written, on); }
    auto &ignore_edge_labels(bool on = true) { return set(gaston_read_options_set_ignore_edge_labels, on); }
};

class Options : public detail::Settings<Options, gaston_options, gaston_options_new, gaston_options_free> {
public:
    auto &support(uint64_t graphs) { return set(gaston_options_set_support, graphs); }
    auto &support_percent(double percent) { return set(gaston_options_set_support_percent, percent); }
    auto &kind(Kind kind) { return set(gaston_options_set_kind, kind); }
    auto &min_vertices(size_t count) { return set(gaston_options_set_min_vertices, count); }
    auto &max_vertices(size_t count) { return set(gaston_options_set_max_vertices, count); }
    auto &max_patterns(uint64_t count) { return set(gaston_options_set_max_patterns, count); }
    auto &timeout(double seconds) { return set(gaston_options_set_timeout, seconds); }
    auto &threads(size_t count) { return set(gaston_options_set_threads, count); }
    auto &memory_limit(size_t bytes) { return set(gaston_options_set_memory_limit, bytes); }
    auto &algorithm(Algorithm algorithm) { return set(gaston_options_set_algorithm, algorithm); }
    auto &dedup(Dedup dedup) { return set(gaston_options_set_dedup, dedup); }
    auto &counting(Counting counting) { return set(gaston_options_set_counting, counting); }
    auto &graph_ids(bool on = true) { return set(gaston_options_set_graph_ids, on); }
    auto &selection(Selection selection) { return set(gaston_options_set_selection, selection); }
    auto &whole_rings(bool on = true) { return set(gaston_options_set_whole_rings, on); }
    auto &containing(const std::string &smiles) { return set(gaston_options_set_containing, smiles); }
    auto &sort(Sort sort) { return set(gaston_options_set_sort, sort); }
    auto &top(size_t count) { return set(gaston_options_set_top, count); }
    auto &max_complement(uint64_t graphs) { return set(gaston_options_set_max_complement, graphs); }
    auto &max_complement_percent(double percent) {
        return set(gaston_options_set_max_complement_percent, percent);
    }
    auto &min_difference(double percent) { return set(gaston_options_set_min_difference, percent); }

    // The class of each graph of the database that is to be mined.
    Options &classes(const std::vector<Class> &classes) {
        std::vector<int32_t> values;
        for (Class value : classes) values.push_back(detail::to_c(value));
        return record([values](gaston_options *options) {
            detail::call(gaston_options_set_classes, options, values.data(), values.size());
        });
    }
    // The same from a column of that database. The options keep the database alive.
    Options &class_column(const detail::Handle<gaston_database> &database, const std::string &column,
                          const std::vector<std::string> &focus) {
        return record([=](gaston_options *options) {
            auto texts = detail::texts(focus);
            detail::call(gaston_options_set_class_column, options, database.c_handle(), column, texts.data(),
                         texts.size());
        });
    }

    // Takes `callback(uint64_t patterns, double fraction)`, which cancels the call by returning false.
    template <class F> Options &progress(F callback) {
        progress_ = [callback](detail::Guard &guard, uint64_t patterns, double fraction) mutable {
            return guard.run([&] { return callback(patterns, fraction); }) == 0;
        };
        return *this;
    }

    // Runs `body(const gaston_options *, detail::Guard &)`, then throws what a callback threw.
    template <class F> auto apply(F body) const {
        detail::Guard guard;
        detail::Callback report{guard,
                                [&](uint64_t count, double part) { return progress_(guard, count, part); }};
        auto options = to_c();
        if (progress_) {
            detail::call(gaston_options_set_progress, options.get(), &report.template enter<uint64_t, double>,
                         &report);
        }
        try {
            auto value = body(options.get(), guard);
            if (!guard.thrown) return value;
        } catch (const Error &) {
            if (!guard.thrown) throw;
        }
        std::rethrow_exception(guard.thrown);
    }

private:
    std::function<bool(detail::Guard &, uint64_t, double)> progress_;
};

} // namespace gaston

#endif
