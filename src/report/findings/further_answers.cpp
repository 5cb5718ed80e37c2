#include "report/findings/further_answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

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
  const bool is_wide = scale * (clusters.hpd_high - clusters.hpd_low) >= 3 && scale * clusters.mean < 99.5 &&
                       scale * clusters.mean >= 1;
  const RoundedEstimate share =
      is_wide ? RoundedEstimate{whole(scale * clusters.mean), whole(scale * clusters.hpd_low),
                                whole(scale * clusters.hpd_high)}
              : rounded(clusters, scale);
  return fmt::format("{} % of {} have a partner in {} ({} to {} %)", share.mean, pattern.types[type],
                     pattern.types[partner], share.low, share.high);
}

void answer_partners(const RunSet& runs, std::vector<Answer>& answers) {
  const PatternInfo& pattern = runs.pattern();
  const std::vector<Partnership> closest = closest_partnerships(runs, worded_partnerships);
  if (closest.empty()) return;
  const auto& [rarer, commoner, clusters] = closest.front();
  std::string detail = "The other way round, " + partner_sentence(pattern, commoner, rarer, clusters) + ". ";
  for (const Partnership& pair : std::span(closest).subspan(1))
    detail += partner_sentence(pattern, pair.rarer, pair.commoner, pair.clusters) + ". ";
  if (pattern.types.size() > worded_partnerships) detail += "These pairs of types have the largest shares. ";
  answers.push_back(
      {"How many have a partner?", partner_sentence(pattern, rarer, commoner, clusters) + '.',
       detail + "A partner is a member of the same cluster, and brackets hold 95 % intervals."});
}

std::vector<std::size_t> types_by(std::size_t types, const auto& measure) {
  std::vector<std::size_t> order(types);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, measure);
  return order;
}

/// The tightest first. Of many, the two at each end.
std::string listed_spreads(const PatternInfo& pattern, const std::vector<TypeScatter>& types,
                           std::optional<ParameterSummary> TypeScatter::*spread, std::string_view unit) {
  const auto order = types_by(types.size(), [&](std::size_t type) { return (types[type].*spread)->mean; });
  std::vector<std::string> parts;
  parts.reserve(order.size());
  for (const std::size_t type : order)
    parts.push_back(
        fmt::format("{} for {}", with_interval(*(types[type].*spread), unit), pattern.types[type]));
  if (parts.size() > worded_types) {
    parts.erase(parts.begin() + 3, parts.end() - 2);
    parts[2] = fmt::format("{} types in between", types.size() - 4);
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

Answer spreads_answer(const PatternInfo& pattern, const std::vector<TypeScatter>& types) {
  const auto order = types_by(types.size(), [&](std::size_t type) { return types[type].sigma->mean; });
  const bool differ = std::ranges::any_of(types, [&](const TypeScatter& tight) {
    return std::ranges::any_of(
        types, [&](const TypeScatter& loose) { return tight.sigma->hpd_high < loose.sigma->hpd_low; });
  });
  return {"Do some types scatter more than others?",
          differ ? fmt::format("Yes: {} scatters most, and {} least.", pattern.types[order.back()],
                               pattern.types[order.front()])
                 : "Not clearly.",
          fmt::format("A type's own sigma is the mean distance between two members that both scatter as it "
                      "does{}. It is {}.",
                      pattern.has_errors ? ", their own errors aside" : "",
                      listed_spreads(pattern, types, &TypeScatter::sigma, pattern.unit))};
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

Answer offsets_answer(const PatternInfo& pattern, const std::vector<TypeScatter>& types) {
  const auto furthest_first = types_by(types.size(), [&](std::size_t type) {
    const std::vector<ParameterSummary>& offsets = types[type].offsets;
    return std::pair(!is_shifted(types[type]),
                     offsets.empty() ? 1 : -std::hypot(offsets[0].mean, offsets[1].mean));
  });
  std::vector<std::string> shifted;
  std::vector<std::string> shifts;
  for (const std::size_t type : furthest_first) {
    const std::vector<ParameterSummary>& offsets = types[type].offsets;
    if (is_shifted(types[type])) shifted.push_back(pattern.types[type]);
    if (offsets.empty() || shifts.size() == worded_types) continue;
    shifts.push_back(
        fmt::format("{} is shifted by {} in x, {} in y{}", pattern.types[type],
                    with_interval(offsets[0], pattern.unit), with_interval(offsets[1], pattern.unit),
                    offsets.size() > 2 ? ", " + with_interval(offsets[2], pattern.z_unit) + " in z" : ""));
  }
  const std::string& first = pattern.types[alphabetical_order(pattern.types).front()];
  return {"Are the types in register?",
          shifted.empty() ? "Yes, as far as the data show."
                          : fmt::format("No: {} {} shifted against {}.", listed(shifted, 3),
                                        shifted.size() == 1 ? "is" : "are", first),
          fmt::format(
              "Against {}, {}. {}The clusters allow for these offsets. Subtract them to bring the types into "
              "register.",
              first, fmt::join(shifts, "; "),
              types.size() > worded_types + 1 ? "The table of parameters has the other types. " : "")};
}

}  // namespace

std::vector<Answer> all_answers(const RunSet& runs, const Findings& findings) {
  std::vector<Answer> answers = five_answers(runs, findings);
  if (answers.empty() || !findings.diagnosis.clustering_is_evident) return answers;
  answer_partners(runs, answers);
  const ScatterEstimates scatter = scatter_estimates(runs);
  if (scatter.types.front().sigma && !runs.header().priors.fixed_sigma)
    answers.push_back(spreads_answer(runs.pattern(), scatter.types));
  if (scatter.sigma_z) answers.push_back(depth_answer(runs, scatter));
  if (runs.header().priors.offsets == Offsets::learnt)
    answers.push_back(offsets_answer(runs.pattern(), scatter.types));
  return answers;
}

}  // namespace compclust
