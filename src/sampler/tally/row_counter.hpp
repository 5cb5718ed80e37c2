#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spatial/hashing.hpp"

namespace compclust {

/// A count for each key, where a key is a fixed number of words. Each row is a key and then its count, and
/// the rows lie end to end, so that they can be sent and saved as they are.
class RowCounter {
 public:
  explicit RowCounter(std::size_t key_words) : key_words_(key_words) {}

  void add(const std::uint32_t* key, std::uint32_t amount) {
    std::uint32_t& slot = slot_of(key);
    if (slot == 0) return insert(slot, key, amount);
    rows_[slot * width() - 1] += amount;
  }
  void add_rows(std::span<const std::uint32_t> rows);
  void clear();

  [[nodiscard]] std::size_t width() const { return key_words_ + 1; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// In the order in which the keys came.
  [[nodiscard]] const std::vector<std::uint32_t>& rows() const { return rows_; }
  [[nodiscard]] std::vector<std::uint32_t> sorted_rows() const;

  [[nodiscard]] std::uint64_t hash_of(const std::uint32_t* key) const {
    std::uint64_t sum = 0;
    for (std::size_t word = 0; word < key_words_; ++word) sum = sum * 0x9E3779B97F4A7C15U + key[word];
    return mix_bits(sum);
  }

 private:
  /// By linear probing: the key's slot, or else the empty one that it would get.
  std::uint32_t& slot_of(const std::uint32_t* key) {
    for (std::size_t at = hash_of(key);; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == 0) return slot;
      std::uint32_t differences = 0;
      for (std::size_t word = 0; word < key_words_; ++word)
        differences |= rows_[(slot - 1) * width() + word] ^ key[word];
      if (differences == 0) return slot;
    }
  }
  void insert(std::uint32_t& slot, const std::uint32_t* key, std::uint32_t amount);

  std::size_t key_words_;
  std::uint32_t size_ = 0;
  std::vector<std::uint32_t> rows_;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1024);  ///< A row from 1, or 0.
};

}  // namespace compclust
