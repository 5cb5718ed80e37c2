#include "moves/tuned/lender.hpp"

namespace compclust {

double log_rest_given_centre(const ClusterFactor& factor, std::size_t size) {
  const Model& model = factor.model();
  // Under the paper's model, the centre's density has the size as a factor.
  if (!model.is_flexible()) return std::log(size);
  // The marks, and the narrowing of the centre, which tempering does not quite cancel.
  double log_marks = 0;
  for (std::size_t taken = 0; taken < size && model.priors().marks == Marks::learnt; ++taken)
    log_marks += std::log(static_cast<double>(model.types() * (taken + 1)) /
                          static_cast<double>(model.types() - taken));
  return factor.power() * log_marks + (1 - factor.power()) * model.axes() / 2 * std::log(size);
}

}  // namespace compclust
