#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace compclust {

/// How the posterior is sampled. Each member is the option of `compclust fit` with the same name.
struct SamplerOptions {
  std::uint32_t chains = 4;
  std::uint64_t warmup = 1000;
  std::optional<std::uint64_t> draws;      ///< Unset: until the chains have converged, or max_draws.
  std::optional<std::uint64_t> max_draws;  ///< Unset: by the size of the pattern.
  std::uint64_t thin = 1;
  std::uint64_t seed = 1;
  std::string start = "dispersed";  ///< Or "empty", "random", "mode", or the name of a file.

  std::string kernel = "auto";
  double p1_threshold = 0.001;
  std::uint32_t projection_moves = 0;  ///< 0: one for each point.
  std::optional<int> block_cells;
  std::optional<double> max_neighbours;  ///< The mean number that an automatic r_max may give a point.

  std::optional<std::uint32_t> temperatures;  ///< Unset: 8 if `tempering` is given, else 1.
  std::string tempering;                      ///< "parallel" or "simulated"; empty for the former.
  double hottest = 0.02;                      ///< The lowest power of the ladder.

  /// Warm-up ends before `warmup` sweeps once the chains agree, as in `compclust fit` without --warmup.
  bool warmup_may_end_early = false;
};

/// Where a run is kept, and when it is saved.
struct RunFileOptions {
  std::filesystem::path path;  ///< Empty: no file is written.
  bool resume = false;
  bool overwrite = false;
  std::optional<double> checkpoint_every;  ///< In seconds; likewise max_time.
  std::optional<double> max_time;
};

}  // namespace compclust
