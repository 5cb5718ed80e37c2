#include "report/findings/check_outcomes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "input/text/strings.hpp"
#include "model/type_set.hpp"
#include "report/findings/wording.hpp"

namespace compclust {
namespace {

constexpr const char* without_clusters = "There are no clear clusters to check.";

std::string length_in(const RunSet& runs, double length) {
  return with_unit(rounded(length), runs.pattern().unit);
}

std::vector<TypeIndex> as_list(const std::optional<TypePair>& types) {
  return types ? std::vector(types->begin(), types->end()) : std::vector<TypeIndex>();
}

std::string both_named(const RunSet& runs, const std::vector<TypeIndex>& types) {
  return runs.pattern().types[types.front()] + " and " + runs.pattern().types[types.back()];
}

/// Whether `--model flexible` would add anything to this run's model.
bool flexible_model_is_wider(const RunSet& runs) {
  const Priors& priors = runs.header().priors;
  return priors.offsets == Offsets::none || priors.marks == Marks::uniform;
}

constexpr const char* try_flexible = "Fit again with --model flexible.";
constexpr const char* try_two_types = "Fit the types in question alone, with --types and --model flexible.";

CheckOutcome labels_outcome(const RunSet& runs, const LabelsCheck& check) {
  CheckOutcome outcome{"labels", check.passed,
                       "There are no clear clusters, or no equal types to compare them with."};
  outcome.figures = {{"radius", check.radius},
                     {"model_links", check.model_links},
                     {"label_links", check.label_links},
                     {"standard_error", check.standard_error},
                     {"crowding", check.crowding}};
  if (!check.passed) return outcome;
  const std::string support =
      whole(std::round(check.label_links) + 0.0) + " ± " + whole(check.standard_error);
  const std::string counts = fmt::format("Within {} the model links {}, and the labels support {}.",
                                         length_in(runs, check.radius), counted(check.model_links, "pair"),
                                         check.label_links < 0 ? "none (" + support + ")" : support);
  if (*check.passed) {
    outcome.seen = counts;
    return outcome;
  }
  if (check.cause == LabelsCheck::Cause::even_spacing) {
    outcome.seen =
        "Each type keeps its distance from its own kind, and the model takes that for clusters. At no "
        "distance do different types lie closer together than independent ones would.";
    outcome.remedy = "No option of fit allows for that; test for interaction with kcross --null strauss.";
    return outcome;
  }
  outcome.seen =
      check.cause == LabelsCheck::Cause::crowding
          ? fmt::format(
                "The points crowd together more than the density allows, and the model takes "
                "{} for clusters. {}",
                check.shows_excess ? "some of that" : "that", counts)
          : "The labels do not bear out the model's clusters, which may be only crowding. " + counts;
  if (check.crowding > 1.2) {
    outcome.seen += fmt::format(
        " Equal types, which no cluster joins, lie that close {} times as often as the density expects.",
        check.crowding > 1000 ? "over 1,000" : rounded(check.crowding, 2));
  }
  outcome.remedy = fmt::format(
      "Drop stray points far from the rest, fit the --window to where points can be, {}or let the density "
      "follow "
      "the crowding with --bandwidth balanced. If one thing is recorded several times, use --merge-within.",
      runs.pattern().groups.empty() ? "part cells or images with --group-column, " : "");
  return outcome;
}

CheckOutcome missed_outcome(const RunSet& runs, const MissedCheck& check) {
  CheckOutcome outcome{"missed", check.passed, "There are no close pairs to check."};
  outcome.types = as_list(check.types);
  outcome.figures = {
      {"radius", check.radius}, {"model_links", check.model_links}, {"missed_pairs", check.missed_pairs}};
  if (check.passed == true)
    outcome.seen = "Chance and the model's links explain the close pairs of different types.";
  if (check.passed != false) return outcome;
  outcome.seen = fmt::format(
      "There is pairing which this model misses. Within {}, {} form about {} more than chance explains, "
      "beyond "
      "the {} that the model links.",
      length_in(runs, check.radius), check.types ? both_named(runs, outcome.types) : "different types",
      counted(check.missed_pairs, "pair"), whole(check.model_links));
  const Priors& priors = runs.header().priors;
  if (check.radius > runs.r_max()) {
    outcome.remedy = "That is beyond r_max, so raise --r-max, or fit again with --model flexible.";
  } else if (priors.fixed_sigma || priors.fixed_lambda || !priors.fixed_p.empty()) {
    outcome.remedy = "Leave sigma, lambda and p free, or fit again with --model flexible.";
  } else if (flexible_model_is_wider(runs)) {
    outcome.remedy = try_flexible;
  } else if (runs.pattern().types.size() > 2) {
    outcome.remedy = try_two_types;
  } else {
    outcome.remedy =
        "Even --model flexible has one scale of distance, and one partner of each type. Give each "
        "point's precision with --error-column, or join repeated records with --merge-within.";
  }
  return outcome;
}

CheckOutcome sets_outcome(const RunSet& runs, const SetsCheck& check) {
  const bool is_learnt = runs.header().priors.marks == Marks::learnt;
  CheckOutcome outcome{
      "sets", check.passed,
      is_learnt ? "The marks are learnt, so they expect no proportions." : "There are no sets to compare."};
  outcome.types = check.types;
  outcome.figures = {{"clusters", check.clusters}, {"expected", check.expected}};
  if (check.passed == true) outcome.seen = "Lone points and clusters hold the types as the marks expect.";
  if (check.passed != false) return outcome;
  const std::string found =
      check.types.size() == 1
          ? fmt::format("{} has {}", runs.pattern().types[check.types.front()],
                        counted(check.clusters, "point"))
          : fmt::format("{} share {}", both_named(runs, check.types), counted(check.clusters, "cluster"));
  outcome.seen = fmt::format(
      "The model deals the types to clusters in the wrong proportions: {}, where it expects about {}. So it "
      "links some types too readily, and others too seldom.",
      found, whole(check.expected));
  const bool can_learn = runs.pattern().types.size() <= most_learnt_types;
  outcome.remedy = can_learn || runs.header().priors.marks == Marks::uniform ? try_flexible : try_two_types;
  return outcome;
}

std::string spread_remedy(const RunSet& runs, const SpreadCheck& check) {
  const Priors& priors = runs.header().priors;
  const PatternInfo& pattern = runs.pattern();
  std::vector<std::string> options;
  if (check.is_along_z ? priors.fixed_sigma_z : priors.fixed_sigma)
    options.emplace_back(check.is_along_z ? "without --sigma-z" : "without --sigma");
  if (priors.offsets == Offsets::none || (priors.spread == Spread::shared && pattern.types.size() > 2))
    options.emplace_back("with --model flexible");
  if (!(check.is_along_z ? pattern.has_z_errors : pattern.has_errors)) {
    options.push_back(fmt::format("with {} if the points' precisions are known",
                                  check.is_along_z ? "--z-error-column" : "--error-column"));
  }
  std::string remedy = "Read sigma as a typical distance, and the probabilities of links as rough.";
  if (pattern.has_errors && !check.types && !check.is_along_z && check.share > check.expected_share)
    remedy += " The errors may be overstated: --error-column takes one standard deviation.";
  for (std::size_t at = 0; at < options.size(); ++at)
    remedy += (at == 0 ? " Fit again " : ", or ") + options[at];
  return remedy + (options.empty() ? "" : ".");
}

CheckOutcome spread_outcome(const RunSet& runs, const SpreadCheck& check) {
  CheckOutcome outcome{"spread", check.passed, without_clusters};
  outcome.types = as_list(check.types);
  outcome.figures = {
      {"ratio", check.ratio}, {"share", check.share}, {"expected_share", check.expected_share}};
  if (check.passed == true) outcome.seen = "Linked points are as far apart as the model expects.";
  if (check.passed != false) return outcome;
  const char* axis = check.is_along_z ? " along z" : "";
  outcome.seen =
      check.types
          ? fmt::format(
                "Linked distances{} differ between types: {} are {} times as far apart as the model expects.",
                axis, both_named(runs, outcome.types), rounded(check.ratio, 2))
          : fmt::format(
                "Linked distances{} have the wrong shape: {} of them are so short that the model expects {}.",
                axis, percent(check.share), percent(check.expected_share));
  outcome.remedy = spread_remedy(runs, check);
  return outcome;
}

CheckOutcome offsets_outcome(const RunSet& runs, const OffsetsCheck& check) {
  CheckOutcome outcome{"offsets", check.passed, "There are no close pairs to check."};
  outcome.types = as_list(check.types);
  outcome.figures = {
      {"x", check.shift.x}, {"y", check.shift.y}, {"z", check.z_shift}, {"peak_pairs", check.peak_pairs}};
  if (check.passed == true) outcome.seen = "No type is out of register with another.";
  if (check.passed != false) return outcome;
  const Priors& priors = runs.header().priors;
  const bool is_learnt = priors.offsets == Offsets::learnt;
  const std::string shift =
      fmt::format("{} in x and {} in y{}", length_in(runs, check.shift.x), length_in(runs, check.shift.y),
                  std::isnan(check.z_shift)
                      ? ""
                      : ", and " + with_unit(rounded(check.z_shift), runs.pattern().z_unit) + " in z");
  const std::string& from = runs.pattern().types[outcome.types.front()];
  const std::string& to = runs.pattern().types[outcome.types.back()];
  outcome.seen = fmt::format("The types are out of register{}: {}, {} lies {} from {}.",
                             is_learnt ? " beyond the learnt offsets" : "",
                             check.peak_pairs > 0 ? fmt::format("in about {} more than chance explains",
                                                                counted(check.peak_pairs, "pair"))
                                                  : "on average over their links",
                             to, shift, from);
  outcome.remedy =
      !is_learnt ? try_flexible
                 : "Raise --offset-max, or --r-max if you gave it. Even --model flexible has one offset "
                   "a type, so fit images with different shifts one by one.";
  return outcome;
}

}  // namespace

std::vector<CheckOutcome> check_outcomes(const RunSet& runs, const ModelChecks& checks) {
  std::vector outcomes{labels_outcome(runs, checks.labels), missed_outcome(runs, checks.missed),
                       sets_outcome(runs, checks.sets), spread_outcome(runs, checks.spread),
                       offsets_outcome(runs, checks.offsets)};
  if (runs.total_draws() == 0) {
    for (CheckOutcome& outcome : outcomes) outcome.seen = "The run has no draws yet.";
  }
  return outcomes;
}

std::string describe_model_checks(const RunSet& runs, const ModelChecks& checks) {
  std::vector<std::string> passed;
  std::vector<std::string> failed;
  for (const CheckOutcome& outcome : check_outcomes(runs, checks)) {
    if (outcome.passed) (*outcome.passed ? passed : failed).push_back(outcome.name);
  }
  if (!failed.empty())
    return fmt::format("The model FAILS {}: {}.",
                       failed.size() == 1 ? "a check" : count_of(failed.size(), "check"), listed(failed));
  return passed.empty() ? "" : fmt::format("The model passes its checks: {}.", listed(passed));
}

}  // namespace compclust
