#pragma once

#include <cstdint>
#include <vector>

#include "model/model.hpp"
#include "sampler/chain/chain_state.hpp"
#include "sampler/chain/overrelaxation_tuner.hpp"
#include "sampler/plan/schedule.hpp"
#include "sampler/tempering/tempering.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// The part of one chain that needs no point: it draws σ, λ and p, decides swaps, tunes, and keeps the draws.
class Coordinator {
 public:
  /// Both must outlive it.
  Coordinator(const Model& model, const RunSettings& settings);

  /// Turns the state of a finished sweep, with its new statistics, into that of the next. `steps` were
  /// complete before it.
  void advance(ChainState& state, std::uint64_t steps);
  void count_moves(std::int64_t proposed, std::int64_t accepted);
  /// Gives each replica the power of its rung.
  void set_powers(ChainState& state) const;

  /// An upper quantile of usual_reach() over the latter half of the sweeps since the last call; 0 if there
  /// were none.
  double take_high_reach();

  /// For each recent sweep of warm-up, a row of the reach in σ, N and the log likelihood.
  [[nodiscard]] const std::vector<double>& warmup_trace() const { return warmup_trace_; }
  static constexpr std::size_t trace_width = 3;

  [[nodiscard]] const Tempering& tempering() const { return tempering_; }
  [[nodiscard]] ChainDraws& draws() { return draws_; }
  [[nodiscard]] const ChainDraws& draws() const { return draws_; }

  /// All but the draws.
  void archive(Archive& archive, ChainState& state);

 private:
  bool temper(ChainState& state, bool warming);
  void observe_warmup(const Replica& cold);
  void end_step(const Replica& cold, std::uint64_t steps);
  void keep_draw(const Replica& cold);

  const Model* model_;
  std::uint64_t seed_;
  bool overrelaxes_;
  Schedule schedule_;
  Tempering tempering_;
  OverrelaxationTuner overrelaxation_;
  std::vector<double> recent_sigmas_;  ///< Under the flexible model, the σ that would reach as far.
  std::vector<double> warmup_trace_;
  std::int64_t proposed_ = 0;
  std::int64_t accepted_ = 0;
  ChainDraws draws_;
};

}  // namespace compclust
