#include "commands.hpp"

namespace compclust::cli {

void add_kcross(CLI::App& /*program*/, Invocation& /*invocation*/) {}

}  // namespace compclust::cli
