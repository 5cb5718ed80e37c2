#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compclust/spatial/pattern.hpp"

namespace compclust {

/// The types met so far. Names that differ only in case, form of letters or outer spaces are one type.
class TypeList {
 public:
  /// `wanted` holds the arguments of --types, each one name or several between commas. None means all.
  explicit TypeList(const std::vector<std::string>& wanted);

  /// Nothing for a type that is not wanted. May exceed max_types; the caller refuses that.
  std::optional<std::size_t> index_of(std::string_view name);

  /// Throws InputError when a wanted type was never met.
  void check_wanted() const;
  void add_notes(std::vector<std::string>& notes) const;

  /// As first spelled.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> wanted_;
  std::set<std::string> wanted_keys_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> by_key_;
  std::unordered_map<std::string, std::optional<std::size_t>> by_spelling_;
  std::vector<std::string> unwanted_;
  std::vector<std::string> respellings_;
};

/// Sorts names alphabetically in any case, with runs of digits by their value: "t2" comes before "t10".
/// Gives the new place of each.
std::vector<std::uint32_t> sort_naturally(std::vector<std::string>& names);

}  // namespace compclust
