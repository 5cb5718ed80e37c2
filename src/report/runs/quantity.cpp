#include "report/runs/quantity.hpp"

#include <numeric>
#include <span>

namespace compclust {

Chains Quantity::in(const RunSet& runs) const {
  Chains chains;
  for (const ChainDraws& chain : runs.chains()) {
    std::vector<double>& values = chains.emplace_back(chain.sigma.size());
    for (std::size_t draw = 0; draw < values.size(); ++draw) values[draw] = value(chain, draw);
  }
  return chains;
}

Chains Quantity::in_equal_chains(const RunSet& runs) const {
  Chains chains = in(runs);
  for (std::vector<double>& chain : chains) chain.resize(runs.shortest_chain());
  return chains;
}

namespace quantity {
namespace {

template <class Value>
Quantity stored(std::string name, std::vector<Value> ChainDraws::*table, std::size_t column = 0) {
  return {std::move(name), [table, column](const ChainDraws& chain, std::size_t draw) {
            const std::size_t columns = (chain.*table).size() / chain.sigma.size();
            return static_cast<double>((chain.*table)[draw * columns + column]);
          }};
}

std::span<const std::uint32_t> y_row(const ChainDraws& chain, std::size_t draw) {
  const std::size_t types = chain.y.size() / chain.sigma.size();
  return std::span(chain.y).subspan(draw * types, types);
}

}  // namespace

Quantity sigma() { return stored("sigma", &ChainDraws::sigma); }
Quantity lambda() { return stored("lambda", &ChainDraws::lambda); }
Quantity n_clusters() { return stored("n_clusters", &ChainDraws::n_clusters); }
Quantity p(std::size_t size) { return stored("p[" + std::to_string(size) + "]", &ChainDraws::p, size - 1); }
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

std::vector<Quantity> parameters(const std::vector<std::size_t>& sizes) {
  std::vector<Quantity> all = {sigma(), lambda(), n_clusters()};
  for (const auto by_size : {p, y}) {
    for (const std::size_t size : sizes) all.push_back(by_size(size));
  }
  return all;
}

std::vector<Quantity> parameters(const PatternInfo& pattern) {
  std::vector<std::size_t> sizes(pattern.types.size());
  std::iota(sizes.begin(), sizes.end(), 1);
  return parameters(sizes);
}

}  // namespace quantity

}  // namespace compclust
