#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/random.hpp"

namespace compclust {

/// Draws an index in proportion to weights that keep changing, both in logarithmic time. Sums are made
/// afresh and never adjusted, so a huge weight leaves no rounding error behind when it goes.
class WeightTree {
 public:
  /// All weights zero.
  void reset(std::size_t size);

  [[nodiscard]] double operator[](std::uint32_t index) const { return sums_[index]; }
  void set(std::uint32_t index, double weight) { write(index, weight); }

  /// Brings the sums up to date.
  double total();
  /// Never an index of weight zero. The sums must be up to date, and their total positive.
  std::uint32_t draw(Random& random) const;

  /// Keeps the changes since the last call of either, or takes them back. The sums must be up to date.
  void commit() { journal_.clear(); }
  void roll_back();

 private:
  static constexpr std::uint32_t fan_out = 8;

  struct Overwritten {
    std::uint32_t position;
    double value;
  };

  void write(std::uint32_t position, double value) {
    journal_.push_back({position, sums_[position]});
    sums_[position] = value;
    const std::uint32_t group = position / fan_out;
    if (group < parents_.size() && is_stale_[group] == 0) {
      is_stale_[group] = 1;
      stale_groups_.push_back(group);
    }
  }

  std::vector<double> sums_;  ///< The weights, then the sums of their groups, and so on up to the total.
  std::vector<std::uint32_t> level_starts_;
  std::vector<std::uint32_t> parents_;  ///< The position of each group's sum.
  std::vector<std::uint8_t> is_stale_;
  std::vector<std::uint32_t> stale_groups_;
  std::vector<Overwritten> journal_;
};

}  // namespace compclust
