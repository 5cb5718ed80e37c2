#include "commands.hpp"

namespace compclust::cli {

void add_fit(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
