#pragma once

#include "model/random.hpp"
#include "model/scatter.hpp"

namespace compclust {

/// Each is uniform from -most to most on every axis, but for one that is 0.
struct OffsetPrior {
  TypeIndex first_type = 0;
  double most = 0;
};

/// Over-relaxes all the offsets at once, about the mean of their normal conditional. Type by type, their
/// reflections would partly undo each other. False where that conditional is not well within the prior, which
/// does not depend on the present offsets. Collective.
bool overrelax_offsets(const Scatter& scatter, const OffsetPrior& prior, double power, double strength,
                       Random& random, Scatter::Terms& terms);

}  // namespace compclust
