#pragma once

#include "model/model.hpp"
#include "model/random.hpp"
#include "model/scatter.hpp"

namespace compclust {

/// Redraws the flexible model's spreads and offsets on the axes of `scatter`, with the clusters' centres
/// integrated out and h raised to `power`. Returns Σ log h(C) at the new values, without its powers of 2π.
/// Collective over the ranks that share the scatter, which all give the same stream and get the same result.
///
/// `ridge_moves` is the mean number of moves of several spreads at once. Each takes some fifteen passes.
double draw_scatter(const Model& model, const Scatter& scatter, double power, double ridge_moves,
                    Random& random, Parameters& parameters);

}  // namespace compclust
