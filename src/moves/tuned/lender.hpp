#pragma once

#include <cmath>
#include <span>

#include "moves/block.hpp"

namespace compclust {

/// What a cluster of this size has in its odds besides log_size() and its members' weights, given its centre.
/// For the flexible model it is a guess, as if all types were alike.
double log_rest_given_centre(const ClusterFactor& factor, std::size_t size);

/// Lends a cluster a centre, normal about its centroid. Given the centre, f(C) is nearly a product of a
/// weight for each member and one for the size. Nothing here depends on λ or p.
template <class Summary>
class Lender {
 public:
  void prepare(const ClusterFactor& factor) {
    const Model& model = factor.model();
    power_ = factor.power();
    variance_ = variance_of_spread(factor.sigma());
    const auto log_constant = [&](std::size_t size) {
      return power_ * model.log_normaliser(size, std::log(factor.sigma())) +
             log_rest_given_centre(factor, size);
    };
    const std::size_t middling = model.types() / 2;
    log_level_ = log_constant(middling + 1) - log_constant(middling) - log_constant(1) -
                 power_ * std::log(static_cast<double>(model.points()) / 2);
  }

  /// The log odds of joining at the centre, if all sizes were equally common and half the points alone.
  [[nodiscard]] double log_level() const { return log_level_; }
  /// The same where g is as at this site.
  [[nodiscard]] double log_level(const Block& block, SiteIndex index) const {
    if (block.model().has_uniform_density()) return log_level_;
    return log_level_ - power_ * std::log(block.factor().density(block.point<Summary>(index)));
  }

  [[nodiscard]] Centre lend(const Summary& cluster, Random& random) const {
    const Centre likely = likely_centre(cluster);
    Centre centre{likely.mean + Location{random.normal(), random.normal()} * std::sqrt(likely.variance)};
    if (likely.z_variance > 0) centre.z = likely.z + random.normal() * std::sqrt(likely.z_variance);
    return centre;
  }
  /// The log density of its being lent this centre.
  [[nodiscard]] double log_lending(const Summary& cluster, const Centre& centre) const {
    return -deviance_between(likely_centre(cluster), centre) / 2;
  }
  /// A point's log weight as a member, but for the level.
  [[nodiscard, gnu::always_inline]] double log_weight(const Block& block, SiteIndex index,
                                                      const Centre& centre) const {
    if constexpr (std::same_as<Summary, FlexibleSummary>) {
      return -power_ / 2 * deviance_between(block.point<Summary>(index).centre, centre);
    } else {
      return -block.factor().decay() * squared_distance(block.sites()[index], centre.mean);
    }
  }

 private:
  [[nodiscard]] Centre likely_centre(const Summary& cluster) const {
    if constexpr (std::same_as<Summary, FlexibleSummary>) {
      const auto& [mean, variance, z, z_variance] = cluster.centre;
      return {mean, variance / power_, z, z_variance / power_};
    } else {
      return {cluster.centroid(), variance_ * reciprocals[cluster.size] / power_};
    }
  }

  double power_ = 1;
  double variance_ = 1;  ///< Under the paper's model, of every point.
  double log_level_ = 0;
};

}  // namespace compclust
