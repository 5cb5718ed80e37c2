#pragma once

#include <cstddef>
#include <vector>

#include "storage/runs/archive.hpp"

namespace compclust {

/// The powers of one chain's temperatures, from rung 0 at power 1 downwards, tuned in warm-up.
class Ladder {
 public:
  Ladder(std::size_t rungs, double hottest);

  [[nodiscard]] std::size_t rungs() const { return powers_.size(); }
  [[nodiscard]] const std::vector<double>& powers() const { return powers_; }
  /// Minus the logarithm of a rung's normalising constant, which makes simulated tempering visit all alike.
  [[nodiscard]] double log_weight(std::size_t rung) const { return log_weights_[rung]; }

  void observe(std::size_t rung, double log_likelihood);
  /// Moves the rungs to equal rejection rates (Syed et al., 2022), and forgets what was observed. Where there
  /// are too few to reach the hottest power with swaps that still succeed, the ladder ends short of it.
  void space_rungs();
  /// By Bennett's (1976) acceptance ratio, from what was observed since the rungs last moved.
  void estimate_weights();

  void archive(Archive& archive);

 private:
  [[nodiscard]] bool has_seen_every_rung() const;
  [[nodiscard]] double gap_below(std::size_t rung) const;

  double hottest_;
  std::vector<double> powers_;
  std::vector<double> log_weights_;
  std::vector<std::vector<double>> observed_;
};

}  // namespace compclust
