#include "sampler/plan/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "compclust/error.hpp"
#include "model/model.hpp"
#include "sampler/plan/schedule.hpp"

namespace compclust {

namespace {

constexpr std::uint32_t default_temperatures = 8;
/// Tallies count draws in 32 bits.
constexpr double most_draws = 2e9;
/// Fewer sweeps would leave some temperature unvisited when its weight is estimated.
constexpr std::uint64_t shortest_simulated_warmup = 100;
/// So many updates of a point take a chain a tenth of a second, which is not worth saving.
constexpr std::uint64_t cheap_point_updates = 1'000'000;

void require_between(std::string_view option, double value, double low, double high) {
  if (!(value >= low && value <= high)) {
    throw InputError(fmt::format("{} must be between {:g} and {:g}, not {:g}", option, low, high, value));
  }
}

void resolve_tempering(const SamplerOptions& options, RunSettings& settings) {
  if (!options.tempering.empty() && options.tempering != "parallel" && options.tempering != "simulated") {
    throw InputError(fmt::format("--tempering must be parallel or simulated, not \"{}\"", options.tempering));
  }
  settings.temperatures = options.temperatures.value_or(options.tempering.empty() ? 1 : default_temperatures);
  require_between("--temperatures", settings.temperatures, 1, 1024);
  settings.tempering = options.tempering.empty() ? "parallel" : options.tempering;
  if (settings.temperatures == 1) {
    settings.tempering = "none";
    return;
  }
  require_between("--hottest", options.hottest, 1e-6, 0.999);
  settings.tuning["hottest"] = options.hottest;
  if (settings.tempering == "simulated" && options.warmup < shortest_simulated_warmup) {
    throw InputError(
        fmt::format("simulated tempering learns its weights in warm-up; give --warmup {} or more",
                    shortest_simulated_warmup));
  }
}

void resolve_kernel(const SamplerOptions& options, RunSettings& settings) {
  const std::vector<std::string> names = kernel_names();
  if (std::ranges::find(names, options.kernel) == names.end()) {
    throw InputError(fmt::format("there is no kernel \"{}\"; give --kernel one of {}", options.kernel,
                                 fmt::join(names, ", ")));
  }
  settings.kernel = options.kernel;
  settings.tuning["block-cells"] = options.block_cells.value_or(0);
  if (options.block_cells) require_between("--block-cells", *options.block_cells, 2, 1e6);
  if (options.kernel == "p1") {
    require_between("--p1-threshold", options.p1_threshold, 0, 1e100);
    settings.tuning["p1-threshold"] = options.p1_threshold;
  }
  if (options.kernel.starts_with('p')) settings.tuning["projection-moves"] = options.projection_moves;
}

double tuning_or(const RunSettings& settings, const std::string& name, double fallback) {
  const auto found = settings.tuning.find(name);
  return found == settings.tuning.end() ? fallback : found->second;
}

}  // namespace

RunSettings resolve_settings(const SamplerOptions& options, const ModelOptions& model,
                             const PatternInfo& pattern) {
  const Priors priors = resolve_priors(model, pattern);
  require_between("--chains", options.chains, 1, 65536);
  require_between("--warmup", static_cast<double>(options.warmup), 0, most_draws);
  require_between("--thin", static_cast<double>(options.thin), 1, 1e6);
  require_between(options.draws ? "--draws" : "--max-draws",
                  static_cast<double>(target_draws(options, pattern, priors)), 1, most_draws);

  constexpr std::array<std::string_view, 4> starts{"dispersed", "empty", "random", "mode"};
  RunSettings settings;
  settings.start = std::ranges::find(starts, options.start) == starts.end() ? "file" : options.start;
  settings.chains = options.chains;
  settings.seed = options.seed;
  settings.warmup = options.warmup;
  settings.thin = options.thin;
  settings.r_max_is_automatic = !model.r_max;
  settings.r_max = model.r_max.value_or(0);
  if (settings.r_max_is_automatic) {
    const double budget =
        options.max_neighbours.value_or(std::max(100.0, 2 * static_cast<double>(pattern.types.size())));
    require_between("--max-neighbours", budget, 1, 1e6);
    settings.tuning["max-neighbours"] = budget;
  }
  resolve_kernel(options, settings);
  const std::string_view flexible = flexible_option(pattern, priors);
  if (options.kernel.starts_with('p') && !flexible.empty()) {
    throw InputError(fmt::format(
        "--kernel {} is for the paper's model, and does not combine with {}; use --kernel auto or gibbs",
        options.kernel, flexible));
  }
  resolve_tempering(options, settings);
  // A ladder needs its whole warm-up, and one chain has no other to agree with.
  const std::uint64_t shortest = std::max<std::uint64_t>(32, cheap_point_updates / pattern.point_count);
  if (options.warmup_may_end_early && settings.temperatures == 1 && settings.chains > 1 &&
      shortest < settings.warmup / 2)
    settings.tuning[shortest_warmup_option] = static_cast<double>(shortest);
  return settings;
}

std::size_t bytes_a_draw(const Priors& priors) {
  const Parameters blank = blank_parameters(priors);
  std::size_t bytes = 64 + sizeof(std::uint32_t) * priors.alpha.size();
  for_each_parameter(blank, [&](Variable variable, std::span<const double> values) {
    bytes += values.size() * (variable.is_kept() ? sizeof(double) : sizeof(std::uint32_t));
  });
  return bytes;
}

std::uint64_t target_draws(const SamplerOptions& options, const PatternInfo& pattern, const Priors& priors) {
  // Time grows with the points, and the memory for draws with the types.
  const std::uint64_t affordable =
      std::min<std::uint64_t>({200'000'000 / pattern.point_count, 4'000'000 / pattern.types.size(),
                               64'000'000 / bytes_a_draw(priors)});
  return options.draws.value_or(
      options.max_draws.value_or(std::clamp<std::uint64_t>(affordable, 2000, 100'000)));
}

// R-hat, ESS and D are themselves noisy in a short run. Where more draws are cheap, it is held to more.
bool is_long_enough(const PatternInfo& pattern, std::uint64_t draws, double margin) {
  constexpr std::uint64_t fewest_draws = 200;
  constexpr std::uint64_t ample_draws = 1000;
  const std::uint64_t updates = draws * pattern.point_count;
  return draws >= ample_draws || (draws >= fewest_draws && updates >= 4 * cheap_point_updates &&
                                  (updates >= 16 * cheap_point_updates || !(margin > 0.8)));
}

KernelOptions kernel_options(const RunSettings& settings) {
  KernelOptions options;
  options.name = settings.kernel;
  options.p1_threshold = tuning_or(settings, "p1-threshold", options.p1_threshold);
  options.projection_moves = static_cast<std::uint32_t>(tuning_or(settings, "projection-moves", 0));
  return options;
}

bool moves_parameters(const RunSettings& settings) {
  return settings.kernel == "auto" && settings.temperatures == 1;
}

int block_cells(const RunSettings& settings) { return static_cast<int>(settings.tuning.at("block-cells")); }

double neighbour_budget(const RunSettings& settings) { return settings.tuning.at("max-neighbours"); }

double hottest_power(const RunSettings& settings) { return tuning_or(settings, "hottest", 1); }

std::uint32_t replica_count(const RunSettings& settings) {
  return settings.tempering == "parallel" ? settings.temperatures : 1;
}

}  // namespace compclust
