#include "model/joint_offsets.hpp"

#include <Eigen/Cholesky>

#include <cmath>
#include <vector>

namespace compclust {
namespace {

using Matrix = Eigen::MatrixXd;

/// With more, the matrix costs more than it saves.
constexpr std::size_t most_joint_offsets = 64;
/// In the score's units. Beyond it the sums in fixed point would be too coarse for an exact draw.
constexpr double widest_offset_variance = 1e4;
constexpr double clear_deviations = 4;

}  // namespace

bool overrelax_offsets(const Scatter& scatter, const OffsetPrior& prior, double power, double strength,
                       Random& random, Scatter::Terms& terms) {
  if (terms.offsets.size() > most_joint_offsets) return false;
  const Scatter::OffsetScore score = scatter.offset_score(terms);
  const auto types = static_cast<Eigen::Index>(terms.offsets.size());
  std::vector<Eigen::Index> moving;
  for (Eigen::Index type = 0; type < types; ++type) {
    if (type != prior.first_type) moving.push_back(type);
  }
  // A row for each type that moves, and a column for each axis.
  Matrix present(types - 1, 2);
  Matrix slopes(types - 1, 2);
  Eigen::VectorXd units(types - 1);
  for (Eigen::Index row = 0; row < types - 1; ++row) {
    const auto type = static_cast<std::size_t>(moving[row]);
    present.row(row) << terms.offsets[type].x, terms.offsets[type].y;
    slopes.row(row) << score.slopes[type].x, score.slopes[type].y;
    units[row] = std::sqrt(terms.variances[type]);
  }
  const Eigen::LLT<Matrix> precision(power *
                                     Matrix::Map(score.information.data(), types, types)(moving, moving));
  if (precision.info() != Eigen::Success) return false;
  const Matrix covariance = precision.solve(Matrix::Identity(types - 1, types - 1));
  if (!(covariance.diagonal().array() < widest_offset_variance).all()) return false;
  const Matrix to_mean = units.asDiagonal() * covariance * (power * slopes);
  const Eigen::ArrayXd margins = clear_deviations * units.array() * covariance.diagonal().array().sqrt();
  if (!((present + to_mean).array().abs().colwise() + margins < prior.most).all()) return false;

  Matrix noise = Matrix::Zero(types - 1, 2);
  for (double& each : noise.leftCols(scatter.axes()).reshaped())
    each = std::sqrt(1 - strength * strength) * random.normal();
  const Matrix proposed =
      present + (1 + strength) * to_mean + units.asDiagonal() * precision.matrixU().solve(noise);
  if (!(proposed.array().abs() < prior.most).all()) return true;
  for (Eigen::Index row = 0; row < types - 1; ++row)
    terms.offsets[static_cast<std::size_t>(moving[row])] = {proposed(row, 0), proposed(row, 1)};
  return true;
}

}  // namespace compclust
