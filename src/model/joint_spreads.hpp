#pragma once

#include "model/random.hpp"
#include "model/scatter.hpp"

namespace compclust {

/// Of the variances of a Scatter's types, whose square roots are uniform.
struct VariancePrior {
  double low;
  double high;
  bool is_shared;  ///< All types have one value.
};

/// Redraws all the variances at once, with a correlation near -strength with their present values.
/// Collective.
///
/// False, with nothing changed, where their conditional is far from normal. That does not depend on their
/// present values, so the caller may then draw them in any other way.
bool overrelax_variances(const Scatter& scatter, const VariancePrior& prior, double power, double strength,
                         Random& random, Scatter::Terms& terms);

}  // namespace compclust
