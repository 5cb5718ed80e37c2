#include "report/runs/lone_points.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "report/runs/clusters.hpp"
#include "report/runs/links.hpp"

namespace compclust {
namespace {

/// What the tallies say of one point's company.
struct Company {
  double in_pairs = 0;
  double in_larger = 0;        ///< As far as those clusters were counted.
  double mates_in_larger = 0;  ///< The mean number that the counted ones give it.
  double mates = 0;            ///< The mean number in all, which is exact.
};

/// A point's links add up to its mean number of mates. What pairs do not explain of that is due to larger
/// clusters, whose mean size is taken from those that were counted. This is exact unless a tally overflowed,
/// and always for up to three types.
std::vector<double> estimate_from_tallies(const RunSet& runs) {
  std::vector<Company> companies(runs.pattern().point_count);
  for_each_link(runs, [&](const LinkProbability& link) {
    companies[link.a].mates += link.probability;
    companies[link.b].mates += link.probability;
  });
  for_each_cluster(runs, [&](std::span<const PointNumber> members, double probability, double /*high*/) {
    for (const PointNumber member : members) {
      Company& company = companies[member];
      (members.size() == 2 ? company.in_pairs : company.in_larger) += probability;
      if (members.size() > 2)
        company.mates_in_larger += probability * static_cast<double>(members.size() - 1);
    }
  });
  const auto draws = static_cast<double>(runs.total_draws());
  std::vector<double> estimates;
  estimates.reserve(companies.size());
  for (const Company& company : companies) {
    const double mates_in_one = company.in_larger > 0 ? company.mates_in_larger / company.in_larger : 2;
    const double alone = 1 - company.in_pairs - (company.mates - company.in_pairs) / mates_in_one;
    estimates.push_back(std::round(std::clamp(alone, 0.0, 1.0) * draws) / draws);
  }
  return estimates;
}

}  // namespace

LoneProbabilities::LoneProbabilities(const RunSet& runs) : runs_(&runs) {
  const auto lacks_counts = [](const RunReader& file) { return file.alone(0).empty(); };
  if (runs.total_draws() > 0 && std::ranges::any_of(runs.files(), lacks_counts))
    estimates_ = estimate_from_tallies(runs);
}

std::vector<double> LoneProbabilities::of_piece(std::size_t piece) const {
  const std::size_t first = piece * piece_points;
  const std::size_t count = std::min<std::size_t>(piece_points, runs_->pattern().point_count - first);
  if (!estimates_.empty()) return {estimates_.data() + first, estimates_.data() + first + count};
  std::vector<double> shares(count);
  for (const RunReader& file : runs_->files()) {
    const std::vector<std::uint32_t> draws = file.alone(piece);
    for (std::size_t row = 0; row < draws.size(); ++row) shares[row] += draws[row];
  }
  const auto draws = static_cast<double>(runs_->total_draws());
  for (double& share : shares) share = draws > 0 ? share / draws : undefined;
  return shares;
}

}  // namespace compclust
