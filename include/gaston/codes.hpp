// Single graphs and canonical codes. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_CODES_HPP
#define GASTON_CODES_HPP

#include "mining.hpp"

namespace gaston {

class Graph : public detail::Handle<gaston_graph> {
public:
    using Handle::Handle;
    Graph(const std::vector<int32_t> &labels, const std::vector<Edge> &edges)
        : Handle(make(gaston_graph_new, labels.data(), labels.size(), edges.data(), edges.size())) {}
    Graph(const Database &database, size_t graph)
        : Handle(make(gaston_graph_from_database, database.c_handle(), graph)) {}
    Graph(const Pattern &pattern, const Database &mined)
        : Handle(make(gaston_graph_from_pattern, pattern.c_handle(), mined.c_handle())) {}

    Span<int32_t> vertex_labels() const { return lend<int32_t>(gaston_graph_vertex_labels); }
    Span<Edge> edges() const { return lend<Edge>(gaston_graph_edges); }
    auto word(int32_t label) const { return detail::maybe(get<const char *>(gaston_graph_word, label)); }
    bool is_isomorphic(const Graph &other) const {
        return get<bool>(gaston_graph_is_isomorphic, other.c_handle());
    }
    std::vector<uint32_t> canonical_order() const {
        std::vector<uint32_t> order(vertex_labels().size());
        detail::call(gaston_graph_canonical_order, c_handle(), order.data(), order.size());
        return order;
    }

private:
    template <class F, class... A>
    static std::shared_ptr<gaston_graph> make(F function, const A &...arguments) {
        return detail::make(gaston_graph_free, function, arguments...);
    }
};

class Code : public detail::Handle<gaston_code> {
public:
    explicit Code(const Graph &graph, CodeKind kind = CodeKind::dfs)
        : Handle(detail::make(gaston_code_free, gaston_code_new, graph.c_handle(), kind)) {}
    explicit Code(const std::string &text)
        : Handle(detail::make(gaston_code_free, gaston_code_from_text, text)) {}
    Code(CodeKind kind, const std::vector<int32_t> &numbers)
        : Handle(detail::make(gaston_code_free, gaston_code_from_numbers, kind, numbers.data(),
                              numbers.size())) {}

    std::string text() const { return get<const char *>(gaston_code_text); }
    Span<int32_t> numbers() const { return lend<int32_t>(gaston_code_numbers); }
    Span<uint32_t> vertex_order() const { return lend<uint32_t>(gaston_code_vertex_order); }
    bool is_minimal() const { return get<bool>(gaston_code_is_minimal); }
    Graph decode() const { return Graph(detail::make(gaston_graph_free, gaston_code_decode, c_handle())); }
};

// Encodes every graph in parallel, and calls `callback(size_t graph, gaston_status, std::string_view text)`
// in order. After a negative status the text is the cause.
template <class F>
Outcome codes(const Database &database, CodeKind kind, bool components, const Options &options,
              F &&callback) {
    return options.apply([&](const gaston_options *set, detail::Guard &guard) {
        detail::Callback take{guard, [&](size_t graph, gaston_status status, const char *text) {
                                  return callback(graph, status, std::string_view(text));
                              }};
        auto enter = &take.template enter<size_t, gaston_status, const char *>;
        return detail::call(gaston_database_codes, database.c_handle(), kind, components, set, enter, &take);
    });
}

} // namespace gaston

#endif
