#include "analysis/distributions.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <numbers>

namespace compclust {
namespace {

namespace policies = boost::math::policies;
using InDoubles =
    policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>,
                     policies::evaluation_error<policies::ignore_error>>;

}  // namespace

double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, InDoubles());
}

double gamma_below(double shape, double x) { return boost::math::gamma_p(shape, x, InDoubles()); }

double poisson_at_least(double count, double mean) { return count <= 0 ? 1 : gamma_below(count, mean); }

}  // namespace compclust
