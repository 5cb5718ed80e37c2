#include "storage/runs/quantity.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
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
      label.empty() ? name : label, [name](const ChainDraws& chain) -> auto& { return chain[name]; }, column);
}

std::span<const std::uint32_t> y_row(const ChainDraws& chain, std::size_t draw) {
  const std::size_t types = chain.y.size() / chain.size();
  return std::span(chain.y).subspan(draw * types, types);
}

}  // namespace

Quantity sigma() { return parameter("sigma"); }
Quantity lambda() { return parameter("lambda"); }
Quantity n_clusters() { return stored("n_clusters", &ChainDraws::n_clusters); }
Quantity p(std::size_t size) { return parameter("p", "p[" + std::to_string(size) + "]", size - 1); }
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

std::vector<Quantity> paper_parameters(const RunHeader& run, std::span<const std::size_t> sizes) {
  std::vector<std::size_t> shown(sizes.empty() ? run.pattern.types.size() : 0);
  std::iota(shown.begin(), shown.end(), 1);
  shown.insert(shown.end(), sizes.begin(), sizes.end());
  std::vector<Quantity> all{sigma(), lambda(), n_clusters()};
  for (const auto by_size : {p, y}) std::ranges::transform(shown, std::back_inserter(all), by_size);
  return all;
}

std::vector<Quantity> scatter_parameters(const RunHeader& run) {
  const std::vector<std::string>& types = run.pattern.types;
  const TypeIndex first_type = alphabetical_order(types).front();
  std::vector<Quantity> all;
  const Parameters blank = blank_parameters(run.priors);
  for_each_parameter(blank, [&](Variable variable, std::span<const double> values) {
    if (variable.name == sigma().name || variable.name == lambda().name || variable.shape == Shape::by_size ||
        !variable.is_kept())
      return;
    for (std::size_t type = 0; type < values.size(); ++type) {
      if (variable.shape == Shape::offset && type == first_type) continue;
      all.push_back(
          parameter(variable.name,
                    variable.shape == Shape::scalar ? "" : variable.label + ('[' + types[type] + ']'), type));
    }
  });
  return all;
}

Quantity set_count(TypeSet set, const std::vector<std::string>& types) {
  return stored("N[" + set_name(set, types) + "]", &ChainDraws::set_counts, set - 1);
}

std::vector<Quantity> set_counts(const RunHeader& run) {
  std::vector<TypeSet> sets(run.priors.marks == Marks::learnt ? (1U << run.pattern.types.size()) - 1 : 0);
  std::iota(sets.begin(), sets.end(), 1);
  std::ranges::stable_sort(sets, {}, [](TypeSet set) { return std::popcount(set); });
  std::vector<Quantity> all;
  all.reserve(sets.size());
  for (const TypeSet set : sets) all.push_back(set_count(set, run.pattern.types));
  return all;
}

std::vector<Quantity> parameters(const RunHeader& run) {
  std::vector<Quantity> all = paper_parameters(run);
  for (const auto more : {scatter_parameters, set_counts})
    std::ranges::move(more(run), std::back_inserter(all));
  return all;
}

}  // namespace quantity

Parameters mean_parameters(const RunHeader& run, std::span<const ChainDraws> chains) {
  Parameters means = blank_parameters(run.priors);
  const auto mean = [&](const Quantity& drawn) { return mean_of(pooled(drawn.in(chains))); };
  for_each_parameter(means, [&](Variable variable, std::span<double> values) {
    for (std::size_t at = 0; at < values.size() && variable.is_kept(); ++at) {
      const std::vector<double> draws = pooled(quantity::parameter(variable.name, "", at).in(chains));
      const auto count = static_cast<double>(draws.size());
      const double value =
          variable.shape == Shape::by_type
              ? std::sqrt(std::inner_product(draws.begin(), draws.end(), draws.begin(), 0.0) / count)
              : mean_of(draws);
      values[at] = variable.is_logarithm ? std::log(value) : value;
    }
  });
  // The marks' Dirichlet means, at the mean counts.
  for (TypeSet set = 1; set < means.log_marks.size(); ++set)
    means.log_marks[set] = std::log1p(mean(quantity::set_count(set, run.pattern.types)));
  normalise_within_sizes(means.log_marks);
  return means;
}

ConvergenceEvidence convergence_evidence(const RunHeader& run, std::span<const ChainDraws> chains) {
  ConvergenceEvidence evidence{
      .sigma = quantity::sigma().in(chains),
      .lambda = run.priors.partition == PartitionPrior::poisson ? quantity::lambda().in(chains) : Chains(),
      .n_clusters = quantity::n_clusters().in(chains),
      .p1 = quantity::p(1).in(chains),
      .points = run.pattern.point_count};
  for (const Quantity& drawn : quantity::scatter_parameters(run))
    evidence.others.emplace_back(drawn.name, drawn.in(chains));
  // A set that is seldom seen has too few values for R-hat and ESS; D watches its links.
  constexpr double fewest_clusters = 5;
  for (const Quantity& drawn : quantity::set_counts(run)) {
    Chains counts = drawn.in(chains);
    if (std::ranges::any_of(
            counts, [](const std::vector<double>& chain) { return mean_of(chain) >= fewest_clusters; }))
      evidence.others.emplace_back(drawn.name, std::move(counts));
  }
  return evidence;
}

}  // namespace compclust
