#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <memory>

#include "commands.hpp"
#include "compclust/error.hpp"
#include "input/points/observations.hpp"
#include "input/text/duration.hpp"
#include "moves/choice/kernels.hpp"
#include "option_group.hpp"
#include "progress_display.hpp"
#include "report/findings/descriptions.hpp"
#include "report/findings/warnings.hpp"
#include "sampler/run/forecast.hpp"
#include "sampler/run/job.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

constexpr const char* fit_examples = R"(Examples:
  compclust fit points.csv -o run.h5
  compclust fit places.xlsx --gridref-column "grid ref" --merge-within 3 --window england.geojson --dry-run
  compclust fit spots.csv -o run.h5 --model flexible --z-column z --group-column image --id-column id
  compclust fit red.csv green.csv -o spots.h5 --density uniform --config options.toml
  mpirun -n 64 compclust fit big.h5 -o run.h5 --draws 5000 --max-time 12:00:00 --resume

Exit status: 0 done; 2 bad usage or input; 75 stopped early with a checkpoint; 1 anything else.)";

struct FitArguments {
  InputOptions input;
  ModelArguments model;
  SamplerOptions sampler;
  std::string command;
  RunFileOptions file;
  bool dry_run = false;
  bool quiet = false;

  [[nodiscard]] RunRequest request_for(PatternInfo& pattern) const {
    return {model.options_for(pattern), sampler, command};
  }
};

void add_sampler_options(CLI::App& command, SamplerOptions& options) {
  const OptionGroup run(command, "Chains");
  run.count("--chains", "Independent chains; default: 4", options.chains);
  options.warmup_may_end_early = true;
  run.word("--warmup", "N", "Sweeps of each chain that tune and are not kept; default: up to 1000",
           [&options](const std::string& text) {
             options.warmup = count_in("--warmup", text, std::numeric_limits<std::uint64_t>::max());
             options.warmup_may_end_early = false;
           });
  run.count("--draws", "Draws of each chain; default: until the chains have converged", options.draws);
  run.count("--max-draws", "Cap on that; default: 2000 to 100000, fewer for more points", options.max_draws);
  run.count("--thin", "Sweeps for each draw; default: 1", options.thin);
  run.count("--seed", "Default: 1. It gives the same draws on any number of ranks", options.seed);
  run.text("--start", "dispersed|empty|random|mode|FILE", "First partition; a file has point,cluster",
           options.start);

  const OptionGroup moves(command, "Moves");
  moves.text("--kernel", "auto|gibbs|p1|p2|p3|p4",
             "The tuned one (default), the textbook one, or the paper's", options.kernel);
  moves.number("--p1-threshold", "V", "The paper's delta; default: 0.001", options.p1_threshold);
  moves.count("--projection-moves", "Moves of p1 to p4 for each projection; default: one a point",
              options.projection_moves);
  moves.count("--block-cells", "Side of a block in cells of r_max; default: about 64 points of each type",
              options.block_cells);
  moves.number("--max-neighbours", "V", "Mean neighbours that --r-max auto may allow; default: 100, or 2k",
               options.max_neighbours);
  moves.count("--temperatures", "Default: 1, or 8 with --tempering", options.temperatures);
  moves.text("--tempering", "parallel|simulated", "Default: parallel", options.tempering);
  moves.number("--hottest", "V", "Lowest power of the posterior on the ladder; default: 0.02",
               options.hottest);
}

void add_run_file_options(CLI::App& command, FitArguments& arguments) {
  RunFileOptions& file = arguments.file;
  const OptionGroup add(command, "Run file");
  add.word("-o,--output", "RUN.h5", "Where the run is kept",
           [&](const std::string& path) { file.path = path; });
  add.flag("--resume", "Continue the run in that file, or start if there is none", file.resume);
  add.flag("--overwrite", "Replace that file", file.overwrite);
  add.word("--checkpoint-every", "TIME",
           "Seconds or [D-]HH:MM:SS; default: 60, or 20 times what a save takes",
           [&](const std::string& time) { file.checkpoint_every = parse_duration(time); });
  add.word("--max-time", "TIME", "Save and stop within this time",
           [&](const std::string& time) { file.max_time = parse_duration(time); });
  add.flag("--dry-run", "Print what was understood, and sample nothing", arguments.dry_run);
  add.flag("--quiet", "No progress; notes and warnings remain", arguments.quiet);
}

