#pragma once

#include <cstddef>

namespace compclust {

/// Starts to load values that will be read soon, in an order that the processor cannot foresee.
template <class Value>
[[gnu::always_inline]] inline void prefetch(const Value* first, std::size_t count) {
  constexpr std::size_t cache_line = 64;
  for (std::size_t at = 0; at < count; at += cache_line / sizeof(Value)) __builtin_prefetch(first + at);
}

}  // namespace compclust
