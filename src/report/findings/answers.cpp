#include "report/findings/answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "input/text/strings.hpp"
#include "report/findings/estimates.hpp"
#include "report/findings/wording.hpp"

namespace compclust {
namespace {

struct Reply {
  std::string headline;
  std::string detail;
};

std::string whole_interval(const ParameterSummary& count) {
  return fmt::format("95 % interval {} to {}", whole(count.hpd_low), whole(count.hpd_high));
}

/// The answer where a check contradicts the posterior.
std::optional<Reply> verdict_of_checks(const RunSet& runs, const Findings& findings) {
  const ModelChecks& checks = findings.diagnosis.checks;
  const std::string clustered = percent(findings.clustered_points.mean / runs.pattern().point_count);
  if (checks.misses_pairing()) {
    return Reply{
        findings.diagnosis.clustering_is_evident ? "Yes, and there is pairing which this model misses."
                                                 : "There is pairing which this model misses.",
        fmt::format(
            "It puts {} of the points in clusters{}, but leaves out pairs that chance cannot explain. "
            "See the warnings, and fit again before using any figure below.",
            clustered, checks.refutes_clusters() ? " that fail the check of the labels" : "")};
  }
  if (checks.refutes_clusters()) {
    const auto but = [&clustered](const char* reason) {
      return fmt::format("The model puts {} of the points in clusters, but {}. See the warnings.", clustered,
                         reason);
    };
    if (checks.labels.cause == LabelsCheck::Cause::even_spacing) {
      return Reply{"Each type is evenly spaced, with no sign that the types complement each other.",
                   but("different types lie no closer together than independent ones would")};
    }
    return Reply{checks.labels.cause == LabelsCheck::Cause::crowding
                     ? "The points crowd together, with no sign that their types complement each other."
                     : "The data cannot tell it from crowding.",
                 but("different types lie no closer together than equal ones, beyond what chance allows")};
  }
  if (checks.overstates_clustering()) {
    return Reply{
        "Yes, but the points also crowd together, so the model may overstate it.",
        fmt::format("It puts {} of the points in clusters. Different types do lie closer together than "
                    "equal ones, but by less than that implies. See the warnings.",
                    clustered)};
  }
  return {};
}

/// Stands for an answer that would be read from clusters which are false, or absent through the model's
/// fault.
std::optional<Reply> lack_of_clusters(const Diagnosis& diagnosis) {
  if (diagnosis.clustering_is_evident) return {};
  if (diagnosis.checks.misses_pairing()) return Reply{"This model cannot tell.", "It misses the pairing."};
  if (diagnosis.checks.refutes_clusters())
    return Reply{"The data cannot tell.", "The model's clusters fail the check of the labels."};
  return {};
}

/// Ends a headline whose figure a failed check puts in doubt.
const char* ending_for(bool is_in_doubt) { return is_in_doubt ? ", but see the warnings." : "."; }

Reply whether_clustered(const RunSet& runs, const Findings& findings) {
  const Diagnosis& diagnosis = findings.diagnosis;
  const Priors& priors = runs.header().priors;
  if (!priors.fixed_p.empty()) {
    return {"This run assumes the answer.", fmt::format("It fixed p[1], the share of lone points among the "
                                                        "{}, at {}. Fit without --p to let the data decide.",
                                                        p_denominator(priors), percent(findings.p1.mean))};
  }
  const RoundedEstimate p1 = rounded(findings.p1, 100);
  const std::string evidence = fmt::format(
      "Lone points make up {} % of the {} (95 % interval {} to {} %). With no clustering this share, "
      "p[1], would be 100 %.",
      p1.mean, p_denominator(priors), p1.low, p1.high);
  if (is_untrustworthy(diagnosis)) return {"This run cannot tell: see the warnings.", evidence};
  if (const std::optional<Reply> verdict = verdict_of_checks(runs, findings)) return *verdict;
  const std::string ending = lambda_drives_answer(runs, diagnosis) ? ", but see the warning on lambda." : ".";
  if (diagnosis.clustering_is_evident) return {"Yes" + ending, evidence};
  const std::string reach = std::isinf(runs.r_max())
                                ? ""
                                : fmt::format(" Clusters up to {} across were looked for.",
                                              with_unit(rounded(runs.r_max()), runs.pattern().unit));
  return {(findings.p1.hpd_low > 0.8 ? "The data show no clear sign of it" : "The data cannot tell") + ending,
          evidence + reach};
}

Reply how_far_apart(const RunSet& runs, const Findings& findings) {
  const std::string& unit = runs.pattern().unit;
  const std::optional<ParameterSummary> of_linked = sigma_of_linked_types(runs);
  const RoundedEstimate sigma = rounded(of_linked.value_or(findings.diagnosis.sigma));
  const std::string meaning = fmt::format("sigma{}, the mean distance between two members of a cluster",
                                          of_linked ? " for the types that have partners" : "");
  if (runs.header().priors.fixed_sigma) {
    return {fmt::format("{}, by assumption.", with_unit(sigma.mean, unit)),
            fmt::format("This run fixed {}.", meaning)};
  }
  if (const std::optional<Reply> lack = lack_of_clusters(findings.diagnosis)) return *lack;
  if (!findings.diagnosis.clustering_is_evident) {
    return {"The data cannot tell.", fmt::format("Without clear clusters, {}, is not identified.", meaning)};
  }
  const ModelChecks& checks = findings.diagnosis.checks;
  const bool is_in_doubt =
      checks.overstates_clustering() || checks.spread.passed == false || checks.offsets.passed == false;
  return {"About " + with_unit(sigma.mean, unit) + ending_for(is_in_doubt),
          fmt::format("This is {} (95 % interval {} to {}){}.", meaning, sigma.low,
                      with_unit(sigma.high, unit), unit.empty() ? ", in the unit of the coordinates" : "")};
}

Reply how_many_clustered(const RunSet& runs, const Findings& findings) {
  const double points = runs.pattern().point_count;
  const ParameterSummary& clustered = findings.clustered_points;
  if (const std::optional<Reply> lack = lack_of_clusters(findings.diagnosis)) return *lack;
  if (!findings.diagnosis.clustering_is_evident) {
    return {clustered.hpd_high == 0 ? "None."
                                    : fmt::format("Perhaps none, and probably at most {} of the {}.",
                                                  whole(clustered.hpd_high), whole(points)),
            fmt::format("On average over the draws, {} of the points share a cluster with another.",
                        percent(clustered.mean / points))};
  }
  const auto commonest = std::max_element(findings.mean_y.begin() + 1, findings.mean_y.end());
  std::string detail =
      fmt::format("That many share a cluster with another point ({}). They form about {}",
                  whole_interval(clustered), counted(findings.proper_clusters.mean, "cluster"));
  if (findings.mean_y.size() > 2) {
    detail += fmt::format("; clusters of {} hold the most, about {}", commonest - findings.mean_y.begin() + 1,
                          counted(*commonest, "point"));
  }
  const ModelChecks& checks = findings.diagnosis.checks;
  const bool is_in_doubt =
      checks.overstates_clustering() || checks.misses_pairing() || checks.sets.passed == false;
  return {fmt::format("About {} of the {}, or {}{}", whole(clustered.mean), whole(points),
                      percent(clustered.mean / points), ending_for(is_in_doubt)),
          detail + "."};
}

Reply which_types(const RunSet& runs, const Findings& findings) {
  const std::vector<std::string>& types = runs.pattern().types;
  const std::vector<Association>& pairs = findings.associations;
  if (const std::optional<Reply> lack = lack_of_clusters(findings.diagnosis)) return *lack;
  if (pairs.empty() || std::isnan(pairs.front().relative_to_null) ||
      !findings.diagnosis.clustering_is_evident) {
    return {"None that the data show.", "Without clear clusters there is nothing to compare."};
  }
  if (types.size() == 2) {
    return {fmt::format("{} with {}.", types[0], types[1]),
            "With only two types, no other pairing is possible."};
  }
  const auto named = [&types](const Association& pair) {
    return fmt::format("{} with {}", types[pair.a], types[pair.b]);
  };
  const auto strength = [&named](const Association& pair) {
    return fmt::format("{}, {} times as often as chance would have it (95 % interval {} to {})", named(pair),
                       rounded(pair.relative_to_null, 2), rounded(pair.interval.low, 2),
                       rounded(pair.interval.high, 2));
  };
  const auto stands_out = [&pairs](const Association& pair) { return exceeds_chance(pair, pairs.size()); };
  std::vector<std::string> clear;
  for (const Association& pair : pairs) {
    if (stands_out(pair)) clear.push_back(named(pair));
  }
  if (clear.empty()) {
    return {"No pair stands out clearly.",
            fmt::format("The strongest is {}. Among {} pairs of types, that could be chance.",
                        strength(pairs.front()), whole(pairs.size()))};
  }
  return {listed(clear, 3) + ".",
          fmt::format("{} of the {} pairs of types {} out from chance. The strongest is {}.",
                      whole(clear.size()), whole(pairs.size()), clear.size() == 1 ? "stands" : "stand",
                      strength(*std::ranges::find_if(pairs, stands_out)))};
}

Reply which_clusters(const RunSet& runs, const Findings& findings) {
  if (const std::optional<Reply> lack = lack_of_clusters(findings.diagnosis)) return *lack;
  if (findings.clusters.empty()) return {"None.", "No two points shared a cluster in any draw."};
  const SupportedCluster& best = findings.clusters.front();
  std::vector<std::string> labels;
  for (const ClusterMember& member : best.members) labels.push_back(member_label(member, runs.pattern()));
  const std::string members = listed(labels, 6);
  const std::size_t likely = findings.likely_clusters;
  return {
      fmt::format("{} {} more likely than not.", likely == 0 ? "No cluster" : counted(likely, "cluster"),
                  likely > 1 ? "are" : "is"),
      fmt::format("The likeliest joins {}, with a probability of {}.", members, percent(best.probability))};
}

}  // namespace

std::vector<Answer> five_answers(const RunSet& runs, const Findings& findings) {
  if (runs.total_draws() == 0) return {};
  const auto ask = [&](const char* question, Reply (*reply)(const RunSet&, const Findings&)) {
    Reply given = reply(runs, findings);
    return Answer{question, std::move(given.headline), std::move(given.detail)};
  };
  return {ask("Is there clustering?", whether_clustered),
          ask("How far apart are a cluster's members?", how_far_apart),
          ask("How many points are clustered?", how_many_clustered),
          ask("Which types go together?", which_types),
          ask("Which clusters are best supported?", which_clusters)};
}

}  // namespace compclust
