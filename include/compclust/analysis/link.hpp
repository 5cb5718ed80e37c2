#pragma once

#include "compclust/spatial/pattern.hpp"

namespace compclust {

/// Two points, a < b, and how often they share a cluster.
struct LinkProbability {
  PointNumber a = 0;
  PointNumber b = 0;
  double probability = 0;
};

}  // namespace compclust
