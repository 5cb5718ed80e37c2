#include "report/runs/linked_types.hpp"

#include <cmath>
#include <numbers>

#include "analysis/series.hpp"
#include "model/model.hpp"

namespace compclust {
namespace {

constexpr double fewest_telling_links = 3;
/// In mean spacings. Chance links leave two types' places and spreads in doubt by a spacing or more.
constexpr double most_doubt = 0.25;

std::vector<bool> types_with_steady_links(const RunSet& runs) {
  const std::size_t types = runs.pattern().types.size();
  std::vector<std::vector<double>> links(types);
  for (const ChainDraws& chain : runs.chains()) {
    for (auto count = chain.type_pair_counts.begin(); count != chain.type_pair_counts.end();) {
      for (std::vector<double>& of_type : links) of_type.push_back(0);
      for (std::size_t b = 1; b < types; ++b) {
        for (std::size_t a = 0; a < b; ++a, ++count) {
          links[a].back() += *count;
          links[b].back() += *count;
        }
      }
    }
  }
  std::vector<bool> linked(types);
  // Chance links come and go, as they do in a whole pattern with no clustering.
  for (std::size_t type = 0; type < types; ++type)
    linked[type] =
        mean_of(links[type]) >= std::fmax(fewest_telling_links, 2 * std::sqrt(variance_of(links[type])));
  return linked;
}

bool pin_each_other(const RunSet& runs, std::size_t a, std::size_t b) {
  const auto spread = [](double one, double other) { return std::hypot(one, other) / std::numbers::sqrt2; };
  double doubt = 0;
  for (const std::vector<double>& draws : {draws_between(runs, "sigma_by_type", a, b, spread),
                                           draws_between(runs, "offset_x", a, b, std::minus()),
                                           draws_between(runs, "offset_y", a, b, std::minus())})
    doubt += draws.size() < 2 ? 0 : variance_of(draws);
  return std::sqrt(doubt) < most_doubt * mean_spacing(runs.pattern());
}

}  // namespace

std::vector<double> draws_between(const RunSet& runs, const char* parameter, std::size_t a, std::size_t b,
                                  const std::function<double(double, double)>& combine) {
  const std::size_t types = runs.pattern().types.size();
  std::vector<double> draws;
  for (const ChainDraws& chain : runs.chains()) {
    for (std::span<const double> rest = chain[parameter]; !rest.empty(); rest = rest.subspan(types))
      draws.push_back(combine(rest[a], rest[b]));
  }
  return draws;
}

// With several types, a type's chance links are spread over many sets, and their sum may be steady too.
std::vector<bool> linked_types(const RunSet& runs) {
  const std::vector<bool> steady = types_with_steady_links(runs);
  std::vector<bool> linked(steady.size());
  for (std::size_t b = 1; b < steady.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      if (steady[a] && steady[b] && !(linked[a] && linked[b]) && pin_each_other(runs, a, b))
        linked[a] = linked[b] = true;
    }
  }
  return linked;
}

}  // namespace compclust
