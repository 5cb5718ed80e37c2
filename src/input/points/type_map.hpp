#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>

#include "input/table/table.hpp"

namespace compclust {

/// Spellings and the types that they stand for. Each type is a spelling of itself.
class TypeMap {
 public:
  TypeMap() = default;
  /// From a table of spelling and type, with or without a header.
  explicit TypeMap(const Table& table);

  struct Match {
    const std::string* type = nullptr;  ///< None if nothing matches; empty if the map leaves such rows out.
    bool is_partial = false;            ///< Only some of the words matched.
    bool has_rival = false;             ///< Other words match another type as well.
  };

  [[nodiscard]] bool empty() const { return whole_.empty(); }

  /// The spelling that is the whole text but for case; else the one with most whole words in it, and of those
  /// the first.
  [[nodiscard]] Match find(std::string_view text) const;

 private:
  void add_words(std::string_view spelling, const std::string& type);

  std::unordered_map<std::string, std::string> whole_;
  std::unordered_map<std::string, std::string> phrases_;  ///< By their words, each followed by a space.
  std::size_t most_words_ = 0;
};

}  // namespace compclust
