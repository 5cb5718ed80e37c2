#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "model/cluster_summary.hpp"
#include "model/model.hpp"
#include "model/truncation.hpp"
#include "spatial/site.hpp"

namespace compclust {

/// The terms of a quotient of cluster factors: the clusters that a move makes over those that it unmakes.
struct Change {
  std::array<std::uint32_t, 2> sizes_lost{};
  std::array<std::uint32_t, 2> sizes_gained{};
  int singletons_gained = 0;  ///< Besides those two.
  double spread = 0;
  double density_ratio = 1;
};

/// The factor f(C) of one cluster under given parameters, raised to a power β, and its quotients, by which
/// every move is tested. For the Dirichlet-multinomial prior it is a close stand-in that factorises, and
/// log_count_correction() makes up the difference.
class ClusterFactor {
 public:
  /// Stands for log 0. It is finite so that a start with clusters of a forbidden size can shed them.
  static constexpr double forbidden = -1e12;

  explicit ClusterFactor(const Model& model)
      : model_(&model), uniform_(model.has_uniform_density()), log_size_(model.types() + 2) {}

  void set(const Parameters& parameters, double power = 1);

  /// Of one point: a ClusterSummary under the paper's model, and a FlexibleSummary under any other.
  template <class Summary>
  [[nodiscard, gnu::always_inline]] Summary summary_of(const Site& site,
                                                       const Measurement& measurement) const {
    if constexpr (std::same_as<Summary, ClusterSummary>) {
      return {site, 1};
    } else {
      const TypeTerms& type = types_[site.type];
      return {{site, 1},
              type.set,
              site.group,
              measurement.z,
              {site - type.offset.mean, type.offset.variance + measurement.error * measurement.error,
               measurement.z - type.offset.z,
               type.offset.z_variance + measurement.z_error * measurement.z_error}};
    }
  }

  /// What joining two parts adds to the spread of a partition. A cluster's spread is δ² under the paper's
  /// model, and -2 log(m_S Π h) under the flexible one, less what its points have when alone.
  [[nodiscard]] static double joining_spread(const ClusterSummary& a, const ClusterSummary& b) {
    return added_squares(a, b);
  }
  [[nodiscard]] double joining_spread(const FlexibleSummary& a, const FlexibleSummary& b) const {
    if (a.size == 0 || b.size == 0) return 0;
    return deviance_between(a.centre, b.centre) -
           2 * (log_mark(a.types | b.types) - log_mark(a.types) - log_mark(b.types));
  }

  /// log f(C)^β.
  template <class Summary>
  [[nodiscard]] double log_of(const Summary& cluster, double spread) const {
    return log_product(log_size(cluster.size), spread) + (uniform_ ? 0 : power_ * std::log(density(cluster)));
  }

  /// Clusters a1 ∪ b1 and a2 ∪ b2 become a1 ∪ b2 and a2 ∪ b1.
  template <class Summary>
  [[nodiscard]] Change exchange(const Summary& a1, const Summary& b1, const Summary& a2,
                                const Summary& b2) const {
    return {.sizes_lost = {a1.size + b1.size, a2.size + b2.size},
            .sizes_gained = {a1.size + b2.size, a2.size + b1.size},
            .spread = joining_spread(a1, b2) + joining_spread(a2, b1) - joining_spread(a1, b1) -
                      joining_spread(a2, b2),
            .density_ratio =
                uniform_ ? 1 : density(a1 + b2) / density(a1 + b1) * (density(a2 + b1) / density(a2 + b2))};
  }
  /// A point leaves some companions and joins others.
  template <class Summary>
  [[nodiscard, gnu::always_inline]] Change transfer(const Summary& point, const Summary& left,
                                                    const Summary& joined) const {
    return {.sizes_lost = {left.size + 1, joined.size},
            .sizes_gained = {left.size, joined.size + 1},
            .spread = joining_spread(point, joined) - joining_spread(point, left),
            .density_ratio =
                uniform_ ? 1 : g(joined + point) * density(left) / (density(joined) * g(left + point))};
  }

