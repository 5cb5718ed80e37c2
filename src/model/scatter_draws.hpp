#pragma once

#include <optional>

#include "model/model.hpp"
#include "model/random.hpp"
#include "model/scatter.hpp"

namespace compclust {

struct ScatterMoves {
  /// The mean number of moves along ridges of the spreads. Each takes some fifteen passes.
  double ridge_moves;
  /// The strength; nothing where the clusters are too few for a draw of all the spreads at once to be tried.
  std::optional<double> overrelaxation{};
};

/// Redraws the flexible model's spreads and offsets on the axes of `scatter`, with the clusters' centres
/// integrated out and h raised to `power`. Returns Σ log h(C) at the new values, without its powers of 2π.
/// Collective over the ranks that share the scatter, which all give the same stream and get the same result.
double draw_scatter(const Model& model, const Scatter& scatter, double power, ScatterMoves moves,
                    Random& random, Parameters& parameters);

}  // namespace compclust
