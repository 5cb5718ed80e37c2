#pragma once

#include <cstddef>

#include "spatial/site.hpp"

namespace compclust {

/// Starts to load values that will be read soon, in an order that the processor cannot foresee.
/// Every caller that does nothing else must be inlined too: GCC drops a call that has no other effect.
template <class Value>
[[gnu::always_inline]] inline void prefetch(const Value* first, std::size_t count) {
  constexpr std::size_t cache_line = 64;
  for (std::size_t at = 0; at < count; at += cache_line / sizeof(Value)) __builtin_prefetch(first + at);
}

template <class Value>
[[gnu::always_inline]] inline void prefetch(const PerSite<Value>& values, SiteRange range) {
  prefetch(values.values.data() + range.first, range.size());
}

}  // namespace compclust
