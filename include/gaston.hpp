// libgaston for C++17: a header-only layer over gaston.h, whose comments describe each call.
//
// - Every object frees what it holds. Copies of one that never changes share it, and threads may too.
// - A failure throws gaston::Error.
// - Callbacks run on the calling thread. One returns nothing, or `true` to go on. What it throws ends the call,
//   and is thrown again once the library has returned.
#ifndef GASTON_HPP
#define GASTON_HPP

#include "gaston/codes.hpp"
#include "gaston/database.hpp"
#include "gaston/matching.hpp"
#include "gaston/mining.hpp"
#include "gaston/options.hpp"

#endif
