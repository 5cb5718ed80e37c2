#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compclust/analysis/link.hpp"
#include "compclust/analysis/parameter_summary.hpp"
#include "compclust/model/model_options.hpp"
#include "compclust/sampler/sampler_options.hpp"
#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"

namespace compclust {

struct FitOptions {
  std::optional<Window> window;  ///< Unset: the points' bounding box.
  std::string density = "kde";   ///< Or "uniform".
  std::string bandwidth;         ///< "balanced", "diggle", "likelihood", a number, or empty.
  ModelOptions model;
  SamplerOptions sampler;
  RunFileOptions run_file;
  std::optional<std::pair<double, double>> z_range{};  ///< Unset: that of the points.
};

/// One quantity's posterior.
struct Estimate {
  std::vector<std::vector<double>> draws;  ///< By chain.
  ParameterSummary summary;
};

struct FitResult {
  bool finished = false;   ///< False when max_time came first.
  bool converged = false;  ///< R-hat, ESS and D meet their thresholds, and no chain is stuck.
  double r_max = 0;
  Estimate sigma;
  Estimate lambda;
  Estimate n_clusters;
  std::vector<Estimate> p;  ///< By cluster size minus one.
  std::vector<LinkProbability> links;
  std::vector<std::string> notes;  ///< What was assumed or went amiss, in plain sentences.
  /// Every parameter by its name in `compclust summary --json`, such as "offset_x[b]" or "N[a+b]".
  std::map<std::string, Estimate> parameters;
};

/// Samples the posterior of a pattern held in memory. Prints nothing; throws InputError for bad input.
/// Under MPI every rank calls it with the same options. Only the first rank's pattern is read, and only its
/// result has draws and links.
FitResult fit(const Pattern& pattern, const FitOptions& options = {});

}  // namespace compclust
