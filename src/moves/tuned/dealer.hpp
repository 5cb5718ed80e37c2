#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/random.hpp"

namespace compclust {

/// Where a point may go.
enum Pile : std::uint8_t { alone_pile, first_pile, second_pile };

/// Weighs all ways to deal points to two clusters, which take at most one of each type, or to leave them
/// alone; and draws one. A deal weighs the product of its points' weights and of a weight for each cluster's
/// size. So it is a term in a product of polynomials, one for each type (Chen, Dempster and Liu, 1994).
class Dealer {
 public:
  /// By pile.
  using Weights = std::array<double, 3>;

  explicit Dealer(std::size_t types) : place_of_type_(types, unseen) {}

  void clear();
  /// Points are numbered as they are added.
  void add(std::size_t type, const Weights& weights);
  /// `sizes` has the weights by the number of points that a cluster is dealt. False where there is nothing to
  /// choose, or the sum is out of range.
  bool weigh(std::span<const double> sizes);
  /// After weigh() has said yes. Gives each point's pile.
  void draw(Random& random, std::span<Pile> piles) const;

 private:
  static constexpr std::uint32_t unseen = ~0U;
  /// By the clusters that get a point of one type: bit 0 for the first, and bit 1 for the second.
  using Terms = std::array<double, 4>;

  struct Card {
    Weights weights;
    Terms before;            ///< Of the earlier points of its type.
    std::uint32_t previous;  ///< The last of those.
  };
  struct Suit {
    Terms terms;
    std::uint32_t type;
    std::uint32_t last;
    std::uint32_t certain;  ///< The bits that all its terms have.
    std::uint32_t open;     ///< Those that only some have.
    std::uint32_t layer;    ///< Where the sums over the suits before it start.
  };

  void add_layer(const Suit& suit, std::size_t rows);
  [[nodiscard]] std::size_t step_of(std::uint32_t term) const { return (term & 1) * stride_ + (term >> 1); }

  std::vector<std::uint32_t> place_of_type_;
  std::vector<Card> cards_;
  std::vector<Suit> suits_;
  /// Layers of the weight of giving so many more to the first cluster (rows) and to the second (columns).
  /// Each has a margin of zeros before it.
  std::vector<double> sums_;
  std::size_t stride_ = 0;
  std::size_t layer_length_ = 0;
  std::size_t last_layer_ = 0;
  double total_ = 0;
  bool has_choice_ = false;
};

}  // namespace compclust
