#include "analysis/kcross/kcross.hpp"

#include <fmt/format.h>

#include <iostream>
#include <memory>
#include <string>

#include "commands.hpp"
#include "input/points/observations.hpp"
#include "option_group.hpp"
#include "report/summary/kcross_output.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

constexpr const char* kcross_examples = R"(Examples:
  compclust kcross points.csv
  compclust kcross points.csv --window county.geojson --max-distance 15 --null strauss
  compclust kcross spots.csv --group-column cell --null labels
  mpirun -n 8 compclust kcross points.csv --simulations 999 --json > kcross.json
  compclust report run.h5 --kcross kcross.json -o report.html)";

struct KcrossArguments {
  InputOptions input;
  KcrossOptions test;
  bool json = false;
  bool pair_curves = false;
  bool quiet = false;
};

void run_kcross(const Communicator& world, KcrossArguments arguments) {
  KcrossOptions& options = arguments.test;
  options.keep_bandwidth = !arguments.input.bandwidth.empty();
  const auto [pattern, slice] = load_observations(world, arguments.input);
  if (world.is_root() && !arguments.quiet) {
    for (const std::string& note : pattern.notes) fmt::print(stderr, "{}\n", note);
  }
  const SimulationRanks ranks{world.rank(), world.size(),
                              [&](std::span<std::int64_t> values) { world.sum(values); }};
  KcrossResult result = kcross(pattern, world.all_gather(slice.points), options, ranks);
  if (!world.is_root()) return;
  result.warnings.insert(result.warnings.begin(), pattern.warnings.begin(), pattern.warnings.end());
  for (const std::string& warning : result.warnings) fmt::print(stderr, "compclust: warning: {}\n", warning);
  std::cout << (arguments.json ? kcross_json(pattern, options, result, arguments.pair_curves)
                               : kcross_text(pattern, options, result));
}

}  // namespace

void add_kcross(CLI::App& program, Invocation& invocation) {
  const auto arguments = std::make_shared<KcrossArguments>();
  KcrossOptions& test = arguments->test;
  CLI::App& command =
      *program.add_subcommand("kcross", "Test whether points of different types attract each other");
  const OptionGroup add(command, "Test");
  add.count("--simulations", "Null patterns to compare with; default: 99", test.simulations);
  add.number("--max-distance", "D", "Largest distance tested; default: 1.5 mean spacings", test.max_distance);
  add.number("--min-distance", "D", "Smallest distance tested; default: 0", test.min_distance);
  add.one_of("--null", "Independent types (default); the same, each repelling itself; or shuffled types",
             {"poisson", "strauss", "labels"},
             [&test](std::size_t at) { test.null = static_cast<NullModel>(at); });
  add.number("--strauss-radius", "D", "Reach of the repulsion; default: fitted", test.strauss_radius);
  add.number("--strauss-gamma", "V", "From 0, a hard core, to 1, none; default: fitted", test.strauss_gamma);
  add.count("--seed", "The same seed gives the same result on any ranks; default: 1", test.seed);
  command.add_flag("--json", arguments->json, "Write curves and tests as JSON");
  command.add_flag("--pair-curves", arguments->pair_curves, "Add each pair's curves to the JSON")
      ->needs("--json");
  command.add_flag("--quiet", arguments->quiet, "No notes on the input");
  add_input_options(command, arguments->input);
  command.footer(kcross_examples);
  command.callback([arguments, &invocation] { run_kcross(invocation.world, *arguments); });
}

}  // namespace compclust::cli
