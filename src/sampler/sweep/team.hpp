#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "sampler/chain/coordinator.hpp"
#include "sampler/sweep/worker.hpp"

namespace compclust {

/// The ranks that run some of the chains together, as one of them sees it. Members that do more than return
/// something are collective over the team.
class Team {
 public:
  /// `closest_pair` is the least distance between two points that may share a cluster, or any lower bound.
  Team(const Layout& layout, const Model& model, const RunSettings& settings, Domain domain,
       double closest_pair);

  /// Takes every chain through the step that follows `steps` steps.
  void step(std::uint64_t steps);

  [[nodiscard]] SparsePlan& sparse_plan() { return sparse_plan_; }

  /// Sweeps with the parameters held. Before each sweep the coordinator calls power(state, sweeps done) for
  /// each chain, which rests from the first time that this is 0.
  void settle(const std::function<double(const ChainState&, int)>& power);
  /// Counts the statistics afresh; needed after any change to the partitions from outside.
  void recount();
  /// Cuts the plane anew. Clusters that are too wide for the new radius fall apart.
  void rebuild(const Geometry& geometry);
  void broadcast_states() { broadcast(layout_->team, states_, worker_->needs_counts()); }

  [[nodiscard]] const Layout& layout() const { return *layout_; }
  [[nodiscard]] const Domain& domain() const { return worker_->domain(); }
  [[nodiscard]] Worker& worker() { return *worker_; }
  [[nodiscard]] std::vector<ChainState>& states() { return states_; }
  /// One for each chain on the team's first rank, and none elsewhere.
  [[nodiscard]] std::vector<Coordinator>& coordinators() { return coordinators_; }
  [[nodiscard]] RankProfile& profile() { return profile_; }

 private:
  void sweep(std::uint64_t steps);
  /// Updates every block, and then the halos.
  void move_partitions(std::optional<SparsePlan> sparse);
  void draw_scatter();
  void sum_statistics();
  void enter_deltas(std::uint32_t chain);
  [[nodiscard]] bool all_rest() const;

  const Layout* layout_;
  const Model* model_;
  const RunSettings* settings_;
  double closest_pair_;
  SparsePlan sparse_plan_;
  std::unique_ptr<Worker> worker_;
  std::vector<ChainState> states_;
  std::vector<Coordinator> coordinators_;
  RankProfile profile_;
};

/// For a chain whose parameters are yet to be set.
ChainState blank_state(std::uint32_t chain, const Model& model, const RunSettings& settings);

}  // namespace compclust
