#include "sampler/tally/row_counter.hpp"

#include <algorithm>
#include <numeric>

namespace compclust {

void RowCounter::insert(std::uint32_t& slot, const std::uint32_t* key, std::uint32_t amount) {
  rows_.insert(rows_.end(), key, key + key_words_);
  rows_.push_back(amount);
  slot = ++size_;
  if (2 * size() <= slots_.size()) return;
  slots_.assign(2 * slots_.size(), 0);
  for (std::uint32_t row = 0; row < size_; ++row) slot_of(&rows_[row * width()]) = row + 1;
}

void RowCounter::add_rows(std::span<const std::uint32_t> rows) {
  for (std::size_t at = 0; at < rows.size(); at += width()) add(&rows[at], rows[at + key_words_]);
}

void RowCounter::clear() {
  size_ = 0;
  rows_.clear();
  std::ranges::fill(slots_, 0);
}

std::vector<std::uint32_t> RowCounter::sorted_rows() const {
  const auto row = [&](std::uint32_t at) { return std::span(rows_).subspan(at * width(), width()); };
  std::vector<std::uint32_t> order(size_);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::ranges::lexicographical_compare, row);
  std::vector<std::uint32_t> sorted;
  sorted.reserve(rows_.size());
  for (const std::uint32_t at : order) sorted.insert(sorted.end(), row(at).begin(), row(at).end());
  return sorted;
}

}  // namespace compclust
