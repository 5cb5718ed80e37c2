#include "model/joint_spreads.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace compclust {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// The most that the variances of the logarithms may add up to, for a conditional that is nearly normal.
constexpr double widest_conditional = 0.03;
constexpr int most_steps = 6;

/// A normal approximation to the conditional of the variances' logarithms.
struct Peak {
  Vector mean;
  Eigen::LLT<Matrix> precision;
};

bool holds(const VariancePrior& prior, const Vector& logs) {
  return (logs.array() > std::log(prior.low) && logs.array() < std::log(prior.high)).all();
}

void set_variances(const Vector& logs, Scatter::Terms& terms) {
  for (std::size_t type = 0; type < terms.variances.size(); ++type)
    terms.variances[type] = std::exp(logs[std::min(static_cast<Eigen::Index>(type), logs.size() - 1)]);
}

/// Starts from the top of the prior. Fisher's scoring gives an estimate by moments from any start, and
/// Newton's method goes on from there, since data that the model fits badly have another curvature than it
/// expects.
std::optional<Peak> find_peak(const Scatter& scatter, const VariancePrior& prior, double power,
                              Scatter::Terms terms) {
  const auto types = static_cast<Eigen::Index>(terms.variances.size());
  const Eigen::Index count = prior.is_shared ? 1 : types;
  Peak peak{Vector::Constant(count, std::log(prior.high)), {}};
  bool is_near = false;
  for (int steps = 0; steps < most_steps; ++steps) {
    set_variances(peak.mean, terms);
    const Scatter::Score score = scatter.score(terms);
    const std::vector<double>& entries = is_near ? score.observed_information : score.expected_information;
    Matrix information = power * Matrix::Map(entries.data(), types, types);
    Vector slopes = power * Vector::Map(score.slopes.data(), types);
    if (prior.is_shared) {
      information = Matrix::Constant(1, 1, information.sum());
      slopes = Vector::Constant(1, slopes.sum());
    }
    if (peak.precision.compute(information).info() != Eigen::Success) return {};
    const Matrix covariance = peak.precision.solve(Matrix::Identity(count, count));
    if (!(covariance.trace() < widest_conditional)) return {};
    const Vector step = covariance * slopes;
    peak.mean.array() += step.array().log1p();
    if (!holds(prior, peak.mean)) return {};
    // After a step of about a deviation, the next would be far shorter.
    if (is_near && step.dot(slopes) < static_cast<double>(count)) return peak;
    is_near = step.lpNorm<Eigen::Infinity>() < 0.2;
  }
  return {};
}

}  // namespace

// Adler's (1981) over-relaxation of a Student's t about the peak, with a Metropolis-Hastings step for the
// difference. The heavy tails let a chain return from far out.
bool overrelax_variances(const Scatter& scatter, const VariancePrior& prior, double power, double strength,
                         Random& random, Scatter::Terms& terms) {
  const std::optional<Peak> peak = find_peak(scatter, prior, power, terms);
  if (!peak) return false;
  const Eigen::Index count = peak->mean.size();
  const auto freedom = static_cast<double>(40 + 4 * count);
  const double shape = (freedom + static_cast<double>(count)) / 2;
  const auto squared_deviations = [&](const Vector& logs) {
    return (peak->precision.matrixU() * (logs - peak->mean)).squaredNorm();
  };
  const auto log_excess = [&](const Vector& logs, const Scatter::Terms& at) {
    return scatter.log_likelihood(at, power) + logs.sum() / 2 +
           shape * std::log(freedom + squared_deviations(logs));
  };

  const Vector present = Vector::Map(terms.variances.data(), count).array().log();
  const double scale = (freedom + squared_deviations(present)) / 2 / std::exp(random.log_gamma(shape));
  Vector noise(count);
  for (double& each : noise) each = std::sqrt(scale * (1 - strength * strength)) * random.normal();
  const Vector proposed =
      peak->mean - strength * (present - peak->mean) + peak->precision.matrixU().solve(noise);
  if (!holds(prior, proposed)) return true;
  Scatter::Terms moved = terms;
  set_variances(proposed, moved);
  // Each is collective, so their order is fixed.
  const double before = log_excess(present, terms);
  if (std::log(random.uniform()) < log_excess(proposed, moved) - before) terms = std::move(moved);
  return true;
}

}  // namespace compclust
