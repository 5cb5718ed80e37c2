#pragma once

#include <CLI/CLI.hpp>

#include "input/input_options.hpp"

namespace compclust::cli {

/// The positional POINTS... and every option that says how to read them.
void add_input_options(CLI::App& command, InputOptions& options);

}  // namespace compclust::cli
