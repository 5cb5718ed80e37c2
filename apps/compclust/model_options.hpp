#pragma once

#include <CLI/CLI.hpp>

#include "compclust/model/model_options.hpp"

namespace compclust::cli {

/// The options of the model, --r-max among them. `options` must outlive the parsing.
void add_model_options(CLI::App& command, ModelOptions& options);

}  // namespace compclust::cli
