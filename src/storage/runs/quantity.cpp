#include "storage/runs/quantity.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "model/model.hpp"

namespace compclust {

Chains Quantity::in(std::span<const ChainDraws> chains) const {
  Chains all;
  for (const ChainDraws& chain : chains) {
    std::vector<double>& values = all.emplace_back(chain.size());
    for (std::size_t draw = 0; draw < values.size(); ++draw) values[draw] = value(chain, draw);
  }
  return all;
}

Chains Quantity::in_equal_chains(std::span<const ChainDraws> chains) const {
  Chains all = in(chains);
  for (std::vector<double>& chain : all)
    chain.resize(std::ranges::min_element(chains, {}, &ChainDraws::size)->size());
  return all;
}

namespace quantity {
namespace {

/// A column of the series that `table` takes from a chain.
Quantity stored(std::string name, auto table, std::size_t column = 0) {
  return {std::move(name), [table, column](const ChainDraws& chain, std::size_t draw) {
            const auto& values = std::invoke(table, chain);
            return static_cast<double>(values[draw * (values.size() / chain.size()) + column]);
          }};
}

Quantity parameter(const std::string& name, const std::string& label = "", std::size_t column = 0) {
  return stored(
      label.empty() ? name : name + '[' + label + ']',
      [name](const ChainDraws& chain) -> auto& { return chain[name]; }, column);
}

std::span<const std::uint32_t> y_row(const ChainDraws& chain, std::size_t draw) {
  const std::size_t types = chain.y.size() / chain.size();
  return std::span(chain.y).subspan(draw * types, types);
}

}  // namespace

Quantity sigma() { return parameter("sigma"); }
Quantity lambda() { return parameter("lambda"); }
Quantity n_clusters() { return stored("n_clusters", &ChainDraws::n_clusters); }
Quantity p(std::size_t size) { return parameter("p", std::to_string(size), size - 1); }
Quantity y(std::size_t size) { return stored("Y[" + std::to_string(size) + "]", &ChainDraws::y, size - 1); }
Quantity log_posterior() { return stored("log_posterior", &ChainDraws::log_posterior); }
Quantity acceptance_rate() { return stored("acceptance_rate", &ChainDraws::acceptance_rate); }
Quantity reference_distance() { return stored("reference_distance", &ChainDraws::reference_distance); }

Quantity clustered_points() {
  return {"clustered_points", [](const ChainDraws& chain, std::size_t draw) {
            const auto row = y_row(chain, draw);
            return std::accumulate(row.begin() + 1, row.end(), 0.0);
          }};
}

Quantity proper_clusters() {
  return {"proper_clusters", [](const ChainDraws& chain, std::size_t draw) {
            return static_cast<double>(chain.n_clusters[draw] - y_row(chain, draw).front());
          }};
}

std::vector<Quantity> parameters(const RunHeader& run, std::span<const std::size_t> sizes) {
  std::vector<std::size_t> shown(sizes.empty() ? run.pattern.types.size() : 0);
  std::iota(shown.begin(), shown.end(), 1);
  shown.insert(shown.end(), sizes.begin(), sizes.end());
  std::vector<Quantity> all;
  const Parameters blank = blank_parameters(run.priors);
  for_each_parameter(blank, [&](Variable variable, std::span<const double>) {
    if (variable.shape == Shape::scalar) return all.push_back(parameter(variable.name));
    all.push_back(n_clusters());
    for (const std::size_t size : shown)
      all.push_back(parameter(variable.name, std::to_string(size), size - 1));
    for (const std::size_t size : shown) all.push_back(y(size));
  });
  return all;
}

}  // namespace quantity

ConvergenceEvidence convergence_evidence(const RunHeader& run, std::span<const ChainDraws> chains) {
  return {
      .sigma = quantity::sigma().in(chains),
      .lambda = run.priors.partition == PartitionPrior::poisson ? quantity::lambda().in(chains) : Chains(),
      .n_clusters = quantity::n_clusters().in(chains),
      .p1 = quantity::p(1).in(chains),
      .points = run.pattern.point_count};
}

}  // namespace compclust
