#include <fmt/format.h>

#include <limits>

#include "compclust/error.hpp"
#include "model/type_set.hpp"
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

ModelOptions ModelArguments::options_for(PatternInfo& pattern) const {
  const ModelOptions usual = is_flexible ? flexible_model(pattern.types.size()) : ModelOptions();
  ModelOptions chosen = options;
  chosen.marks = marks.value_or(usual.marks);
  chosen.spread = spread.value_or(usual.spread);
  chosen.offsets = offsets.value_or(usual.offsets);
  if (!marks && usual.marks == Marks::empirical) {
    pattern.notes.push_back(
        fmt::format("With over {} types the sets of types are too many to learn, so --model flexible takes "
                    "--marks empirical.",
                    most_learnt_types));
  }
  if (chosen.p.empty() && chosen.p_prior.empty() && !usual.p_prior.empty()) {
    chosen.p_prior = usual.p_prior;
    pattern.notes.push_back(fmt::format(
        "With {} types --model flexible takes --p-prior {}, which lets clusters of every size occur.",
        pattern.types.size(), usual.p_prior.front()));
  }
  return chosen;
}

void add_model_options(CLI::App& command, ModelArguments& arguments) {
  ModelOptions& options = arguments.options;
  const OptionGroup add(command, "Model");
  add.one_of("--model", "The paper's (default), or --marks learnt --spread by-type --offsets learnt",
             {"paper", "flexible"}, [&](std::size_t at) { arguments.is_flexible = at == 1; });
  add.choice("--marks", "Sets of types in clusters: all alike, by the types' numbers, or learnt",
             arguments.marks);
  add.choice("--spread", "One sigma for all types, or one for each", arguments.spread);
  add.choice("--offsets", "Whether types may be out of register with the first", arguments.offsets);
  add.number("--offset-max", "V", "Bound of an offset on each axis; default: --sigma-max",
             options.offset_max);
  add.number("--sigma", "V", "Hold sigma, the mean distance within a pair, at V", options.sigma);
  add.number("--lambda", "V", "Hold lambda, the expected number of clusters, at V", options.lambda);
  add.numbers("--p", "P1,..,Pk", "Hold the probabilities of the cluster sizes",
              [&](std::vector<double> p) { options.p = std::move(p); });
  add.number("--sigma-min", "V",
             "Bottom of sigma's uniform prior; default: 0, or the resolution if points coincide",
             options.sigma_min);
  add.number("--sigma-max", "V", "Top of that prior; default: five mean spacings", options.sigma_max);
  add.number("--sigma-z", "V", "Hold sigma_z, the same along z, at V", options.sigma_z);
  add.number("--sigma-z-min", "V", "Bottom of its prior; default: as for sigma", options.sigma_z_min);
  add.number("--sigma-z-max", "V", "Top of its prior; default: the range of z", options.sigma_z_max);
  add.numbers("--lambda-prior", "SHAPE,SCALE", "Gamma prior on lambda; default: 1 and the number of points",
              [&](const std::vector<double>& values) {
                if (values.size() != 2)
                  throw InputError("--lambda-prior takes a shape and a scale, as in 300,1");
                options.lambda_prior = GammaPrior{values[0], values[1]};
              });
  add.numbers("--p-prior", "A|A1,..,Ak", "Dirichlet prior on p; default: 1/k",
              [&](std::vector<double> alpha) { options.p_prior = std::move(alpha); });

  add.choice("--partition-prior", "Default: poisson", options.partition_prior);
  add.word("--r-max", "auto|none|R", "No cluster holds two points this far apart; default: auto",
           [&](const std::string& text) { options.r_max = radius_in(text); });
}

}  // namespace compclust::cli
