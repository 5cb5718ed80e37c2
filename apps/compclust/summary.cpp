#include "commands.hpp"

namespace compclust::cli {

void add_summary(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
