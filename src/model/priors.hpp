#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compclust/model/model_options.hpp"

namespace compclust {

/// The model with every default filled in. Vectors are indexed by cluster size minus one.
struct Priors {
  std::optional<double> fixed_sigma;
  std::optional<double> fixed_lambda;
  std::vector<double> fixed_p;  ///< Empty when p is inferred.
  double sigma_min = 0;
  double sigma_max = 1;
  GammaPrior lambda;
  std::vector<double> alpha;
  Marks marks = Marks::uniform;
  PartitionPrior partition = PartitionPrior::poisson;
  Spread spread = Spread::shared;
  Offsets offsets = Offsets::none;
  double offset_max = 0;  ///< 0 without offsets, as are σ_z's bounds without z.
  std::optional<double> fixed_sigma_z{};
  double sigma_z_min = 0;
  double sigma_z_max = 0;

  bool operator==(const Priors&) const = default;
};

struct PriorField {
  const char* stored;  ///< Its name in the run file.
  const char* option;  ///< On the command line; with underscores, its name in `summary --json`.
  int format = 1;      ///< The first version of the run file that has it.
};

/// The one list of the priors, from which messages, the run file, comparisons and the summary follow.
void for_each_prior(auto visit) {
  visit(PriorField{"fixed_sigma", "sigma"}, &Priors::fixed_sigma);
  visit(PriorField{"fixed_lambda", "lambda"}, &Priors::fixed_lambda);
  visit(PriorField{"fixed_p", "p"}, &Priors::fixed_p);
  visit(PriorField{"sigma_min", "sigma-min"}, &Priors::sigma_min);
  visit(PriorField{"sigma_max", "sigma-max"}, &Priors::sigma_max);
  visit(PriorField{"lambda", "lambda-prior"}, &Priors::lambda);
  visit(PriorField{"p_prior", "p-prior"}, &Priors::alpha);
  visit(PriorField{"marks", "marks"}, &Priors::marks);
  visit(PriorField{"partition_prior", "partition-prior"}, &Priors::partition);
  visit(PriorField{"spread", "spread", 2}, &Priors::spread);
  visit(PriorField{"offsets", "offsets", 2}, &Priors::offsets);
  visit(PriorField{"offset_max", "offset-max", 2}, &Priors::offset_max);
  visit(PriorField{"fixed_sigma_z", "sigma-z", 2}, &Priors::fixed_sigma_z);
  visit(PriorField{"sigma_z_min", "sigma-z-min", 2}, &Priors::sigma_z_min);
  visit(PriorField{"sigma_z_max", "sigma-z-max", 2}, &Priors::sigma_z_max);
}

/// The words for the values of a choice, in order.
using Spellings = std::vector<std::string_view>;
inline Spellings spellings(Marks) { return {"uniform", "empirical", "learnt"}; }
inline Spellings spellings(Spread) { return {"shared", "by-type"}; }
inline Spellings spellings(Offsets) { return {"none", "learnt"}; }
inline Spellings spellings(PartitionPrior) { return {"poisson", "dirichlet-multinomial"}; }

template <class Value>
concept Choice = std::is_enum_v<Value>;

std::string spelling(Choice auto value) {
  return std::string(spellings(value)[static_cast<std::size_t>(value)]);
}

}  // namespace compclust
