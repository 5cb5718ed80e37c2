#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/random.hpp"
#include "sampler/tempering/ladder.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Which replica of a chain stands on which rung of its ladder. Replicas change rungs, never states.
/// Parallel tempering has a replica on every rung; simulated tempering has one that walks.
class Tempering {
 public:
  explicit Tempering(const RunSettings& settings);

  [[nodiscard]] bool is_active() const { return ladder_.rungs() > 1; }
  [[nodiscard]] std::uint32_t rung(std::size_t replica) const { return rungs_[replica]; }
  [[nodiscard]] double power(std::size_t replica) const { return ladder_.powers()[rungs_[replica]]; }
  [[nodiscard]] std::uint32_t coldest_replica() const;
  [[nodiscard]] Ladder& ladder() { return ladder_; }

  /// The change of rungs after a sweep, given each replica's log likelihood. True if that ends a step.
  bool move(std::span<const double> log_likelihoods, std::uint64_t sweep, bool warming, Random& random);

  void end_warmup();
  [[nodiscard]] TemperingRecord record() const;
  void archive(Archive& archive);

 private:
  void swap_neighbours(std::span<const double> log_likelihoods, std::uint64_t sweep, Random& random);
  void walk(double log_likelihood, Random& random);
  bool accepts(std::size_t upper_rung, double log_odds, Random& random);
  void count_round_trips();

  std::uint64_t warmup_;
  Ladder ladder_;
  std::vector<std::uint32_t> rungs_;
  std::vector<int>
      last_ends_;  ///< Of the ladder, by replica: 1 the cold end, -1 the hot end after it, else 0.
  int direction_ = 1;
  std::uint64_t sweeps_in_step_ = 0;
  std::vector<double> acceptances_;
  std::vector<double> attempts_;
  std::uint64_t round_trips_ = 0;
};

}  // namespace compclust
