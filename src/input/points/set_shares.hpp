#pragma once

#include <string>

#include "model/simulation.hpp"

namespace compclust {

/// Sets the types, p and the marks from the argument of `simulate --sets`, such as "a=2,b=1,a+b=3".
void adopt_set_shares(const std::string& argument, SimulationOptions& options);

}  // namespace compclust
