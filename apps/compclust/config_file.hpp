#pragma once

#include <CLI/CLI.hpp>

namespace compclust::cli {

/// Gives every command --config FILE.toml. Call it once the commands are added.
void add_config_option(CLI::App& program);

}  // namespace compclust::cli