void dry_run(const FitArguments& arguments, const Communicator& world) {
  std::string account;
  Observations observations = load_observations(world, arguments.input, account);
  observations.pattern.notes.clear();
  const RunRequest request = arguments.request_for(observations.pattern);
  for (const std::string& note : observations.pattern.notes) account += "note: " + note + '\n';
  account += "Priors\n";
  const PatternInfo& pattern = observations.pattern;
  for (const Fact& prior : describe_priors(resolve_priors(request.model, pattern), pattern.unit))
    account += fmt::format("  {:<8} {}\n", prior.label, prior.text);
  account += forecast(world, observations, request);
  if (world.is_root()) std::cout << account;
}

std::string opening_line(const RunHeader& run, int ranks) {
  const RunProgress& progress = run.progress;
  return fmt::format(
      "{} points of {} types; {} chain{} on {} rank{}{}\n", run.pattern.point_count, run.pattern.types.size(),
      run.settings.chains, run.settings.chains == 1 ? "" : "s", ranks, ranks == 1 ? "" : "s",
      progress.sweeps == 0
          ? ""
          : fmt::format("; resuming after {} sweeps and {} draws", progress.sweeps, progress.draws));
}

std::string closing_line(const RunHeader& run, const std::string& path) {
  const RunProgress& progress = run.progress;
  const char* outcome = progress.status == RunStatus::converged ? "converged after"
                        : progress.status == RunStatus::capped  ? "not converged at the cap of"
                                                                : "finished";
  return fmt::format("{} {} draws a chain in {}; see \"compclust summary {}\"\n", outcome, progress.draws,
                     readable_time(progress.warmup_seconds + progress.sampling_seconds), path);
}

std::string stopping_line(StopReason reason, const RunHeader& run, const std::string& path) {
  const char* cause = reason == StopReason::signal       ? "on a signal"
                      : reason == StopReason::time_limit ? "at --max-time"
                                                         : "before the SLURM job's end";
  return fmt::format(
      "stopped {} after {} sweeps and {} draws; {} is saved, and the same command with --resume continues "
      "it\n",
      cause, run.progress.sweeps, run.progress.draws, path);
}

/// The warnings about the input are `shown` before any time is spent on it.
StopReason sample(const FitArguments& arguments, const Communicator& world, const StopRequest& stop,
                  Warnings& shown) {
  RunFile file(world, arguments.file);
  Observations observations = load_observations(world, arguments.input);
  const RunRequest request = arguments.request_for(observations.pattern);
  shown = observations.pattern.warnings;
  Run run(world, std::move(observations), request, file);
  file.release_saved();
  std::optional<ProgressDisplay> display;
  if (world.is_root()) {
    for (const std::string& note : run.header().pattern.notes) std::cerr << "note: " + note + '\n';
    for (const std::string& warning : shown) std::cerr << "warning: " + warning + '\n';
    if (!arguments.quiet) {
      std::cerr << opening_line(run.header(), world.size());
      display.emplace(!arguments.sampler.draws);
    }
  }
  const StopReason reason = carry_out(run, file, arguments.file, stop, [&](const RunHeader& header) {
    if (display) display->show(header);
  });
  display.reset();
  if (world.is_root() && reason != StopReason::none)
    std::cerr << stopping_line(reason, run.header(), file.path());
  if (world.is_root() && reason == StopReason::none && !arguments.quiet)
    std::cerr << closing_line(run.header(), file.path());
  return reason;
}

int run_fit(const FitArguments& arguments, const Communicator& world) {
  if (arguments.dry_run) {
    dry_run(arguments, world);
    return done;
  }
  if (arguments.file.path.empty()) throw InputError("fit needs a name for the run file, as in -o run.h5");
  if (const char* name = std::getenv("COMPCLUST_INSTRUCTION_SET")) use_instruction_set(name);
  const StopRequest stop(arguments.file.max_time, true);
  Warnings shown;
  if (sample(arguments, world, stop, shown) != StopReason::none) return stopped_early;
  world.on_root([&] {
    for (const std::string& warning : run_warnings(arguments.file.path)) {
      if (std::ranges::count(shown, warning) == 0) std::cerr << "warning: " + warning + '\n';
    }
  });
  return done;
}

}  // namespace

void add_fit(CLI::App& program, Invocation& invocation) {
  CLI::App& command = *program.add_subcommand("fit", "Sample the posterior of the clusters into a run file");
  const auto arguments = std::make_shared<FitArguments>();
  add_run_file_options(command, *arguments);
  add_input_options(command, arguments->input);
  add_model_options(command, arguments->model);
  add_sampler_options(command, arguments->sampler);
  command.footer(fit_examples);
  command.callback([arguments, &invocation] {
    arguments->command = invocation.command_line;
    invocation.status = run_fit(*arguments, invocation.world);
  });
}

}  // namespace compclust::cli
