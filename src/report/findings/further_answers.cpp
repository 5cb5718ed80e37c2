#include "report/findings/further_answers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <span>

#include "input/text/strings.hpp"
#include "model/type_set.hpp"
#include "report/findings/estimates.hpp"
#include "report/findings/wording.hpp"

namespace compclust {
namespace {

constexpr std::size_t worded_partnerships = 3;
constexpr std::size_t worded_types = 5;

/// "1.20 km (1.13 to 1.28)".
std::string with_interval(const ParameterSummary& estimate, std::string_view unit) {
  const RoundedEstimate shown = rounded(estimate);
  return fmt::format("{} ({} to {})", with_unit(shown.mean, unit), shown.low, shown.high);
}

/// "80 % of a have a partner in b (77 to 83 %)".
std::string partner_sentence(const PatternInfo& pattern, TypeIndex type, TypeIndex partner,
                             const ParameterSummary& clusters) {
  const double scale = 100 / static_cast<double>(pattern.type_counts[type]);
  const bool is_wide = scale * (clusters.hpd_high - clusters.hpd_low) >= 2 && scale * clusters.mean < 99.5 &&
                       scale * clusters.mean >= 1;
  const RoundedEstimate share =
      is_wide ? RoundedEstimate{whole(scale * clusters.mean), whole(scale * clusters.hpd_low),
                                whole(scale * clusters.hpd_high)}
              : rounded(clusters, scale);
  return fmt::format("{} % of {} have a partner in {} ({} to {} %)", share.mean, pattern.types[type],
                     pattern.types[partner], share.low, share.high);
}

Answer partners_answer(const PatternInfo& pattern, const std::vector<Partnership>& closest) {
  const auto& [rarer, commoner, clusters] = closest.front();
  std::string detail = "The other way round, " + partner_sentence(pattern, commoner, rarer, clusters) + ". ";
  for (const Partnership& pair : std::span(closest).subspan(1))
    detail += partner_sentence(pattern, pair.rarer, pair.commoner, pair.clusters) + ". ";
  if (pattern.types.size() > worded_partnerships) detail += "These pairs of types have the largest shares. ";
  return {"How many have a partner?", partner_sentence(pattern, rarer, commoner, clusters) + '.',
          detail + "A partner is a member of the same cluster, and brackets hold 95 % intervals."};
}

using TypeSpread = std::optional<ParameterSummary> TypeScatter::*;

std::vector<TypeScatter> tightest_first(std::vector<TypeScatter> types, TypeSpread spread) {
  std::ranges::stable_sort(types, {}, [&](const TypeScatter& type) { return (type.*spread)->mean; });
  return types;
}

/// Of many, the two at each end.
std::string listed_spreads(const PatternInfo& pattern, const std::vector<TypeScatter>& types,
                           TypeSpread spread, std::string_view unit) {
  std::vector<std::string> parts;
  parts.reserve(types.size());
  for (const TypeScatter& own : tightest_first(types, spread))
    parts.push_back(fmt::format("{} for {}", with_interval(*(own.*spread), unit), pattern.types[own.type]));
  if (parts.size() > worded_types) {
    parts.erase(parts.begin() + 3, parts.end() - 2);
    parts[2] = fmt::format("something in between for {} types", types.size() - 4);
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string unlinked_sentence(const PatternInfo& pattern, const ScatterEstimates& scatter) {
  if (scatter.unlinked.empty()) return "";
  std::vector<std::string> names;
  names.reserve(scatter.unlinked.size());
  for (const TypeIndex type : scatter.unlinked) names.push_back(pattern.types[type]);
  return fmt::format(" For {} there are too few partners to tell.", listed(names, worded_types));
}

Answer spreads_answer(const PatternInfo& pattern, const ScatterEstimates& scatter) {
  const std::vector<TypeScatter> types = tightest_first(scatter.types, &TypeScatter::sigma);
  const bool differ = types.front().sigma->hpd_high < types.back().sigma->hpd_low;
  return {"Do some types scatter more than others?",
          differ ? fmt::format("Yes: {} scatters more than {}.", pattern.types[types.back().type],
                               pattern.types[types.front().type])
                 : "Not clearly.",
          fmt::format("A type's own sigma is the mean distance between two members that both scatter as it "
                      "does{}. It is {}.{}",
                      pattern.has_errors ? ", their own errors aside" : "",
                      listed_spreads(pattern, types, &TypeScatter::sigma, pattern.unit),
                      unlinked_sentence(pattern, scatter))};
}

Answer depth_answer(const RunSet& runs, const ScatterEstimates& scatter) {
  const PatternInfo& pattern = runs.pattern();
  const bool is_fixed = runs.header().priors.fixed_sigma_z.has_value();
  std::string detail = fmt::format(
      "That is the mean difference in z between two members{}, 2/pi times sigma_z. sigma_z is {}, and would "
      "equal sigma if z scattered as x and y do.",
      pattern.has_z_errors ? ", their own errors aside" : "",
      is_fixed ? "fixed at " + with_unit(rounded(scatter.sigma_z->mean), pattern.z_unit)
               : with_interval(*scatter.sigma_z, pattern.z_unit));
  if (scatter.types.front().sigma_z && !is_fixed)
    detail += " By type it is " +
              listed_spreads(pattern, scatter.types, &TypeScatter::sigma_z, pattern.z_unit) + '.';
  const std::string gap = with_unit(rounded(*scatter.sigma_z, 2 / std::numbers::pi).mean, pattern.z_unit);
  return {"How far apart are members in z?", is_fixed ? gap + ", by assumption." : "About " + gap + '.',
          detail};
}

/// Three standard deviations, since many offsets are looked at.
bool is_shifted(const TypeScatter& type) {
  return std::ranges::any_of(
      type.offsets, [](const ParameterSummary& offset) { return std::abs(offset.mean) > 3 * offset.sd; });
}

Answer offsets_answer(const RunSet& runs, const ScatterEstimates& scatter) {
  const PatternInfo& pattern = runs.pattern();
  // The first type may have no partners, and all the others would then share the doubt about its place.
  const std::vector<TypeIndex> order = alphabetical_order(pattern.types);
  const TypeIndex origin = *std::ranges::find_first_of(order, scatter.types, {}, {}, &TypeScatter::type);
  std::vector<TypeScatter> types = scatter.types;
  std::erase_if(types, [&](const TypeScatter& own) { return own.type == origin; });
  for (TypeScatter& own : types) own.offsets = offsets_against(runs, origin, own.type);
  const std::string& first = pattern.types[origin];
  const char* question = "Are the types in register?";
  std::ranges::stable_sort(types, std::greater(), [](const TypeScatter& own) {
    return std::pair(is_shifted(own), std::hypot(own.offsets[0].mean, own.offsets[1].mean));
  });
  std::vector<std::string> shifted;
  std::vector<std::string> shifts;
  for (const TypeScatter& own : types) {
    if (is_shifted(own)) shifted.push_back(pattern.types[own.type]);
    if (shifts.size() == worded_types) continue;
    shifts.push_back(fmt::format(
        "{} lies at {} in x, {} in y{}", pattern.types[own.type], with_interval(own.offsets[0], pattern.unit),
        with_interval(own.offsets[1], pattern.unit),
        own.offsets.size() > 2 ? ", " + with_interval(own.offsets[2], pattern.z_unit) + " in z" : ""));
  }
  return {
      question,
      shifted.empty() ? "No shift is evident."
                      : fmt::format("No: {} {} shifted against {}.", listed(shifted, 3),
                                    shifted.size() == 1 ? "is" : "are", first),
      fmt::format("Against {}, {}.{}{} The clusters allow for these offsets.", first, fmt::join(shifts, "; "),
                  types.size() > worded_types ? " The table of parameters has the other types." : "",
                  unlinked_sentence(pattern, scatter))};
}

}  // namespace

std::vector<Answer> all_answers(const RunSet& runs, const Findings& findings) {
  std::vector<Answer> answers = five_answers(runs, findings);
  if (answers.empty() || !findings.diagnosis.clustering_is_evident) return answers;
  const auto add = [&](Answer answer, bool fails_a_check) {
    if (fails_a_check || is_untrustworthy(findings.diagnosis))
      answer.headline.insert(answer.headline.size() - 1, ", but see the warnings");
    answers.push_back(std::move(answer));
  };
  const ModelChecks& checks = findings.diagnosis.checks;
  if (const auto closest = closest_partnerships(runs, worded_partnerships); !closest.empty()) {
    add(partners_answer(runs.pattern(), closest),
        checks.overstates_clustering() || checks.misses_pairing() || checks.sets.passed == false);
  }
  const ScatterEstimates scatter = scatter_estimates(runs);
  if (scatter.types.empty()) return answers;
  if (scatter.types.front().sigma && !runs.header().priors.fixed_sigma)
    add(spreads_answer(runs.pattern(), scatter), checks.spread.passed == false);
  if (scatter.sigma_z) add(depth_answer(runs, scatter), checks.spread.passed == false);
  if (runs.header().priors.offsets == Offsets::learnt)
    add(offsets_answer(runs, scatter), checks.offsets.passed == false);
  return answers;
}

}  // namespace compclust
