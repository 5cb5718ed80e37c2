#include "commands.hpp"

namespace compclust::cli {

void add_simulate(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
