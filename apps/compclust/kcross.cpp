#include "analysis/kcross/kcross.hpp"

#include <fmt/core.h>

#include <iostream>
#include <memory>
#include <string>

#include "commands.hpp"
#include "input/points/observations.hpp"
#include "input_options.hpp"
#include "report/summary/kcross_output.hpp"

namespace compclust::cli {
namespace {

constexpr const char* kcross_examples = R"(Examples:
  compclust kcross points.csv
  compclust kcross points.csv --window county.geojson --max-distance 15 --null strauss
  mpirun -n 8 compclust kcross points.csv --simulations 999 --json > kcross.json
  compclust report run.h5 --kcross kcross.json -o report.html)";

struct KcrossArguments {
  InputOptions input;
  KcrossOptions test;
  std::string null = "poisson";
  bool json = false;
  bool pair_curves = false;
  bool quiet = false;
};

void run_kcross(const Communicator& world, KcrossArguments arguments) {
  KcrossOptions& options = arguments.test;
  options.null = arguments.null == "strauss" ? NullModel::strauss : NullModel::poisson;
  options.keep_bandwidth = !arguments.input.bandwidth.empty();
  const auto [pattern, slice] = load_observations(world, arguments.input);
  if (world.is_root() && !arguments.quiet) {
    for (const std::string& note : pattern.notes) fmt::print(stderr, "{}\n", note);
  }
  const SimulationRanks ranks{world.rank(), world.size(),
                              [&](std::span<std::int64_t> values) { world.sum(values); }};
  const KcrossResult result = kcross(pattern, world.all_gather(slice.points), options, ranks);
  if (!world.is_root()) return;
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
  command.add_option("--simulations", test.simulations, "Null patterns to compare with; default: 99")
      ->type_name("N");
  command
      .add_option("--max-distance", test.max_distance, "Largest distance tested; default: 1.5 mean spacings")
      ->type_name("D");
  command.add_option("--min-distance", test.min_distance, "Smallest distance tested; default: 0")
      ->type_name("D");
  command
      .add_option("--null", arguments->null,
                  "Independent types; with strauss, repelling within each. Default: poisson")
      ->check(CLI::IsMember({"poisson", "strauss"}).description(""))
      ->type_name("poisson|strauss");
  command.add_option("--strauss-radius", test.strauss_radius, "Reach of the repulsion; default: fitted")
      ->type_name("D");
  command
      .add_option("--strauss-gamma", test.strauss_gamma, "From 0, a hard core, to 1, none; default: fitted")
      ->type_name("V");
  command.add_option("--seed", test.seed, "The same seed gives the same result on any ranks; default: 1")
      ->type_name("N");
  command.add_flag("--json", arguments->json, "Write curves and tests as JSON");
  command.add_flag("--pair-curves", arguments->pair_curves, "Add each pair's curves to the JSON")
      ->needs("--json");
  command.add_flag("--quiet", arguments->quiet, "No notes on the input");
  add_input_options(command, arguments->input);
  command.footer(kcross_examples);
  command.callback([arguments, &invocation] { run_kcross(invocation.world, *arguments); });
}

}  // namespace compclust::cli
