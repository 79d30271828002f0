// Finding given patterns in a database. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_MATCHING_HPP
#define GASTON_MATCHING_HPP

#include "mining.hpp"

namespace gaston {

class Matches : public detail::Handle<gaston_matches> {
public:
    using Handle::Handle;
    Span<uint32_t> supports() const { return lend<uint32_t>(gaston_matches_supports); }
    Span<uint32_t> graph_ids(size_t pattern) const { return of(pattern, all_ids().first); }
    // The occurrences in each of those graphs.
    Span<uint64_t> counts(size_t pattern) const {
        return of(pattern, lend<uint64_t>(gaston_matches_counts).data());
    }
    // For each occurrence in turn, the vertex that each vertex of the pattern lies on.
    Span<uint32_t> embeddings(size_t pattern) const {
        return lend<uint32_t>(gaston_matches_embeddings, pattern);
    }
    // `targets`, for LIBSVM, is null or has a value for each graph.
    void write(const Database &patterns, MatchFormat format, std::ostream &out,
               const double *targets = nullptr) const {
        Options().apply([&](const gaston_options *, detail::Guard &guard) {
            auto write = detail::writer(guard, out);
            auto enter = &write.enter<const char *, size_t>;
            return detail::call(gaston_matches_write, c_handle(), patterns.c_handle(), format, targets, enter,
                                &write);
        });
    }

private:
    std::pair<const uint32_t *, const size_t *> all_ids() const {
        const uint32_t *ids = nullptr;
        const size_t *starts = get<const size_t *>(gaston_matches_graph_ids, &ids);
        return {ids, starts};
    }
    template <class T> Span<T> of(size_t pattern, const T *all) const {
        if (pattern >= supports().size()) throw Error(GASTON_INVALID_ARGUMENT, "there is no such pattern");
        const size_t *starts = all_ids().second;
        return {all + starts[pattern], starts[pattern + 1] - starts[pattern], handle_};
    }
};

// A cancelled call has no result, so it throws an Error with the status GASTON_CANCELLED.
class Matcher : public detail::Handle<gaston_matcher> {
public:
    explicit Matcher(const Database &patterns, const Options &options = {})
        : Handle(whole(options, gaston_matcher_free, gaston_matcher_new, patterns.c_handle())) {}
    Matches match(const Database &database, Detail detail = Detail::graph_ids,
                  const Options &options = {}) const {
        return Matches(
            whole(options, gaston_matches_free, gaston_match, c_handle(), database.c_handle(), detail));
    }

private:
    template <class T, class F, class... A>
    static std::shared_ptr<T> whole(const Options &options, void (*free)(T *), F function,
                                    const A &...arguments) {
        return options.apply([&](const gaston_options *set, detail::Guard &) {
            auto made = detail::make(free, function, arguments..., set);
            if (!made) throw Error(GASTON_CANCELLED, "the progress callback cancelled the call");
            return made;
        });
    }
};

} // namespace gaston

#endif
