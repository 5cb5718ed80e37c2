#include "analysis/gelman_rubin.hpp"

#include <Eigen/Eigenvalues>

#include <cmath>
#include <limits>

#include "compclust/analysis/parameter_summary.hpp"

namespace compclust {
namespace {

struct Scatter {
  Eigen::MatrixXd within;   ///< The chains' mean covariance.
  Eigen::MatrixXd between;  ///< The covariance of their means.
};

Scatter scatter_of(const std::vector<std::span<const std::uint32_t>>& chains, Eigen::Index columns) {
  using Counts = Eigen::Map<const Eigen::Matrix<std::uint32_t, Eigen::Dynamic, Eigen::Dynamic>>;
  const auto count = static_cast<Eigen::Index>(chains.size());
  const Eigen::Index draws = static_cast<Eigen::Index>(chains.front().size()) / columns;
  Eigen::MatrixXd within = Eigen::MatrixXd::Zero(columns, columns);
  Eigen::MatrixXd means(columns, count);
  for (Eigen::Index chain = 0; chain < count; ++chain) {
    Eigen::MatrixXd values = Counts(chains[chain].data(), columns, draws).cast<double>();
    means.col(chain) = values.rowwise().mean();
    values.colwise() -= means.col(chain);
    within += values * values.transpose();
  }
  const Eigen::VectorXd grand_mean = means.rowwise().mean();
  means.colwise() -= grand_mean;
  const Eigen::MatrixXd between = means * means.transpose();
  return {within / static_cast<double>(count * (draws - 1)), between / static_cast<double>(count - 1)};
}

}  // namespace

double multivariate_gelman_rubin(const std::vector<std::span<const std::uint32_t>>& chains,
                                 std::size_t columns) {
  if (chains.size() < 2 || chains.front().size() < 2 * columns) return undefined;
  constexpr double negligible = 1e-11;
  const Scatter scatter = scatter_of(chains, static_cast<Eigen::Index>(columns));

  // Whitening by the total, not by the within-chain part, copes with directions in which no chain moves.
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> total(scatter.within + scatter.between);
  const Eigen::VectorXd& variances = total.eigenvalues();
  const Eigen::Index rank = (variances.array() > negligible * variances.maxCoeff()).count();
  if (rank == 0) return undefined;
  Eigen::MatrixXd whiten = total.eigenvectors().rightCols(rank);
  for (Eigen::Index i = 0; i < rank; ++i) whiten.col(i) /= std::sqrt(variances.tail(rank)[i]);
  const Eigen::MatrixXd whitened = whiten.transpose() * scatter.between * whiten;
  const double share_between =
      Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(whitened).eigenvalues().maxCoeff();
  if (share_between > 1 - negligible) return std::numeric_limits<double>::infinity();

  const std::size_t draws = chains.front().size() / columns;
  return std::sqrt(1 - 1 / static_cast<double>(draws) +
                   (1 + 1 / static_cast<double>(rank)) * share_between / (1 - share_between));
}

}  // namespace compclust
