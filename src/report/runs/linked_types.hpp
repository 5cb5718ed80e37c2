#pragma once

#include <functional>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

/// What two types' values of a parameter give together, in every draw. None if the model lacks it.
std::vector<double> draws_between(const RunSet& runs, const char* parameter, std::size_t a, std::size_t b,
                                  const std::function<double(double, double)>& combine);

/// For each type, whether it clearly has partners. If not, its own spread and offset only repeat their
/// priors.
std::vector<bool> linked_types(const RunSet& runs);

}  // namespace compclust
