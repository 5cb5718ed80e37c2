#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "compclust/spatial/pattern.hpp"
#include "spatial/hashing.hpp"
#include "spatial/location.hpp"

namespace compclust {

/// A sum over pairs of points. Terms of one neighbourhood count as one, since two clumps that happen to lie
/// side by side give many pairs with one displacement.
class NeighbourhoodSum {
 public:
  /// Neighbourhoods are squares of this side.
  explicit NeighbourhoodSum(double side) : side_(side) {}

  void add(Location at, GroupIndex group, double term) {
    const auto step = [this](double length) {
      return static_cast<std::uint64_t>(std::llround(length / side_));
    };
    parts_[scramble(scramble(scramble(group) + step(at.x)) + step(at.y))] += term;
  }
  void add_between(const Point& a, const Point& b, double term) {
    add((location_of(a) + location_of(b)) / 2, a.group, term);
  }

  /// If each part has the mean 0.
  [[nodiscard]] double variance() const {
    double squares = 0;
    for (const auto& [neighbourhood, part] : parts_) squares += part * part;
    return squares;
  }

  /// If parts are as likely negative as positive, its tails are no heavier than a normal's (Efron 1969).
  [[nodiscard]] double score() const {
    double sum = 0;
    for (const auto& [neighbourhood, part] : parts_) sum += part;
    return sum != 0 ? sum / std::sqrt(variance()) : 0;
  }

 private:
  double side_;
  std::unordered_map<std::uint64_t, double> parts_;
};

}  // namespace compclust
