#include "model/scatter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "model/fixed_sum.hpp"

namespace compclust {
namespace {

/// A cluster that is less likely than e^-4000 counts as that, which keeps sums in range.
constexpr double most_surprise = 4000;
constexpr double sum_unit = 1024;

/// Sums log likelihoods in fixed point.
class LogSum {
 public:
  void add(double log_likelihood, double clusters) {
    add_fixed(words_, std::fmax(log_likelihood, -most_surprise * clusters) / sum_unit);
  }
  double total(const SumOverRanks& sum) {
    sum(words_);
    return fixed_value(words_) * sum_unit;
  }

 private:
  std::array<std::int64_t, fixed_words> words_{};
};

void add_bounded(std::span<std::int64_t> total, double value, double clusters) {
  const double most = most_surprise * clusters;
  add_fixed(total, std::fmax(std::fmin(value, most), -most) / sum_unit);
}

double weight_of(const Scatter::Member& member, const Scatter::Terms& terms) {
  return 1 / (terms.variances[member.type] + member.squared_error);
}

}  // namespace

struct Scatter::Weighing {
  double weight = 0;  ///< W.
  Location mean;      ///< ū.
  double pairs = 0;   ///< The sum over pairs of members of w_i w_j times their variation.
};

void Scatter::clear() {
  clusters_.clear();
  members_.clear();
  variations_.clear();
  for (auto& places : holding_) places.clear();
}

void Scatter::add(std::span<const Member> members, double count, std::span<const double> variations) {
  for (std::uint32_t place = 0; place < members.size(); ++place)
    holding_[members[place].type].emplace_back(clusters_.size(), place);
  clusters_.push_back({count, static_cast<std::uint32_t>(members_.size()),
                       static_cast<std::uint32_t>(members.size()),
                       static_cast<std::uint32_t>(variations_.size())});
  members_.insert(members_.end(), members.begin(), members.end());
  variations_.insert(variations_.end(), variations.begin(), variations.end());
}

inline Scatter::Weighing Scatter::weigh(const Cluster& cluster, const Terms& terms,
                                        std::uint32_t left_out) const {
  const Member* members = &members_[cluster.first_member];
  Weighing all;
  for (std::uint32_t place = 0; place < cluster.size; ++place) {
    if (place == left_out) continue;
    const double weight = weight_of(members[place], terms);
    all.weight += weight;
    all.mean = all.mean + (members[place].at - terms.offsets[members[place].type]) * weight;
    for (std::uint32_t other = 0; cluster.count > 1 && other < place; ++other) {
      if (other != left_out)
        all.pairs += weight * weight_of(members[other], terms) *
                     variations_[cluster.first_variation + pair_place(other, place)];
    }
  }
  all.mean = all.mean / all.weight;
  return all;
}

inline double Scatter::variation_from(const Cluster& cluster, const Terms& terms, std::uint32_t place) const {
  double sum = 0;
  for (std::uint32_t other = 0; cluster.count > 1 && other < cluster.size; ++other) {
    if (other != place)
      sum += weight_of(members_[cluster.first_member + other], terms) *
             variations_[cluster.first_variation + pair_place(other, place)];
  }
  return sum;
}

double Scatter::log_likelihood(const Terms& terms, double power) const {
  LogSum sum;
  for (const Cluster& cluster : clusters_) {
    const Weighing all = weigh(cluster, terms, cluster.size);
    double squares = 0;
    double log_weights = 0;
    double product = 1 / all.weight;
    for (const Member& member : std::span(members_).subspan(cluster.first_member, cluster.size)) {
      const double weight = weight_of(member, terms);
      squares += weight * squared_distance(member.at - terms.offsets[member.type], all.mean);
      // A running product takes one logarithm for many members.
      if (product < 1e-50 || product > 1e50) log_weights += std::log(std::exchange(product, 1));
      product *= weight;
    }
    log_weights += std::log(product);
    sum.add(power / 2 * (cluster.count * (axes_ * log_weights - squares) - all.pairs / all.weight),
            cluster.count);
  }
  return sum.total(sum_);
}

double Scatter::log_likelihood(std::span<const Residual> residuals, double variance, double power) const {
  LogSum sum;
  for (const auto& [count, others, mean_gap, variation] : residuals) {
    const double whole = others + variance;
    sum.add(-power / 2 *
                (count * axes_ * std::log(whole) + (count * squared_length(mean_gap) + variation) / whole),
            count);
  }
  return sum.total(sum_);
}

Scatter::MeanGap Scatter::mean_gap(std::span<const Residual> residuals, double variance) const {
  // Fixed point needs a unit, and precisions may be of any size. The mean of their exponents gives one.
  std::array<std::int64_t, 2> exponents{0, std::ssize(residuals)};
  for (const Residual& residual : residuals) exponents[0] += std::ilogb(residual.variance + variance);
  sum_(exponents);
  if (exponents[1] == 0) return {};
  const double unit = std::exp2(static_cast<double>(exponents[0]) / static_cast<double>(exponents[1]));
  const double length = std::sqrt(unit);
  constexpr double headroom = 0x1p-20;
  std::array<std::int64_t, 3 * fixed_words> words{};
  const auto sum = [&](std::size_t at) { return std::span(words).subspan(at * fixed_words); };
  for (const Residual& residual : residuals) {
    const double weight = headroom * residual.count * unit / (residual.variance + variance);
    add_fixed(sum(0), weight);
    add_fixed(sum(1), weight * residual.mean_gap.x / length);
    add_fixed(sum(2), weight * residual.mean_gap.y / length);
  }
  sum_(words);
  const double weight = fixed_value(sum(0));
  return {weight / headroom / unit, Location{fixed_value(sum(1)), fixed_value(sum(2))} * (length / weight)};
}

void Scatter::list_residuals(TypeIndex type, const Terms& terms, std::vector<Residual>& residuals) const {
  residuals.clear();
  for (const auto& [number, place] : holding_[type]) {
    const Cluster& cluster = clusters_[number];
    const Member* members = &members_[cluster.first_member];
    const Weighing rest = weigh(cluster, terms, place);
    const double variation = variation_from(cluster, terms, place) - rest.pairs / rest.weight;
    residuals.push_back({cluster.count, 1 / rest.weight + members[place].squared_error,
                         members[place].at - terms.offsets[type] - rest.mean,
                         std::max(0.0, variation / rest.weight)});
  }
}

// The members' places have the precision matrix diag(w) - w w' / W.
Scatter::Score Scatter::score(const Terms& terms) const {
  const std::size_t types = holding_.size();
  // The slopes, and then the two matrices.
  std::vector<std::int64_t> words(fixed_words * types * (2 * types + 1));
  const auto sum = [&](std::size_t at) { return std::span(words).subspan(fixed_words * at); };
  const auto cell = [&](std::size_t matrix, std::size_t a, std::size_t b) {
    return sum(types * (1 + matrix * types + std::max(a, b)) + std::min(a, b));
  };
  std::vector<double> squares(types);
  for (const Cluster& cluster : clusters_) {
    const auto add = [&](std::span<std::int64_t> total, double value) {
      add_bounded(total, value, cluster.count);
    };
    const Weighing all = weigh(cluster, terms, cluster.size);
    const Member* members = &members_[cluster.first_member];
    const auto centred = [&](const Member& member) {
      return member.at - terms.offsets[member.type] - all.mean;
    };
    for (std::uint32_t place = 0; place < cluster.size; ++place) {
      const Member& one = members[place];
      const double weight = weight_of(one, terms);
      const double own_share = weight * terms.variances[one.type];
      squares[place] = cluster.count * squared_length(centred(one)) +
                       (variation_from(cluster, terms, place) - all.pairs / all.weight) / all.weight;
      add(sum(one.type),
          own_share / 2 * (weight * squares[place] - axes_ * cluster.count * (1 - weight / all.weight)));
      for (std::uint32_t at = 0; at <= place; ++at) {
        const Member& other = members[at];
        const double both_weights = std::sqrt(weight * weight_of(other, terms));
        const double shares = own_share * weight_of(other, terms) * terms.variances[other.type];
        const double entry = (at == place ? 1 : 0) - both_weights / all.weight;
        double gaps = cluster.count * squared_distance(centred(one), centred(other));
        if (cluster.count > 1 && at != place)
          gaps += variations_[cluster.first_variation + pair_place(at, place)];
        const double expected = axes_ * cluster.count * shares * entry * entry / 2;
        add(cell(0, one.type, other.type), expected);
        add(cell(1, one.type, other.type),
            shares * entry * both_weights * (squares[place] + squares[at] - gaps) / 2 - expected);
      }
    }
  }
  sum_(words);
  Score score;
  for (std::size_t row = 0; row < types; ++row) {
    score.slopes.push_back(fixed_value(sum(row)) * sum_unit);
    for (std::size_t column = 0; column < types; ++column) {
      score.expected_information.push_back(fixed_value(cell(0, row, column)) * sum_unit);
      score.observed_information.push_back(fixed_value(cell(1, row, column)) * sum_unit);
    }
  }
  return score;
}

Scatter::OffsetScore Scatter::offset_score(const Terms& terms) const {
  const std::size_t types = holding_.size();
  // The slopes in x and y, and then the matrix.
  std::vector<std::int64_t> words(fixed_words * types * (2 + types));
  const auto sum = [&](std::size_t at) { return std::span(words).subspan(fixed_words * at); };
  const auto cell = [&](std::size_t a, std::size_t b) {
    return sum(types * (2 + std::max(a, b)) + std::min(a, b));
  };
  std::vector<double> pulls(types);
  for (const Cluster& cluster : clusters_) {
    const Weighing all = weigh(cluster, terms, cluster.size);
    const Member* members = &members_[cluster.first_member];
    for (std::uint32_t place = 0; place < cluster.size; ++place) {
      const Member& one = members[place];
      const double deviation = std::sqrt(terms.variances[one.type]);
      pulls[place] = weight_of(one, terms) * deviation;
      const Location slope = (one.at - terms.offsets[one.type] - all.mean) * (cluster.count * pulls[place]);
      add_bounded(sum(2 * std::size_t{one.type}), slope.x, cluster.count);
      add_bounded(sum(2 * std::size_t{one.type} + 1), slope.y, cluster.count);
      for (std::uint32_t at = 0; at <= place; ++at) {
        const double entry = pulls[place] * ((at == place ? deviation : 0) - pulls[at] / all.weight);
        add_bounded(cell(one.type, members[at].type), cluster.count * entry, cluster.count);
      }
    }
  }
  sum_(words);
  OffsetScore score;
  for (std::size_t row = 0; row < types; ++row) {
    score.slopes.push_back(Location{fixed_value(sum(2 * row)), fixed_value(sum(2 * row + 1))} * sum_unit);
    for (std::size_t column = 0; column < types; ++column)
      score.information.push_back(fixed_value(cell(row, column)) * sum_unit);
  }
  return score;
}

}  // namespace compclust
