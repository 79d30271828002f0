// Mining, and its results. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_MINING_HPP
#define GASTON_MINING_HPP

#include "database.hpp"

namespace gaston {

// It cannot be copied, because one that a callback gets ends with the callback. A Graph is a copy that lasts.
class Pattern : public detail::Handle<const gaston_pattern> {
public:
    using Handle::Handle;
    Pattern(Pattern &&) = default;
    Pattern &operator=(Pattern &&) = default;
    uint32_t support() const { return get<uint32_t>(gaston_pattern_support); }
    Kind kind() const { return static_cast<Kind>(get<int32_t>(gaston_pattern_kind)); }
    Span<int32_t> vertex_labels() const { return lend<int32_t>(gaston_pattern_vertex_labels); }
    Span<Edge> edges() const { return lend<Edge>(gaston_pattern_edges); }
    Span<uint32_t> graph_ids() const { return lend<uint32_t>(gaston_pattern_graph_ids); }
    std::string smarts(const Database &mined) const { return notation(gaston_fragment_smarts, mined); }
    std::string smiles(const Database &mined) const { return notation(gaston_fragment_smiles, mined); }
    // Only a pattern of two classes has these.
    uint32_t complement_support() const { return get<uint32_t>(gaston_pattern_complement_support); }
    double focus_share() const { return get<double>(gaston_pattern_focus_share); }
    double complement_share() const { return get<double>(gaston_pattern_complement_share); }
    double p_value() const { return get<double>(gaston_pattern_p_value); }

private:
    template <class F> std::string notation(F function, const Database &mined) const {
        auto fragment =
            detail::make(gaston_fragment_free, gaston_fragment_from_pattern, mined.c_handle(), c_handle());
        return detail::get<const char *>(function, fragment.get());
    }
};

class Summary : public detail::Handle<gaston_summary> {
public:
    Summary(gaston_summary *summary, Outcome outcome)
        : Handle({summary, gaston_summary_free}), outcome_(outcome) {}
    Outcome outcome() const noexcept { return outcome_; }
    uint64_t patterns() const { return get<uint64_t>(gaston_summary_patterns); }
    uint64_t min_support() const { return get<uint64_t>(gaston_summary_min_support); }
    uint64_t minimality_tests() const { return get<uint64_t>(gaston_summary_minimality_tests); }
    uint64_t duplicates() const { return get<uint64_t>(gaston_summary_duplicates); }
    size_t max_edges() const { return get<size_t>(gaston_summary_max_edges); }
    uint64_t count(size_t edges, Kind kind) const { return get<uint64_t>(gaston_summary_count, edges, kind); }

private:
    Outcome outcome_;
};

class Result : public detail::Handle<gaston_result> {
public:
    struct iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = Pattern;
        using reference = Pattern;
        using pointer = void;
        using difference_type = std::ptrdiff_t;
        const Result *result;
        size_t index;
        Pattern operator*() const { return (*result)[index]; }
        iterator &operator++() { return ++index, *this; }
        iterator operator++(int) { return {result, index++}; }
        bool operator==(const iterator &other) const { return index == other.index; }
        bool operator!=(const iterator &other) const { return index != other.index; }
    };

    Result(gaston_result *result, Outcome outcome)
        : Handle({result, gaston_result_free}), outcome_(outcome) {}
    Outcome outcome() const noexcept { return outcome_; }
    Summary summary() const { return {get<gaston_summary *>(gaston_result_summary), outcome_}; }
    size_t size() const { return get<size_t>(gaston_result_size); }
    iterator begin() const { return {this, 0}; }
    iterator end() const { return {this, size()}; }
    // The pattern keeps the result alive.
    Pattern operator[](size_t index) const {
        auto free = [result = handle_](gaston_pattern *pattern) { gaston_pattern_free(pattern); };
        return Pattern({get<gaston_pattern *>(gaston_result_pattern, index), free});
    }
    Span<uint32_t> supports() const { return lend<uint32_t>(gaston_result_supports); }
    Span<uint32_t> complement_supports() const { return lend<uint32_t>(gaston_result_complement_supports); }
    // The patterns as graphs, for a Matcher.
    Database to_database(const Database &mined) const {
        return Database(
            detail::make(gaston_database_free, gaston_patterns_from_result, c_handle(), mined.c_handle()));
    }

private:
    Outcome outcome_;
};

namespace detail {

template <class Made, class T, class F, class... A> Made run(F function, const A &...arguments) {
    T *handle = nullptr;
    Outcome outcome = call(function, arguments..., &handle);
    return {handle, outcome};
}

inline auto writer(Guard &guard, std::ostream &out) {
    return Callback{guard, [&out](const char *text, size_t size) {
                        return static_cast<bool>(out.write(text, static_cast<std::streamsize>(size)));
                    }};
}

} // namespace detail

// Mines, and keeps the patterns.
inline Result collect(const Database &database, const Options &options = {}) {
    return options.apply([&](const gaston_options *set, detail::Guard &) {
        return detail::run<Result, gaston_result>(gaston_collect, database.c_handle(), set);
    });
}

// Mines, and hands each pattern to `callback(const Pattern &)`.
template <class F> Summary mine(const Database &database, const Options &options, F &&callback) {
    return options.apply([&](const gaston_options *set, detail::Guard &guard) {
        detail::Callback take{guard, [&](const gaston_pattern *borrowed) {
                                  const Pattern pattern({std::shared_ptr<void>(), borrowed});
                                  return callback(pattern);
                              }};
        auto enter = &take.template enter<const gaston_pattern *>;
        return detail::run<Summary, gaston_summary>(gaston_mine, database.c_handle(), set, enter, &take);
    });
}

// Mines, and only counts.
inline Summary mine(const Database &database, const Options &options = {}) {
    return options.apply([&](const gaston_options *set, detail::Guard &) {
        return detail::run<Summary, gaston_summary>(gaston_mine, database.c_handle(), set, nullptr, nullptr);
    });
}

// Mines, and writes the patterns as the program does.
inline Summary mine(const Database &database, const Options &options, OutputFormat format,
                    std::ostream &out) {
    return options.apply([&](const gaston_options *set, detail::Guard &guard) {
        auto write = detail::writer(guard, out);
        auto enter = &write.enter<const char *, size_t>;
        return detail::run<Summary, gaston_summary>(gaston_mine_to_text, database.c_handle(), set, format,
                                                    enter, &write);
    });
}

} // namespace gaston

#endif
