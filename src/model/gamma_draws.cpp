#include "model/gamma_draws.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace compclust {

namespace {

constexpr double smallest_normal_shape = 3;

/// One side of an envelope over a concave log density: flat for `width`, then falling with `slope`.
struct EnvelopeSide {
  double width = 0;
  double drop = 0;
  double slope = 0;  ///< Zero when the flat part reaches the bound.

  [[nodiscard]] double mass() const { return width + (slope > 0 ? std::exp(-drop) / slope : 0); }
};

template <class Fall>
EnvelopeSide envelope_side(Fall fall, double room, double first_step) {
  double width = first_step;
  while (width < room && fall(width) < 1) width *= 2;
  if (width >= room) return {room};
  return {width, fall(width), fall(width) / width};
}

/// Rejection sampling of t = log x, whose density exp(shape t - rate e^t) is log-concave for every shape.
double log_draw_by_envelope(const TruncatedGamma& gamma, Random& random) {
  const double free_mode = gamma.shape <= 0 ? gamma.log_low : std::log(gamma.shape) - std::log(gamma.rate);
  const double mode = std::clamp(free_mode, gamma.log_low, gamma.log_high);
  const double scaled_rate = gamma.rate * std::exp(mode);
  const auto fall = [&](double step) {
    return (scaled_rate > 0 ? scaled_rate * std::expm1(step) : 0) - gamma.shape * step;
  };
  const double first_step = 0.5 / (1 + std::sqrt(scaled_rate) + std::abs(gamma.shape - scaled_rate));
  const EnvelopeSide above = envelope_side(fall, gamma.log_high - mode, first_step);
  const EnvelopeSide below =
      envelope_side([&](double step) { return fall(-step); }, mode - gamma.log_low, first_step);
  while (true) {
    const bool upwards = random.uniform() * (above.mass() + below.mass()) < above.mass();
    const EnvelopeSide& side = upwards ? above : below;
    double distance = random.uniform() * side.mass();
    double envelope_fall = 0;
    if (distance > side.width) {
      distance = side.width - std::log(random.uniform()) / side.slope;
      envelope_fall = distance * side.slope;
    }
    const double step = upwards ? distance : -distance;
    const bool inside = mode + step >= gamma.log_low && mode + step <= gamma.log_high;
    if (inside && std::log(random.uniform()) < envelope_fall - fall(step)) return mode + step;
  }
}

}  // namespace

TruncatedGamma whole_gamma(double shape, double rate) {
  return {shape, rate, -std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
}

double TruncatedGamma::log_draw(Random& random) const {
  if (shape > 0 && rate > 0) {
    const double draw = random.log_gamma(shape) - std::log(rate);
    if (draw >= log_low && draw <= log_high) return draw;
  }
  return log_draw_by_envelope(*this, random);
}

// Adler's (1981) over-relaxation of the cube root, which is nearly normal (Wilson and Hilferty, 1931),
// with a Metropolis-Hastings step for the difference.
double TruncatedGamma::log_overrelaxed_draw(double log_present, double strength, Random& random) const {
  if (strength <= 0 || shape < smallest_normal_shape || rate <= 0) return log_draw(random);
  const double log_mode = std::log((shape - 1.0 / 3) / rate);
  const double sd = 1 / std::sqrt(9 * shape - 3);
  // Near a bound most reflections would land outside it.
  if (log_mode - 6 * sd < log_low || log_mode + 6 * sd > log_high) return log_draw(random);

  const double present = std::exp((log_present - log_mode) / 3);
  const double proposed =
      1 - strength * (present - 1) + std::sqrt(1 - strength * strength) * sd * random.normal();
  const auto log_excess = [&](double root) {
    return (3 * shape - 1) * (std::log(root) - (root * root * root - 1) / 3) +
           (root - 1) * (root - 1) / (2 * sd * sd);
  };
  // One draw in 64 is independent, so a value far out in the tail, whose reflections all fail, returns.
  if (random.below(64) == 0) return log_draw(random);
  if (proposed <= 0) return log_present;
  const double log_proposed = log_mode + 3 * std::log(proposed);
  const bool accepted = log_proposed >= log_low && log_proposed <= log_high &&
                        std::log(random.uniform()) < log_excess(proposed) - log_excess(present);
  return accepted ? log_proposed : log_present;
}

}  // namespace compclust
