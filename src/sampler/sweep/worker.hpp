#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "moves/choice/kernels.hpp"
#include "moves/scatter_counter.hpp"
#include "moves/tuned/size_rounds.hpp"
#include "parallel/halo.hpp"
#include "sampler/chain/chain_state.hpp"
#include "sampler/sweep/sparse_rounds.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// One rank's share of a team's partitions: its region of the replicas that fall to its subteam.
/// Chains are counted from the team's first.
class Worker {
 public:
  /// Every point starts alone.
  Worker(const Layout& layout, const Model& model, const RunSettings& settings, Domain domain);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  struct Held {
    std::uint32_t chain;
    std::uint32_t replica;
    Partition partition;
  };

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] std::span<Held> held() { return held_; }
  [[nodiscard]] std::span<const Held> held() const { return held_; }
  /// Of a replica of this subteam.
  [[nodiscard]] Partition& partition(std::uint32_t chain, std::uint32_t replica);

  void use_kernel(const KernelOptions& options) { kernel_ = make_kernel(options, block_); }

  /// Updates this rank's blocks in every chain that is not resting, and returns the work that they held.
  /// Given a plan, moves that change the parameters too may come before and after. They are collective over
  /// the subteam, whose ranks all get the new ones.
  std::uint64_t move(std::span<ChainState> states, std::optional<SparsePlan> sparse);
  /// Whether every rank must then know the N_s.
  [[nodiscard]] bool needs_counts() const { return size_rounds_ || !model_->factorises(); }
  /// Collective over the subteam. Adds its times and traffic to the profile.
  void exchange_halo(RankProfile& profile);
  /// Collective over the subteam. Under the flexible model, redraws the spreads and offsets of its replicas.
  void draw_scatter(std::span<ChainState> states);
  /// In place of changes, the deltas get the whole statistics of this region.
  void recount();

  /// Collective over the team. Afterwards the coordinator's deltas hold the sums.
  void send_deltas() { layout_->team.sum_to_root(delta_words_); }
  [[nodiscard]] StatisticsDelta delta(std::uint32_t chain, std::uint32_t replica);

 private:
  void run_sparse_rounds(Held& held, ChainState& chain, std::uint32_t rounds);
  void update_blocks(Held& held, ChainState& chain, const BlockGrid& blocks, bool moves_p);
  [[nodiscard]] BlockGrid draw_blocks(StreamKey key) const;

  const Layout* layout_;
  const Model* model_;
  std::uint64_t seed_;
  std::uint32_t replicas_;
  Domain domain_;
  Halo halo_;
  Block block_;
  ClusterFactor factor_;
  std::unique_ptr<Kernel> kernel_;
  std::optional<ScatterCounter> scatter_;
  std::optional<SparseRounds> sparse_;  ///< From its first use.
  std::optional<SizeRounds> size_rounds_;
  std::vector<Held> held_;
  std::vector<SweptPartition> swept_;
  std::vector<std::int64_t> delta_words_;
};

}  // namespace compclust
