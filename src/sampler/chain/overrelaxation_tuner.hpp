#pragma once

#include <array>

#include "model/conditionals.hpp"
#include "storage/runs/archive.hpp"

namespace compclust {

/// Learns in warm-up how strongly to over-relax each parameter. If its conditional mean varies v times as
/// much as the parameter does about that mean, strength v would make successive draws uncorrelated.
class OverrelaxationTuner {
 public:
  [[nodiscard]] const Overrelaxation& strengths() const { return strengths_; }

  void observe(const Priors& priors, const Statistics& statistics);
  /// Sets the strengths from what was observed, and forgets it.
  void tune();
  void archive(Archive& archive);

 private:
  /// Of the logarithm of a parameter.
  struct Conditionals {
    double count = 0;
    double mean = 0;
    double squares = 0;
    double variances = 0;

    void add(double conditional_mean, double conditional_variance);
    [[nodiscard]] double strength() const;
  };

  Overrelaxation strengths_;
  std::array<Conditionals, 3> observed_{};  ///< For σ, λ and p_1.
};

}  // namespace compclust
