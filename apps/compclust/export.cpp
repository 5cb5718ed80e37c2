#include "commands.hpp"

namespace compclust::cli {

void add_export(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
