#include "commands.hpp"

namespace compclust::cli {

void add_report(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
