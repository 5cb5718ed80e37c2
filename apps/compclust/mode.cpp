#include "commands.hpp"

namespace compclust::cli {

void add_mode(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
