#pragma once

#include <CLI/CLI.hpp>

#include <optional>

#include "compclust/model/model_options.hpp"
#include "input/input_options.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust::cli {

/// The positional POINTS... and every option that says how to read them.
void add_input_options(CLI::App& command, InputOptions& options);
void add_layer_options(CLI::App& command, LayerOptions& options, bool reads_points);

/// The model as the command line states it. What --model stands for depends on the number of types.
struct ModelArguments {
  ModelOptions options;
  bool is_flexible = false;
  std::optional<Marks> marks;
  std::optional<Spread> spread;
  std::optional<Offsets> offsets;

  /// Adds a note to the pattern's where a default gives way to many types.
  [[nodiscard]] ModelOptions options_for(PatternInfo& pattern) const;
};

/// The options of the model, --r-max among them. `arguments` must outlive the parsing.
void add_model_options(CLI::App& command, ModelArguments& arguments);

/// Gives every command --config FILE.toml. Call it once the commands are added.
void add_config_option(CLI::App& program);

}  // namespace compclust::cli
