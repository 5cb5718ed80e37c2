#pragma once

#include <optional>
#include <vector>

namespace compclust {

/// How a cluster's types are drawn: all sets alike, or in proportion to the types' numbers.
enum class Marks { uniform, empirical };

enum class PartitionPrior { poisson, dirichlet_multinomial };

struct GammaPrior {
  double shape = 1;
  double scale = 1;

  bool operator==(const GammaPrior&) const = default;
};

/// The model as a user states it. What is left unset is inferred, or takes its default.
struct ModelOptions {
  std::optional<double> sigma;  ///< Holds σ fixed; likewise λ and p.
  std::optional<double> lambda;
  std::vector<double> p;
  std::optional<double> sigma_min;
  std::optional<double> sigma_max;
  std::optional<GammaPrior> lambda_prior;
  std::vector<double> p_prior;  ///< One value for all sizes, or one for each.
  Marks marks = Marks::uniform;
  PartitionPrior partition_prior = PartitionPrior::poisson;
  std::optional<double> r_max;  ///< Unset: chosen in warm-up. Infinite: no truncation.
};

}  // namespace compclust
