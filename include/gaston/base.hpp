// Errors, arrays, and the plumbing between C++ and C. Include <gaston.hpp>, not this part of it.
#ifndef GASTON_BASE_HPP
#define GASTON_BASE_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "../gaston.h"

namespace gaston {

using Edge = gaston_edge;

// Each of these has the values of the C enumeration of the same name.
enum class Outcome : int32_t { complete, stopped, cancelled, limit_reached };
enum class Kind : int32_t { path, tree, cyclic };
enum class Algorithm : int32_t { gaston, gspan, gred };
enum class Dedup : int32_t { spanning_tree, nauty, none };
enum class Counting : int32_t { automatic, lists, recompute };
enum class Selection : int32_t { all, closed, maximal };
enum class Class : int32_t { complement, focus, neither };
enum class Sort : int32_t { automatic, support, size, difference, p_value };
enum class InputFormat : int32_t { automatic, gaston, smiles, csv, tsv, sdf, counted, counted_graphs };
enum class OutputFormat : int32_t { gaston, gspan, csv, jsonl };
enum class CodeKind : int32_t { path, tree, spanning, dfs };
enum class Detail : int32_t { support, graph_ids, counts, embeddings };
enum class MatchFormat : int32_t { csv, jsonl, matrix_csv, libsvm, matrix_market };

inline std::string version() { return gaston_version(); }

class Error : public std::runtime_error {
public:
    Error(gaston_status status, const std::string &message, uint64_t line = 0)
        : std::runtime_error(message), status_(status), line_(line) {}
    gaston_status status() const noexcept { return status_; }
    // The input line at fault, counted from 1, or 0.
    uint64_t line() const noexcept { return line_; }

private:
    gaston_status status_;
    uint64_t line_;
};

// A read-only array. One that the library lends keeps its owner alive, unless that is a callback's pattern.
template <class T> class Span {
public:
    Span() = default;
    Span(const T *data, size_t size, std::shared_ptr<const void> owner = {})
        : data_(data), size_(size), owner_(std::move(owner)) {}
    const T *data() const noexcept { return data_; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
    std::shared_ptr<const void> owner_;
};

namespace detail {

template <class T> using Owned = std::unique_ptr<T, void (*)(T *)>;

template <class T> auto to_c(const T &value) {
    if constexpr (std::is_enum_v<T>) {
        return static_cast<int32_t>(value);
    } else if constexpr (std::is_same_v<T, std::string>) {
        if (value.find('\0') != std::string::npos) throw Error(GASTON_INVALID_ARGUMENT, "a text holds a NUL");
        return value.c_str();
    } else {
        return value;
    }
}

inline std::vector<const char *> texts(const std::vector<std::string> &strings) {
    std::vector<const char *> all;
    for (const auto &text : strings) all.push_back(to_c(text));
    return all;
}

// Calls a C function, with an error object if it takes one.
template <class F, class... A> Outcome call(F function, const A &...arguments) {
    if constexpr (std::is_invocable_v<F, decltype(to_c(arguments))...>) {
        gaston_status status = function(to_c(arguments)...);
        if (status < 0) throw Error(status, "the object has no such value, or has been moved from");
        return static_cast<Outcome>(status);
    } else {
        Owned<gaston_error> error(gaston_error_new(), gaston_error_free);
        gaston_status status = function(to_c(arguments)..., error.get());
        if (status < 0)
            throw Error(status, gaston_error_message(error.get()), gaston_error_line(error.get()));
        return static_cast<Outcome>(status);
    }
}

template <class T, class F, class... A> T get(F function, const A &...arguments) {
    T value{};
    call(function, arguments..., &value);
    return value;
}

template <class T, class F, class... A>
std::shared_ptr<T> make(void (*free)(T *), F function, const A &...arguments) {
    return {get<T *>(function, arguments...), free};
}

inline std::optional<std::string> maybe(const char *text) {
    return text ? std::optional<std::string>(text) : std::nullopt;
}

template <class T> class Handle {
public:
    explicit Handle(std::shared_ptr<T> handle) : handle_(std::move(handle)) {}
    // For calls to the C functions. The object still owns it.
    const T *c_handle() const noexcept { return handle_.get(); }

protected:
    template <class V, class F, class... A> V get(F function, const A &...arguments) const {
        return detail::get<V>(function, c_handle(), arguments...);
    }
    template <class V, class F, class... A> Span<V> lend(F function, const A &...arguments) const {
        const V *items = nullptr;
        size_t count = get<size_t>(function, arguments..., &items);
        return {items, count, handle_};
    }
    std::shared_ptr<T> handle_;
};

// Stands between the library and the callbacks of one call, so that no exception unwinds through the library.
struct Guard {
    std::exception_ptr thrown;

    template <class F> int run(F &&body) noexcept {
        try {
            if (thrown) return 1;
            if constexpr (std::is_void_v<decltype(body())>) {
                body();
                return 0;
            } else {
                static_assert(std::is_same_v<decltype(body()), bool>, "a callback returns void or bool");
                return body() ? 0 : 1;
            }
        } catch (...) {
            thrown = std::current_exception();
            return 1;
        }
    }
};

// Makes a lambda a C callback: pass `Callback::enter` and the object's address.
template <class F> struct Callback {
    Guard &guard;
    F body;
    template <class... A> static int enter(A... arguments, void *data) noexcept {
        auto &self = *static_cast<Callback *>(data);
        return self.guard.run([&] { return self.body(arguments...); });
    }
};
template <class F> Callback(Guard &, F) -> Callback<F>;

// Options are values: they record their setters, and each call replays them on a C object of its own.
template <class Self, class T, T *(*create)(), void (*destroy)(T *)> class Settings {
public:
    Owned<T> to_c() const {
        Owned<T> options(create(), destroy);
        for (const auto &setter : setters_) setter(options.get());
        return options;
    }

protected:
    template <class F, class... A> Self &set(F function, A... arguments) {
        return record([=](T *options) { call(function, options, arguments...); });
    }
    Self &record(std::function<void(T *)> setter) {
        setter(Owned<T>(create(), destroy).get());
        setters_.push_back(std::move(setter));
        return static_cast<Self &>(*this);
    }

private:
    std::vector<std::function<void(T *)>> setters_;
};

} // namespace detail

} // namespace gaston

#endif
