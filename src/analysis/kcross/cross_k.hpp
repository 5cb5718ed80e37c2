#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/translation_correction.hpp"

namespace compclust {

/// A function of distance, at CrossK::distances().
using Curve = std::vector<double>;

/// Pairs of types a < b are numbered in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.
[[nodiscard]] constexpr std::size_t type_pair_number(std::size_t a, std::size_t b) {
  return b * (b - 1) / 2 + a;
}

/// Inhomogeneous cross-type K functions (Baddeley, Møller and Waagepetersen 2000), translation-corrected.
class CrossK {
 public:
  CrossK(const Window& window, double max_distance, std::size_t steps, EdgeCorrection manner = {});

  /// From 0 to the largest distance in even steps.
  [[nodiscard]] Curve distances() const;

  /// K_ab(r) = Σ 1(|x − y| ≤ r) e(x − y) / (λ_a(x) λ_b(y) |W|), and K_ba is the same. Adds its rise at each
  /// step to `rises`, by type_pair_number(). `intensities` holds each point's own type's λ at that point.
  void add_increments(std::span<const Point> points, std::span<const double> intensities,
                      std::span<Curve> rises) const;

 private:
  TranslationCorrection correction_;
  double area_;
  double max_distance_;
  std::size_t steps_;
};

/// The paper's K_cross, given the products of the types' counts as weights.
[[nodiscard]] Curve weighted_average(std::span<const Curve> curves, std::span<const double> weights);

/// Besag's L = √(K / π), which is r for independent types and has about the same variance at every r.
[[nodiscard]] Curve l_function(Curve k);

}  // namespace compclust
