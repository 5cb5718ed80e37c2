#include <fmt/format.h>

#include <iostream>
#include <memory>
#include <optional>
#include <utility>

#include "commands.hpp"
#include "input/points/observations.hpp"
#include "option_group.hpp"
#include "sampler/run/posterior_mode.hpp"
#include "shared_options.hpp"
#include "storage/files/output_file.hpp"

namespace compclust::cli {
namespace {

constexpr const char* mode_examples =
    R"(Writes point,cluster. With two types the answer is exact; with more it is the end of a local search.
Any of sigma, lambda and p that is not given is set to its posterior mean in a short run.

Examples:
  compclust mode points.csv
  compclust mode red.csv green.csv --density uniform --sigma 0.3 --lambda 50 --p 0.5,0.5 -o mode.csv
  compclust fit red.csv green.csv -o run.h5 --start mode.csv)";

struct ModeArguments {
  InputOptions input;
  ModelArguments model;
  std::string output = "-";
  bool quiet = false;
};

void run_mode(const ModeArguments& arguments, const Communicator& world) {
  std::optional<OutputFile> file;
  world.on_root([&] { file.emplace(arguments.output); });
  Observations observations = load_observations(world, arguments.input);
  const ModelOptions model = arguments.model.options_for(observations.pattern);
  const auto show = [&](const std::vector<std::string>& notes) {
    if (arguments.quiet || !world.is_root()) return;
    for (const std::string& note : notes) std::cerr << "note: " + note + '\n';
  };
  show(observations.pattern.notes);
  for (const std::string& warning : std::exchange(observations.pattern.warnings, {})) {
    if (world.is_root()) std::cerr << "warning: " + warning + '\n';
  }
  const PosteriorMode mode = posterior_mode(world, observations, model);
  show(mode.notes);
  world.on_root([&] {
    file->write("point,cluster\n");
    for (std::size_t point = 0; point < mode.clusters.size(); ++point) {
      file->write(fmt::format("{},{}\n", point + 1, mode.clusters[point]));
    }
    file->commit();
  });
}

}  // namespace

void add_mode(CLI::App& program, Invocation& invocation) {
  CLI::App& command =
      *program.add_subcommand("mode", "Find the likeliest partition for given sigma, lambda and p");
  const auto arguments = std::make_shared<ModeArguments>();
  const OptionGroup add(command, "Output");
  add.text("-o,--output", "FILE.csv", "Default: standard output", arguments->output);
  add.flag("--quiet", "No notes", arguments->quiet);
  add_input_options(command, arguments->input);
  add_model_options(command, arguments->model);
  command.footer(mode_examples);
  command.callback([arguments, &invocation] { run_mode(*arguments, invocation.world); });
}

}  // namespace compclust::cli
