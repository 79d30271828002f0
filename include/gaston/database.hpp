// Loading and building databases. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_DATABASE_HPP
#define GASTON_DATABASE_HPP

#include "options.hpp"

namespace gaston {

// A bad record that was left out.
struct Skipped {
    size_t record;
    Error reason;
};

class Database : public detail::Handle<gaston_database> {
public:
    using Handle::Handle;
    static Database from_path(const std::string &path, const ReadOptions &options = {}) {
        return load(options, gaston_database_from_path, path);
    }
    static Database from_buffer(std::string_view text, const ReadOptions &options = {}) {
        return load(options, gaston_database_from_buffer, text.data(), text.size());
    }
    static Database from_smiles(const std::vector<std::string> &smiles, const ReadOptions &options = {}) {
        auto texts = detail::texts(smiles);
        return load(options, gaston_database_from_smiles, texts.data(), texts.size());
    }
    static Database patterns_from_path(const std::string &path, const ReadOptions &options = {}) {
        return load(options, gaston_patterns_from_path, path);
    }
    static Database patterns_from_buffer(std::string_view text, const ReadOptions &options = {}) {
        return load(options, gaston_patterns_from_buffer, text.data(), text.size());
    }
    // These graphs and then those of `other`, to be mined as two classes.
    Database join(const Database &other) const {
        return Database(
            detail::make(gaston_database_free, gaston_database_join, c_handle(), other.c_handle()));
    }

    size_t size() const { return get<size_t>(gaston_database_size); }
    bool holds_molecules() const { return get<bool>(gaston_database_holds_molecules); }
    std::string label_text(int32_t label) const {
        return get<const char *>(gaston_database_label_text, label);
    }
    auto name(size_t graph) const { return detail::maybe(get<const char *>(gaston_database_name, graph)); }
    size_t record_number(size_t graph) const { return get<size_t>(gaston_database_record_number, graph); }
    size_t column_count() const { return get<size_t>(gaston_database_column_count); }
    std::string column_name(size_t column) const {
        return get<const char *>(gaston_database_column_name, column);
    }
    size_t find_column(const std::string &name) const {
        return get<size_t>(gaston_database_find_column, name);
    }
    auto value(size_t column, size_t graph) const {
        return detail::maybe(get<const char *>(gaston_database_value, column, graph));
    }
    std::vector<Skipped> skipped() const {
        std::vector<Skipped> all;
        detail::Owned<gaston_error> why(gaston_error_new(), gaston_error_free);
        for (size_t count = get<size_t>(gaston_database_skipped_count), record = 0; all.size() < count;) {
            detail::call(gaston_database_skipped, c_handle(), all.size(), &record, why.get());
            all.push_back(
                {record,
                 {GASTON_INVALID_INPUT, gaston_error_message(why.get()), gaston_error_line(why.get())}});
        }
        return all;
    }

private:
    template <class F, class... A>
    static Database load(const ReadOptions &options, F function, const A &...source) {
        return Database(detail::make(gaston_database_free, function, source..., options.to_c().get()));
    }
};

// Gathers graphs from arrays. One thread at a time.
class Builder {
public:
    Builder &add_graph(const std::vector<int32_t> &labels, const std::vector<Edge> &edges) {
        return add_graph(labels.data(), labels.size(), edges.data(), edges.size());
    }
    Builder &add_graph(const int32_t *labels, size_t vertex_count, const Edge *edges, size_t edge_count) {
        detail::call(gaston_builder_add_graph, handle_.get(), labels, vertex_count, edges, edge_count);
        return *this;
    }
    Database finish() {
        return Database(detail::make(gaston_database_free, gaston_builder_finish, handle_.get()));
    }

private:
    detail::Owned<gaston_builder> handle_{gaston_builder_new(), gaston_builder_free};
};

} // namespace gaston

#endif
