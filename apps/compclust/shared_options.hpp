#pragma once

#include <CLI/CLI.hpp>

#include "compclust/model/model_options.hpp"
#include "input/input_options.hpp"

namespace compclust::cli {

/// The positional POINTS... and every option that says how to read them.
void add_input_options(CLI::App& command, InputOptions& options);

/// The options of the model, --r-max among them. `options` must outlive the parsing.
void add_model_options(CLI::App& command, ModelOptions& options);

/// Gives every command --config FILE.toml. Call it once the commands are added.
void add_config_option(CLI::App& program);

}  // namespace compclust::cli
