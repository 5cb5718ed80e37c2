#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace compclust {

/// Picks items out of a stream without a branch, which would be mispredicted half the time: every item is
/// written, and only those that are wanted are counted.
template <class Item>
class Shortlist {
 public:
  /// Empties the list. It will keep no more than `most` items.
  void restart(std::size_t most) {
    if (items_.size() <= most) items_.resize(most + 1);
    end_ = items_.data();
  }

  void add_if(const Item& item, bool is_wanted) {
    *end_ = item;
    end_ += static_cast<std::size_t>(is_wanted);
  }

  [[nodiscard]] std::span<const Item> kept() const { return {items_.data(), end_}; }

 private:
  std::vector<Item> items_;
  Item* end_ = nullptr;
};

/// && and ||, without the branch.
constexpr bool both(bool one, bool other) { return (static_cast<int>(one) & static_cast<int>(other)) != 0; }
constexpr bool either(bool one, bool other) { return (static_cast<int>(one) | static_cast<int>(other)) != 0; }

/// `value` or 0, without the branch.
template <class Integer>
constexpr Integer only_if(bool condition, Integer value) {
  return value & (Integer{0} - static_cast<Integer>(condition));
}

}  // namespace compclust