  /// The posterior after a change over the posterior before it. No size may exceed k + 1.
  [[nodiscard]] double odds(const Change& change) const {
    return std::exp(log_odds_if_uniform(change)) * density_odds(change);
  }
  /// The part of odds() that comes from g.
  [[nodiscard]] double density_odds(const Change& change) const {
    return power_ == 1 ? change.density_ratio : std::pow(change.density_ratio, power_);
  }
  /// Whether `top` / `bottom`, both positive, is below odds(change). It seldom needs the exponential.
  [[nodiscard]] bool is_below_odds(double top, double bottom, const Change& change) const {
    return is_below_exp(top / (bottom * density_odds(change)), log_odds_if_uniform(change));
  }
  [[nodiscard]] static bool is_below_exp(double bar, double exponent) {
    const double room = exponent - log_upper_bound(bar);
    if (std::isnormal(bar) && std::abs(room + log_bound_slack / 2) > log_bound_slack / 2) return room > 0;
    return bar < std::exp(exponent);
  }

  /// The relative density at the centroid; 1 for an empty set.
  template <class Summary>
  [[nodiscard]] double density(const Summary& cluster) const {
    if (uniform_) return 1;
    return std::array{g(cluster), 1.0}[static_cast<std::size_t>(cluster.size == 0)];
  }
  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] double sigma() const { return sigma_; }
  [[nodiscard]] double power() const { return power_; }
  [[nodiscard]] double decay() const { return decay_; }
  /// The square of a distance that members of a cluster seldom exceed, if each has this error of its own.
  [[nodiscard]] double squared_reach(double error) const {
    return (squared_reach_ + std::pow(radius_in_errors * error, 2)) / power_;
  }
  /// By size minus one.
  [[nodiscard]] const std::vector<double>& log_p() const { return log_p_; }
  /// Size 0 gives 0, and size k + 1 is forbidden.
  [[nodiscard]] double log_size(std::size_t size) const { return log_size_[size]; }

  /// log m_S under learnt marks; 0 for the empty set.
  [[nodiscard]] double log_mark(TypeSet types) const { return log_marks_[types]; }
  /// What log_size() misses when the number of clusters of this size goes from `before` to `after`.
  [[nodiscard]] double log_count_correction(std::size_t size, std::int64_t before, std::int64_t after) const;

 private:
  struct TypeTerms {
    TypeSet set;
    Centre offset;  ///< With the variances of its scatter.
  };

  /// Of factors whose log_size() and spreads have these sums, if g were uniform.
  [[nodiscard]] double log_product(double by_size, double spread) const { return by_size - decay_ * spread; }
  [[nodiscard]] double log_odds_if_uniform(const Change& change) const {
    double by_size = (log_size(change.sizes_gained[0]) + log_size(change.sizes_gained[1])) -
                     (log_size(change.sizes_lost[0]) + log_size(change.sizes_lost[1]));
    if (change.singletons_gained != 0) by_size += change.singletons_gained * log_size(1);
    // The clamp spares exp its slow paths; e^-700 is zero to any uniform draw.
    return std::clamp(log_product(by_size, change.spread), -700.0, 700.0);
  }
  [[nodiscard]] double g(const ClusterSummary& cluster) const {
    return model_->relative_density(cluster.centroid());
  }
  [[nodiscard]] double g(const FlexibleSummary& cluster) const {
    return model_->relative_density(cluster.centroid(), cluster.z_sum * reciprocals[cluster.size],
                                    cluster.group);
  }
  void set_flexible_terms(const Parameters& parameters);
  static constexpr double log_bound_slack = 0.06;
  /// At most that above the logarithm of a positive number, whose bits trace a chord of log2.
  static double log_upper_bound(double value) {
    constexpr double widest_gap = 0.0861;
    const auto bits = static_cast<double>(std::bit_cast<std::int64_t>(value));
    return (bits * 0x1p-52 - (1023 - widest_gap)) * std::numbers::ln2;
  }

  const Model* model_;
  bool uniform_;
  double sigma_ = 1;
  double power_ = 1;
  double decay_ = 0;
  double squared_reach_ = 0;
  std::vector<double> log_p_;
  std::vector<double> log_size_;
  std::vector<double> count_slope_;
  std::vector<TypeTerms> types_;
  std::vector<double> log_marks_{0};
};

/// log(e^-λ Π f(C)), the part of the posterior that tempering raises to a power.
double log_likelihood(const Model& model, const Parameters& parameters, const Statistics& statistics);

}  // namespace compclust
