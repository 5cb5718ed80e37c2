#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "model/priors.hpp"
#include "spatial/pattern_info.hpp"

// What a run file holds, as plain values. docs/run-file.md gives their places in the file.

namespace compclust {

/// The choices that decide a run's draws.
struct RunSettings {
  std::string kernel;     ///< As on the command line.
  std::string tempering;  ///< "none", "parallel" or "simulated".
  std::string start;      ///< "dispersed", "empty", "random", "mode" or "file".
  std::uint32_t chains = 0;
  std::uint32_t temperatures = 1;
  std::uint64_t seed = 0;
  std::uint64_t warmup = 0;
  std::uint64_t thin = 1;
  bool r_max_is_automatic = false;
  double r_max = 0;                      ///< The radius in force; infinite for none.
  std::map<std::string, double> tuning;  ///< Lesser options, by their names on the command line.

  bool operator==(const RunSettings&) const = default;
};

enum class RunStatus {
  running,    ///< A checkpoint of a job that went on, or was killed.
  stopped,    ///< Ended early on a signal or a time limit.
  complete,   ///< Has the draws that were asked for.
  converged,  ///< No number of draws was asked for, and the thresholds were met.
  capped,     ///< No number of draws was asked for, and the cap came first.
};

inline Spellings spellings(RunStatus) { return {"running", "stopped", "complete", "converged", "capped"}; }

struct RunProgress {
  RunStatus status = RunStatus::running;
  std::uint64_t sweeps = 0;        ///< Done by each chain, warm-up included.
  std::uint64_t draws = 0;         ///< Kept by each chain; 0 during warm-up.
  std::uint64_t target_draws = 0;  ///< Asked for, or the cap.
  double warmup_seconds = 0;
  double sampling_seconds = 0;
};

/// One chain's tempering record since warm-up. Empty without tempering.
struct TemperingRecord {
  std::vector<double> powers;      ///< β for each temperature, falling from 1.
  std::vector<double> swap_rates;  ///< Mean acceptance between each temperature and the next.
  std::uint64_t round_trips = 0;
};

/// The paper's D over the first `draws` draws of every chain.
struct DisagreementSample {
  std::uint64_t draws = 0;
  double value = 0;
};

/// What one rank did after warm-up, in the job that wrote the file.
struct RankProfile {
  double move_seconds = 0;
  double tally_seconds = 0;
  double halo_seconds = 0;
  double wait_seconds = 0;
  double io_seconds = 0;
  std::uint64_t sweeps = 0;
  std::uint64_t points = 0;  ///< In its region, the halo aside.
  std::uint64_t work = 0;    ///< In the blocks that it moved, as work_of() counts it.
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
  std::uint64_t peak_memory_bytes = 0;
};

void for_each_profile_figure(auto visit) {
  visit("move_seconds", &RankProfile::move_seconds);
  visit("tally_seconds", &RankProfile::tally_seconds);
  visit("halo_seconds", &RankProfile::halo_seconds);
  visit("wait_seconds", &RankProfile::wait_seconds);
  visit("io_seconds", &RankProfile::io_seconds);
  visit("sweeps", &RankProfile::sweeps);
  visit("points", &RankProfile::points);
  visit("work", &RankProfile::work);
  visit("messages", &RankProfile::messages);
  visit("bytes", &RankProfile::bytes);
  visit("peak_memory_bytes", &RankProfile::peak_memory_bytes);
}

/// Everything in a run file whose size grows with neither the points nor the draws.
struct RunHeader {
  std::string program_version;
  std::string command;  ///< Reproduces the run in a shell; empty for a library call.
  PatternInfo pattern;
  std::uint64_t points_digest = 0;  ///< Changes with any point's position, type or row.
  Priors priors;
  RunSettings settings;
  RunProgress progress;
  std::vector<std::string> warnings;  ///< The sampler's own, in plain sentences.
  std::vector<TemperingRecord> tempering;
  std::vector<DisagreementSample> disagreement;
  std::vector<RankProfile> ranks;
  /// The sampler's parameters and tuning by name, which only a resumed run interprets.
  std::map<std::string, std::vector<double>> state;
};

inline constexpr std::size_t partition_summary_size = 10;

/// One chain's kept draws. Each vector has a value or a row for every draw, unless it says otherwise.
struct ChainDraws {
  std::map<std::string, std::vector<double>> parameters;  ///< By the names of for_each_parameter().
  std::vector<std::uint32_t> n_clusters;
  std::vector<std::uint32_t> y;  ///< Rows of k: the points in clusters of each size.
  /// Under learnt marks, rows of 2^k - 1: the clusters with exactly each TypeSet, from 1.
  std::vector<std::uint32_t> set_counts;
  std::vector<double> log_posterior;
  std::vector<double> acceptance_rate;  ///< NaN where no move was proposed.
  /// Links in the partition or in the matching of mutual nearest neighbours, but not in both.
  std::vector<std::uint32_t> reference_distance;
  /// Rows of partition_summary_size: the links in each of ten fixed classes of pairs.
  std::vector<std::uint32_t> partition_summary;
  /// A bounded, evenly spaced set of draws (from 0), the same in every chain.
  std::vector<std::uint32_t> type_pair_draws;
  /// For each of those a row of k (k - 1) / 2: the clusters that hold both types; see type_pair_index.
  std::vector<std::uint32_t> type_pair_counts;

  [[nodiscard]] std::size_t size() const { return n_clusters.size(); }
  std::vector<double>& operator[](const std::string& parameter) { return parameters[parameter]; }
  const std::vector<double>& operator[](const std::string& parameter) const {
    static const std::vector<double> no_draws;
    const auto found = parameters.find(parameter);
    return found == parameters.end() ? no_draws : found->second;
  }
};

/// The column of types a < b.
constexpr std::size_t type_pair_index(std::size_t a, std::size_t b) { return b * (b - 1) / 2 + a; }

/// Tables that grow with the points are written and read in pieces of this many consecutive points.
inline constexpr PointNumber piece_points = 16384;

/// The pairs a < b that shared a cluster in some draw, with a in the piece, sorted by a and then b.
struct LinkRows {
  std::vector<PointNumber> a;
  std::vector<PointNumber> b;
  std::vector<std::uint32_t> counts;  ///< A row for each link: the draws that held it in each chain.
};

/// Each chain's most frequent clusters of two or more, with their lowest member in the piece, sorted by
/// that member and then by chain. Each point leads a bounded number of them (Space-Saving).
struct ClusterRows {
  std::vector<std::uint32_t> chain;
  std::vector<std::uint32_t> size;
  std::vector<std::uint32_t> count;      ///< Draws that held it since it entered the table.
  std::vector<std::uint32_t> inherited;  ///< A bound on the draws that held it before.
  std::vector<PointNumber> members;      ///< End to end, rising within a cluster.
};

struct RunPiece {
  std::vector<Point> points;
  std::vector<Measurement> measurements;  ///< One for each point, or none in any piece; likewise `rows`.
  RowLabels rows;
  /// The present partitions: for each replica, for each point, the lowest member of its cluster.
  std::vector<std::vector<PointNumber>> labels;
  LinkRows links;
  ClusterRows clusters;
  /// For each point, the draws of all chains in which it was alone; none where those were not counted.
  std::vector<std::uint32_t> alone{};
};

}  // namespace compclust
