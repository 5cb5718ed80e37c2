#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compclust/model/model_options.hpp"
#include "parallel/communicator.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

struct PosteriorMode {
  std::vector<std::uint32_t> clusters;  ///< Of each point, numbered from 1 as they first appear.
  std::vector<std::string> notes;       ///< How it was found, in plain sentences.
};

/// The likeliest partition given σ, λ and p; see find_mode(). Any of them that `options` leaves open is set
/// to its posterior mean in a short run. Collective; only the first rank has the result.
PosteriorMode posterior_mode(const Communicator& world, const Observations& observations,
                             const ModelOptions& options);

}  // namespace compclust
