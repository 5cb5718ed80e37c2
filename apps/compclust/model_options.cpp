#include <limits>

#include "compclust/error.hpp"
#include "option_group.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

std::optional<double> radius_in(const std::string& text) {
  if (text == "auto") return std::nullopt;
  return text == "none" ? std::numeric_limits<double>::infinity()
                        : number_in("--r-max (auto, none or a distance)", text);
}

}  // namespace

void add_model_options(CLI::App& command, ModelOptions& options) {
  const OptionGroup add(command, "Model");
  add.number("--sigma", "V", "Hold sigma, the mean distance within a pair, at V", options.sigma);
  add.number("--lambda", "V", "Hold lambda, the expected number of clusters, at V", options.lambda);
  add.numbers("--p", "P1,..,Pk", "Hold the probabilities of the cluster sizes",
              [&](std::vector<double> p) { options.p = std::move(p); });
  add.number("--sigma-min", "V",
             "Bottom of sigma's uniform prior; default: 0, or the resolution if points coincide",
             options.sigma_min);
  add.number("--sigma-max", "V", "Top of that prior; default: five mean spacings", options.sigma_max);
  add.numbers("--lambda-prior", "SHAPE,SCALE", "Gamma prior on lambda; default: 1 and the number of points",
              [&](const std::vector<double>& values) {
                if (values.size() != 2)
                  throw InputError("--lambda-prior takes a shape and a scale, as in 300,1");
                options.lambda_prior = GammaPrior{values[0], values[1]};
              });
  add.numbers("--p-prior", "A|A1,..,Ak", "Dirichlet prior on p; default: 1/k",
              [&](std::vector<double> alpha) { options.p_prior = std::move(alpha); });
  add.choice("--marks", "Types in a cluster: all alike (default), or by their frequency", options.marks);
  add.choice("--partition-prior", "Default: poisson", options.partition_prior);
  add.word("--r-max", "auto|none|R", "No cluster holds two points this far apart; default: auto",
           [&](const std::string& text) { options.r_max = radius_in(text); });
}

}  // namespace compclust::cli
