#pragma once

#include <vector>

#include "moves/paper/projection.hpp"

namespace compclust {

/// The matching of greatest weight among those with the fewest clusters of probability zero, as each node's
/// edge. Of equally good ones it prefers the present links.
std::vector<EdgeIndex> best_matching(const Projection& projection);

}  // namespace compclust
