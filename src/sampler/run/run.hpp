#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compclust/sampler/sampler_options.hpp"
#include "sampler/checkpoint/background_commit.hpp"
#include "sampler/checkpoint/run_file.hpp"
#include "sampler/plan/geometry_planner.hpp"
#include "sampler/tally/tallies.hpp"

namespace compclust {

struct RunRequest {
  ModelOptions model;
  SamplerOptions sampler;
  std::string command;  ///< For the record.
};

/// All chains of one posterior on all ranks. It knows nothing of clocks, signals or printing.
/// Every member that is not const is collective.
class Run {
 public:
  /// Resumes the run that `file` holds, or else starts the chains.
  Run(const Communicator& world, Observations observations, const RunRequest& request, const RunFile& file);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Takes at least one step and at most `most`.
  void advance(std::uint64_t most);
  [[nodiscard]] bool is_finished() const { return header_.progress.status != RunStatus::running; }
  /// Judged on the draws so far.
  bool has_converged();

  [[nodiscard]] const Communicator& world() const { return layout_.world; }
  /// Its state, tempering and ranks are only good on the first rank, after save().
  [[nodiscard]] const RunHeader& header() const { return header_; }
  /// `status` is what the file will say of the run. If that is `running`, commit() is left to complete the
  /// save.
  void save(const RunFile& file, RunStatus status);
  [[nodiscard]] BackgroundCommit& commit() { return commit_; }

  /// On the first rank.
  std::vector<ChainDraws> gather_draws();
  void for_each_piece(const std::function<void(RunPiece&)>& visit);

 private:
  void start(const RunRequest& request, PointSlice& slice);
  void resume(const RunRequest& request, PointSlice& slice, const RunFile& file);
  [[nodiscard]] Domain make_domain(PointSlice& slice) const;
  void tune();
  /// Whether it changed.
  bool tune_radius();
  void compare_and_judge();
  bool has_converged(const Disagreement& disagreement);
  bool is_stuck();
  Disagreement compare_chains();
  void finish();
  [[nodiscard]] std::vector<ChainTally>& chain_tallies();

  RunHeader header_;
  RowLabels rows_;
  bool stops_when_converged_;
  Schedule schedule_;
  Layout layout_;
  GeometryPlanner planner_;
  std::optional<Model> model_;
  std::optional<Team> team_;
  std::optional<Tallies> tallies_;  ///< From the first kept draw.
  std::vector<ChainTally> no_tallies_;
  BackgroundCommit commit_{layout_.world};
};

}  // namespace compclust
