#include "moves/tuned/dealer.hpp"

#include <algorithm>
#include <cmath>

#include "moves/tuned/pick_by_weight.hpp"

namespace compclust {

namespace {

template <std::size_t Count>
std::size_t draw_among(const std::array<double, Count>& weights, Random& random) {
  double total = 0;
  std::size_t possible = 0;
  std::size_t last = 0;
  for (std::size_t at = 0; at < Count; ++at) {
    total += weights[at];
    possible += weights[at] > 0 ? 1 : 0;
    last = weights[at] > 0 ? at : last;
  }
  return possible == 1 ? last : pick_by_weight(weights, total * random.uniform());
}

}  // namespace

void Dealer::clear() {
  for (const Suit& suit : suits_) place_of_type_[suit.type] = unseen;
  suits_.clear();
  cards_.clear();
  has_choice_ = false;
}

void Dealer::add(std::size_t type, const Weights& weights) {
  if (place_of_type_[type] == unseen) {
    place_of_type_[type] = static_cast<std::uint32_t>(suits_.size());
    suits_.push_back({{1, 0, 0, 0}, static_cast<std::uint32_t>(type), unseen, 0, 0, 0});
  }
  Suit& suit = suits_[place_of_type_[type]];
  const Terms before = suit.terms;
  const auto [alone, first, second] = weights;
  suit.terms = {before[0] * alone, before[1] * alone + before[0] * first,
                before[2] * alone + before[0] * second,
                before[3] * alone + before[2] * first + before[1] * second};
  has_choice_ |= alone * first + alone * second + first * second > 0;
  cards_.push_back({weights, before, suit.last});
  suit.last = static_cast<std::uint32_t>(cards_.size() - 1);
}

bool Dealer::weigh(std::span<const double> sizes) {
  if (!has_choice_) return false;
  std::array<std::size_t, 2> certain{};
  std::array<std::size_t, 2> open{};
  std::size_t layers = 1;
  for (Suit& suit : suits_) {
    std::uint32_t possible = 0;
    suit.certain = 3;
    for (std::uint32_t term = 0; term < 4; ++term) {
      possible |= suit.terms[term] > 0 ? term : 0;
      suit.certain &= suit.terms[term] > 0 ? term : 3;
    }
    suit.open = possible & ~suit.certain;
    if (!std::isnormal(suit.terms[0] + suit.terms[1] + suit.terms[2] + suit.terms[3])) return false;
    for (std::size_t side = 0; side < 2; ++side) {
      certain[side] += suit.certain >> side & 1;
      open[side] += suit.open >> side & 1;
    }
    layers += suit.open != 0 ? 1 : 0;
  }

  stride_ = open[1] + 1;
  layer_length_ = (open[0] + 1) * stride_;
  const std::size_t margin = stride_ + 1;
  sums_.assign(layers * (margin + layer_length_), 0);
  last_layer_ = margin;
  sums_[last_layer_] = 1;
  std::size_t rows = 1;
  for (Suit& suit : suits_) {
    if (suit.open == 0) continue;
    suit.layer = static_cast<std::uint32_t>(last_layer_);
    last_layer_ += margin + layer_length_;
    add_layer(suit, rows += suit.open & 1);
  }
  total_ = 0;
  double* sum = &sums_[last_layer_];
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < stride_; ++column)
      total_ += * sum++ *= sizes[certain[0] + row] * sizes[certain[1] + column];
  }
  return std::isnormal(total_);
}

void Dealer::add_layer(const Suit& suit, std::size_t rows) {
  double* __restrict next = &sums_[last_layer_];
  for (std::uint32_t term = 0; term < 4; ++term) {
    const double weight = suit.terms[term];
    if (weight == 0) continue;
    const double* __restrict before = &sums_[suit.layer - step_of(term & suit.open)];
    for (std::size_t at = 0; at < rows * stride_; ++at) next[at] += weight * before[at];
  }
}

void Dealer::draw(Random& random, std::span<Pile> piles) const {
  std::size_t place =
      pick_by_weight(std::span(sums_).subspan(last_layer_, layer_length_), total_ * random.uniform());
  for (auto suit = suits_.rbegin(); suit != suits_.rend(); ++suit) {
    std::size_t term = suit->certain;
    if (suit->open != 0) {
      Terms weights = suit->terms;
      for (std::uint32_t each = 0; each < 4; ++each)
        weights[each] *= sums_[suit->layer + place - step_of(each & suit->open)];
      term = draw_among(weights, random);
      place -= step_of(term & suit->open);
    }
    for (std::uint32_t at = suit->last; at != unseen; at = cards_[at].previous) {
      const Card& card = cards_[at];
      Weights weights{card.weights[alone_pile] * card.before[term]};
      for (const std::size_t pile : {first_pile, second_pile})
        weights[pile] = (term & pile) != 0 ? card.weights[pile] * card.before[term ^ pile] : 0;
      piles[at] = static_cast<Pile>(draw_among(weights, random));
      term ^= piles[at];
    }
  }
}

}  // namespace compclust
