#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "commands.hpp"
#include "compclust/error.hpp"
#include "input/points/observations.hpp"
#include "input/points/set_shares.hpp"
#include "input/region/simulated_region.hpp"
#include "option_group.hpp"
#include "shared_options.hpp"
#include "storage/patterns/simulation_output.hpp"

namespace compclust::cli {
namespace {

constexpr const char* simulate_examples = R"(Examples:
  compclust simulate -o points.csv --sigma 1.5 --lambda 500 --p 0.4,0.3,0.2,0.1
  compclust simulate -o noise.csv --window county.geojson --density people.asc --p 1,0,0
  compclust simulate -o cells.csv --sets a=2,b=1,a+b=3 --offset-x 0,4 --z-range 0,20 --groups 12
  mpirun -n 8 compclust simulate -o large.h5 --window 0,0,10000,10000 --lambda 6e6)";

struct SimulateArguments {
  std::string output;
  InputOptions region;
  std::string sets;
  SimulationOptions model{.sigma = 1, .lambda = 300, .p = {0.5, 0.3, 0.2}};
  bool quiet = false;
};

void run_simulate(const Communicator& world, SimulateArguments arguments) {
  if (!arguments.sets.empty()) adopt_set_shares(arguments.sets, arguments.model);
  PatternInfo region;
  world.on_root([&] { region = read_simulated_region(arguments.region); });
  broadcast(world, region);
  if (world.is_root()) {
    for (const std::string& note : region.notes) fmt::print(stderr, "compclust: warning: {}\n", note);
  }
  arguments.model.window = region.window;
  arguments.model.density = std::move(region.density);
  PatternHeader header{{}, region.window, region.unit, region.crs};
  header.z_range = arguments.model.z_range;
  if (header.z_range) header.z_unit = region.unit;
  if (arguments.model.keep_outside) {  // A pattern's window holds all its points.
    header.window.reset();
    header.z_range.reset();
  }
  const Simulator simulator(std::move(arguments.model));
  header.types = simulator.types();
  header.groups = simulator.groups();
  header.measured = simulator.measured();
  const std::int64_t points = write_simulation(world, simulator, header, arguments.output);
  if (world.is_root() && !arguments.quiet) {
    fmt::print(stderr, "Wrote {} points of {} types, from {} clusters{}.\n", points, header.types.size(),
               simulator.cluster_count(), region.unit.empty() ? "" : ", in " + region.unit);
  }
}

void add_flexible_simulation(const OptionGroup& add, SimulateArguments& arguments) {
  SimulationOptions& model = arguments.model;
  const auto by_type = [&](const char* name, const char* placeholder, const char* help,
                           std::vector<double>& values) {
    add.numbers(name, placeholder, help, [&values](std::vector<double> given) { values = std::move(given); });
  };
  const auto range = [&](const char* name, const char* placeholder, const char* help,
                         std::optional<SimulatedRange>& value) {
    add.numbers(name, placeholder, help, [name, placeholder, &value](const std::vector<double>& ends) {
      if (ends.empty() || ends.size() > 2) throw InputError(fmt::format("{} takes {}", name, placeholder));
      value = {ends.front(), ends.back()};
    });
  };
  add.list("--sets", "A=W,A+B=W,..", "Types, and the weight of each set of them, in place of --p",
           [&arguments](const std::string& sets) { arguments.sets = sets; });
  by_type("--offset-x", "B1,..,Bk", "Each type's offset in x; default: 0", model.offset_x);
  by_type("--offset-y", "B1,..,Bk", "Each type's offset in y", model.offset_y);
  range("--error", "E|LOW,HIGH", "Each point's own error on x and y, uniform in a range", model.errors);
  range("--z-range", "LOW,HIGH", "Add a third axis, along which centres are uniform", model.z_range);
  by_type("--sigma-z", "V|V1,..,Vk", "Spread in z; default: as --sigma", model.sigma_z);
  by_type("--offset-z", "B1,..,Bk", "Each type's offset in z", model.offset_z);
  range("--z-error", "E|LOW,HIGH", "Each point's own error on z", model.z_errors);
  add.count("--groups", "Share the clusters among this many separate images", model.groups);
}

}  // namespace

void add_simulate(CLI::App& program, Invocation& invocation) {
  const auto arguments = std::make_shared<SimulateArguments>();
  SimulationOptions& model = arguments->model;
  arguments->region.density = "uniform";
  CLI::App& command =
      *program.add_subcommand("simulate", "Draw a pattern from the model, with its true clusters");
  command.add_option("-o,--output", arguments->output, "CSV (- for standard output), or HDF5")
      ->type_name("FILE.csv|FILE.h5")
      ->required();
  command.add_option("--window", arguments->region.window, "Default: the raster's extent, else 0,0,100,100")
      ->type_name("X0,Y0,X1,Y1|FILE");
  command.add_option("--crs", arguments->region.crs, "Project a window in degrees to this system, in km")
      ->type_name("CRS")
      ->needs("--window");
  command
      .add_option("--unit", arguments->region.unit,
                  "Unit of the points and of --sigma; default: km with --crs, else the window's")
      ->type_name("UNIT");
  const OptionGroup add(command, "Model");
  add.text("--density", "uniform|FILE", "Density g of cluster centres; default: uniform",
           arguments->region.density);
  add.numbers("--sigma", "V|V1,..,Vk", "Mean distance between two members, or each type's spread; default: 1",
              [&model](std::vector<double> sigma) {
                if (sigma.size() == 1) model.sigma = sigma.front();
                model.sigma_by_type = sigma.size() == 1 ? std::vector<double>() : std::move(sigma);
              });
  add.number("--lambda", "V", "Mean number of clusters; default: 300", model.lambda);
  add.numbers("--p", "P1,..,Pk", "Chances of sizes 1 to k, for k types; default: 0.5,0.3,0.2",
              [&model](std::vector<double> p) { model.p = std::move(p); });
  add.count("--seed", "The same seed gives the same pattern on any ranks; default: 1", model.seed);
  add.flag("--keep-outside", "Keep members that fall outside the window", model.keep_outside);
  add_flexible_simulation({command, "Flexible model"}, *arguments);
  add_layer_options(command, arguments->region.layers, /*reads_points=*/false);
  command.get_option("--sets")->excludes("--p");
  command.add_flag("--quiet", arguments->quiet, "Do not report what was written");
  command.footer(simulate_examples);
  command.callback([arguments, &invocation] { run_simulate(invocation.world, *arguments); });
}

}  // namespace compclust::cli
