#pragma once

#include <optional>
#include <vector>

#include "compclust/model/model_options.hpp"

namespace compclust {

/// The model with every default filled in. Vectors are indexed by cluster size minus one.
struct Priors {
  std::optional<double> fixed_sigma;
  std::optional<double> fixed_lambda;
  std::vector<double> fixed_p;  ///< Empty when p is inferred.
  double sigma_min = 0;
  double sigma_max = 1;
  GammaPrior lambda;
  std::vector<double> alpha;
  Marks marks = Marks::uniform;
  PartitionPrior partition = PartitionPrior::poisson;

  bool operator==(const Priors&) const = default;
};

}  // namespace compclust
