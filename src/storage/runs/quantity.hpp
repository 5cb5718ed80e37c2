#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "analysis/convergence.hpp"
#include "model/parameters.hpp"
#include "model/type_set.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// A number that every draw has, under the name that results give it.
struct Quantity {
  std::string name;
  std::function<double(const ChainDraws& chain, std::size_t draw)> value;

  [[nodiscard]] Chains in(std::span<const ChainDraws> chains) const;
  /// The first draws of every chain, as many as the shortest has.
  [[nodiscard]] Chains in_equal_chains(std::span<const ChainDraws> chains) const;
};

namespace quantity {

Quantity sigma();
Quantity lambda();
Quantity n_clusters();
Quantity p(std::size_t size);
/// The points in clusters of this size.
Quantity y(std::size_t size);
/// The points that are not alone, and the clusters that hold them.
Quantity clustered_points();
Quantity proper_clusters();
Quantity log_posterior();
Quantity acceptance_rate();
Quantity reference_distance();

/// N[a+b]: under learnt marks, the clusters with exactly these types.
Quantity set_count(TypeSet set, const std::vector<std::string>& types);

/// sigma, lambda, n_clusters, and then p and Y for these sizes, or else for all.
std::vector<Quantity> paper_parameters(const RunHeader& run, std::span<const std::size_t> sizes = {});
/// The other parameters that the model has: spreads by type, those of z, and offsets.
std::vector<Quantity> scatter_parameters(const RunHeader& run);
/// Of every set, the smallest first; none unless the marks are learnt.
std::vector<Quantity> set_counts(const RunHeader& run);
/// All three.
std::vector<Quantity> parameters(const RunHeader& run);

}  // namespace quantity

/// Their posterior means, but root mean squares for the spreads by type: links may fix only the sum of two
/// types' squares, which plain means would fall short of. There must be a draw.
Parameters mean_parameters(const RunHeader& run, std::span<const ChainDraws> chains);

/// All but the links.
ConvergenceEvidence convergence_evidence(const RunHeader& run, std::span<const ChainDraws> chains);

}  // namespace compclust
