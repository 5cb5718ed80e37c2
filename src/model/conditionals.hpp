#pragma once

#include <algorithm>
#include <vector>

#include "model/gamma_draws.hpp"
#include "model/model.hpp"

// The parameters' conditional distributions given a partition, when e^-λ Π f(C) is raised to `power`.

namespace compclust {

/// Of 1/σ².
TruncatedGamma precision_conditional(const Priors& priors, const Statistics& statistics, double power);
TruncatedGamma lambda_conditional(const Priors& priors, const Statistics& statistics, double power);
/// The Dirichlet parameter for clusters of size `at` + 1.
double p_conditional(const Priors& priors, const Statistics& statistics, double power, std::size_t at);

/// How strongly each parameter is over-relaxed, from 0 (an independent draw) to below 1.
struct Overrelaxation {
  double sigma = 0;
  double lambda = 0;
  double p = 0;  ///< And the marks.

  /// For the flexible model's spreads and offsets. p tells how uncertain the partition is, but some types may
  /// be certain; up to this cap, their distance from the mean still changes within a few draws.
  [[nodiscard]] double scatter() const { return std::min(p, 0.8); }
};

/// Sizes below `least_size` keep their ratios to each other.
void draw_p(const Priors& priors, const Statistics& statistics, double power, double strength, Random& random,
            std::vector<double>& log_p, std::size_t least_size = 1);
/// Within each size, Dirichlet(1 + β N_S).
void draw_marks(const Statistics& statistics, double power, double strength, Random& random,
                std::vector<double>& log_marks);
/// Those of λ, p and the paper's σ that are not fixed.
void draw_paper_parameters(const Model& model, const Statistics& statistics, double power,
                           const Overrelaxation& overrelaxation, Random& random, Parameters& parameters);

/// Redraws every parameter that is not fixed, but for those that draw_scatter() draws in the flexible model.
void draw_parameters(const Model& model, const Statistics& statistics, double power,
                     const Overrelaxation& overrelaxation, Random& random, Parameters& parameters);

}  // namespace compclust
