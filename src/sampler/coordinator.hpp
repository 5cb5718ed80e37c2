#pragma once

#include <cstdint>
#include <vector>

#include "io/run_record.hpp"
#include "model/model.hpp"
#include "sampler/orders.hpp"
#include "sampler/overrelaxation_tuner.hpp"
#include "sampler/schedule.hpp"
#include "sampler/tempering/tempering.hpp"

namespace compclust {

/// The part of one chain that needs no point: it draws σ, λ and p, decides swaps, tunes, and keeps the draws.
class Coordinator {
 public:
  Coordinator(const Model& model, const RunSettings& settings);

  /// Turns the orders of a finished sweep, with their new statistics, into those of the next. `steps` were
  /// complete before it.
  void advance(Orders& orders, std::uint64_t steps);
  void count_moves(std::int64_t proposed, std::int64_t accepted);
  /// Gives each replica the power of its rung.
  void set_powers(Orders& orders) const;

  /// An upper quantile of σ over the latter half of the sweeps since the last call; 0 if there were none.
  double take_high_sigma();

  [[nodiscard]] const Tempering& tempering() const { return tempering_; }
  [[nodiscard]] ChainDraws& draws() { return draws_; }
  [[nodiscard]] const ChainDraws& draws() const { return draws_; }

  /// All but the draws.
  void archive(Archive& archive, Orders& orders);

 private:
  bool temper(Orders& orders, bool warming);
  void observe_warmup(const Replica& cold);
  void end_step(const Replica& cold, std::uint64_t steps);
  void keep_draw(const Replica& cold);

  const Model* model_;
  std::uint64_t seed_;
  bool overrelaxes_;
  Schedule schedule_;
  Tempering tempering_;
  OverrelaxationTuner overrelaxation_;
  std::vector<double> recent_sigmas_;
  std::int64_t proposed_ = 0;
  std::int64_t accepted_ = 0;
  ChainDraws draws_;
};

}  // namespace compclust
