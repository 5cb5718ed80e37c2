#include "model/random.hpp"

#include <Random123/philox.h>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

#include <cmath>

namespace compclust {

Random::Random(const StreamKey& key) {
  const r123::Philox4x64::ctr_type counter{
      {key.sweep, key.block, (std::uint64_t{key.chain} << 32) | key.replica, 0}};
  const auto bits = r123::Philox4x64{}(counter, {{key.seed, static_cast<std::uint64_t>(key.purpose)}});
  state_ = {bits[0], bits[1], bits[2], bits[3]};
}

double Random::normal() { return boost::random::normal_distribution<double>{}(*this); }

double Random::exponential() { return boost::random::exponential_distribution<double>{}(*this); }

// Marsaglia and Tsang (2000), kept in logarithms, which Boost's gamma distribution cannot offer.
double Random::log_gamma(double shape) {
  if (shape < 1) {
    const double larger = log_gamma(shape + 1);
    return larger + std::log(uniform()) / shape;
  }
  const double centre = shape - 1.0 / 3;
  const double step = 1 / std::sqrt(9 * centre);
  while (true) {
    const double z = normal();
    const double root = 1 + step * z;
    if (root <= 0) continue;
    const double cube = root * root * root;
    const double u = uniform();
    if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + centre * (1 - cube + std::log(cube))) {
      return std::log(centre * cube);
    }
  }
}

std::uint64_t Random::poisson(double mean) {
  return mean > 0 ? boost::random::poisson_distribution<std::int64_t>{mean}(*this) : 0;
}

}  // namespace compclust
