#include "report/summary/kcross_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "report/findings/wording.hpp"
#include "report/json.hpp"

namespace compclust {
namespace {

struct TestedPair {
  const std::string* a;
  const std::string* b;
  const DeviationTest* test;
  const Curve* k;
};

std::vector<TestedPair> pairs_by_significance(const PatternInfo& pattern, const KcrossResult& result) {
  std::vector<TestedPair> pairs;
  for (std::size_t a = 0; a < pattern.types.size(); ++a) {
    for (std::size_t b = a + 1; b < pattern.types.size(); ++b) {
      const std::size_t number = type_pair_number(a, b);
      pairs.push_back({&pattern.types[a], &pattern.types[b], &result.tests.pairs[number], &result.k[number]});
    }
  }
  std::ranges::stable_sort(pairs, std::greater{},
                           [](const TestedPair& pair) { return pair.test->standardised; });
  return pairs;
}

std::string distance_in_words(double distance, const PatternInfo& pattern) {
  return with_unit(rounded(distance), pattern.unit);
}

std::string kcross_verdict(const PatternInfo& pattern, const KcrossResult& result) {
  const DeviationTest& overall = result.tests.overall;
  const std::string farthest = distance_in_words(result.r.back(), pattern);
  if (overall.p_value > kcross_level) {
    return fmt::format(
        "There is no clear sign that points of different types attract each other within {} (p = {:.3g}).\n",
        farthest, overall.p_value);
  }
  return fmt::format(
      "Points of different types lie closer together than chance allows (p = {:.3g}).\n"
      "Of the distances up to {}, the excess is greatest at {}.\n",
      overall.p_value, farthest, distance_in_words(result.r[overall.peak], pattern));
}

/// Empty unless points of equal types attract too. Its lines suit a terminal.
std::string equal_types_remark(const PatternInfo& pattern, const KcrossResult& result) {
  if (!result.equal_types) return "";
  const EqualTypes& equal = *result.equal_types;
  if (!equal.attract && !equal.attract_as_much()) return "";
  const std::string counts = fmt::format(
      "Within {}, equal types have {} times as many pairs as chance gives, and different types {} times.",
      distance_in_words(equal.distance, pattern), rounded(equal.ratio), rounded(equal.different_ratio));
  if (!equal.attract_as_much()) {
    return fmt::format(
        "Points of equal types attract each other too, so part of this may be mere crowding.\n{}\n"
        "Different types are still closer than shuffled ones (--null labels, p = {:.3g}).",
        counts, equal.labels_p_value);
  }
  return fmt::format(
      "Points of equal types attract each other as much, so this may be mere crowding.\n{}\n"
      "Different types are not clearly closer than shuffled ones (--null labels, p = {:.3g}).",
      counts, equal.labels_p_value);
}

ResultJson equal_types_json(const std::optional<EqualTypes>& equal) {
  if (!equal) return {};
  return {{"distance", equal->distance},
          {"ratio", equal->ratio},
          {"different_ratio", equal->different_ratio},
          {"attract", equal->attract},
          {"attract_as_much", equal->attract_as_much()},
          {"labels_p_value", equal->labels_p_value}};
}

std::string groups_in_words(const PatternInfo& pattern) {
  if (pattern.groups.empty()) return "";
  return fmt::format("Pairs are counted, and chance is simulated, within each of the {}.\n",
                     counted(pattern.groups.size(), "group"));
}

std::string null_in_words(const PatternInfo& pattern, const KcrossOptions& options,
                          const KcrossResult& result) {
  if (options.null == NullModel::labels) {
    return fmt::format(
        "Chance means {} patterns of the same {} places, among which the {} types are shuffled.\n",
        options.simulations, pattern.point_count, pattern.types.size());
  }
  std::string text = fmt::format(
      "Chance means {} simulated patterns of {} points, in which the {} types are independent\nand ",
      options.simulations, pattern.point_count, pattern.types.size());
  if (result.bandwidth > 0) {
    text += fmt::format("each follows its own intensity, smoothed over {}.\n",
                        distance_in_words(result.bandwidth, pattern));
  } else {
    text += pattern.density_source == "raster" ? "all follow the given density.\n" : "evenly spread.\n";
  }
  if (!result.strauss) return text;
  if (result.strauss->gamma == 1)
    return text + "Points of one type do not repel each other (Strauss gamma 1).\n";
  return text + fmt::format("Points of one type repel each other within {} (Strauss gamma {:g}).\n",
                            distance_in_words(result.strauss->radius, pattern), result.strauss->gamma);
}

std::string kcross_pair_table(const PatternInfo& pattern, const KcrossResult& result) {
  constexpr std::ptrdiff_t fewest_rows = 5;
  constexpr std::ptrdiff_t most_rows = 30;
  std::vector<TestedPair> pairs = pairs_by_significance(pattern, result);
  const std::ptrdiff_t attracting = std::ranges::count_if(
      pairs, [](const TestedPair& pair) { return pair.test->adjusted_p_value <= kcross_level; });
  std::string text =
      fmt::format("Pairs of types that attract, allowing for their number: {} of {}. The strongest:\n\n",
                  attracting, pairs.size());
  pairs.resize(std::min(std::clamp(attracting, fewest_rows, most_rows), std::ssize(pairs)));
  text +=
      fmt::format("{:>12} {:>8} {:>12} {:>12}   types\n", "adjusted p", "p", "excess of L", "at distance");
  for (const TestedPair& pair : pairs) {
    const DeviationTest& test = *pair.test;
    text +=
        fmt::format("{:>12.3g} {:>8.3g} {:>12} {:>12}   {} and {}\n", test.adjusted_p_value, test.p_value,
                    distance_in_words(test.deviation(), pattern),
                    distance_in_words(result.r[test.peak], pattern), printable(*pair.a), printable(*pair.b));
  }
  return text;
}

void add_deviation(ResultJson& object, const DeviationTest& test, const Curve& r) {
  object["p_value"] = test.p_value;
  object["deviation"] = test.deviation();
  object["distance"] = r[test.peak];
}

void add_curves(ResultJson& object, const DeviationTest& test, const Curve& k) {
  object["observed"] = test.centred;
  object["expected"] = test.expected;
  object["k"] = k;
}

}  // namespace

std::string kcross_text(const PatternInfo& pattern, const KcrossOptions& options,
                        const KcrossResult& result) {
  std::string text = kcross_verdict(pattern, result) + "\n";
  if (const std::string remark = equal_types_remark(pattern, result); !remark.empty())
    text += remark + "\n\n";
  text += null_in_words(pattern, options, result) + groups_in_words(pattern);
  return pattern.types.size() > 2 ? text + "\n" + kcross_pair_table(pattern, result) : text;
}

std::string kcross_json(const PatternInfo& pattern, const KcrossOptions& options, const KcrossResult& result,
                        bool with_pair_curves) {
  ResultJson all;
  add_deviation(all, result.tests.overall, result.r);
  all["critical_deviation"] = result.tests.critical_deviation;
  all["points"] = pattern.point_count;
  all["types"] = pattern.types;
  all["unit"] = pattern.unit;
  all["null"] = std::array{"poisson", "strauss", "labels"}[static_cast<std::size_t>(options.null)];
  if (!pattern.groups.empty()) all["groups"] = pattern.groups.size();
  all["simulations"] = options.simulations;
  all["seed"] = options.seed;
  all["min_distance"] = options.min_distance;
  all["bandwidth"] = result.bandwidth > 0 ? ResultJson(result.bandwidth) : ResultJson();
  all["strauss"] = result.strauss
                       ? ResultJson{{"radius", result.strauss->radius}, {"gamma", result.strauss->gamma}}
                       : ResultJson();
  all["warnings"] = result.warnings;
  if (std::string remark = equal_types_remark(pattern, result); !remark.empty()) {
    std::ranges::replace(remark, '\n', ' ');
    all["warnings"].push_back(remark);
  }
  all["equal_types"] = equal_types_json(result.equal_types);
  all["r"] = result.r;
  add_curves(all, result.tests.overall, result.k.back());
  all["lower"] = result.tests.lower;
  all["upper"] = result.tests.upper;
  for (const TestedPair& pair : pairs_by_significance(pattern, result)) {
    ResultJson entry{
        {"type_a", *pair.a}, {"type_b", *pair.b}, {"adjusted_p_value", pair.test->adjusted_p_value}};
    add_deviation(entry, *pair.test, result.r);
    entry["standardised_deviation"] = pair.test->standardised;
    if (with_pair_curves) add_curves(entry, *pair.test, *pair.k);
    all["pairs"].push_back(std::move(entry));
  }
  return json_text(all) + '\n';
}

}  // namespace compclust
