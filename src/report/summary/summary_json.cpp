#include <algorithm>
#include <limits>

#include "analysis/autocorrelation.hpp"
#include "report/findings/check_outcomes.hpp"
#include "report/findings/descriptions.hpp"
#include "report/findings/estimates.hpp"
#include "report/findings/further_answers.hpp"
#include "report/json.hpp"
#include "report/summary/summary.hpp"
#include "storage/runs/ladder_report.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

constexpr std::size_t listed_lags = 50;
constexpr std::size_t listed_type_pairs = 100;

/// JSON has no infinity, and null would make chains that are stuck apart look like a fixed parameter.
double at_most_largest(double value) { return std::min(value, std::numeric_limits<double>::max()); }

ResultJson text_or_null(const std::string& text) { return text.empty() ? ResultJson() : ResultJson(text); }

ResultJson parameter_json(const ParameterSummary& summary) {
  return {{"mean", summary.mean},         {"sd", summary.sd},
          {"hpd_low", summary.hpd_low},   {"hpd_high", summary.hpd_high},
          {"mcse", summary.mcse},         {"ess_bulk", summary.ess_bulk},
          {"ess_tail", summary.ess_tail}, {"r_hat", at_most_largest(summary.r_hat)}};
}

ResultJson course_json(const std::vector<Milestone>& course) {
  ResultJson list = ResultJson::array();
  for (const Milestone& at : course)
    list.push_back({{"draws", at.draws}, {"value", at_most_largest(at.value)}});
  return list;
}

ResultJson mixing_json(const RunSet& runs) {
  ResultJson all;
  for (const Quantity& watched : {quantity::reference_distance(), quantity::sigma(), quantity::n_clusters(),
                                  quantity::p(1), quantity::log_posterior()}) {
    const Chains chains = watched.in_equal_chains(runs.chains());
    all[watched.name] = {{"mean", mean_of(pooled(chains))},
                         {"iat", integrated_autocorrelation_time(chains)},
                         {"autocorrelation", autocorrelation(chains, listed_lags)}};
  }
  return all;
}

ResultJson tempering_json(const RunHeader& header) {
  const std::optional<LadderReport> ladder = report_ladder(header);
  if (!ladder) return nullptr;
  return {{"kind", header.settings.tempering}, {"powers", ladder->powers},
          {"swap_rates", ladder->swap_rates},  {"round_trips", ladder->round_trips},
          {"barrier", ladder->barrier},        {"too_short", ladder->is_too_short()}};
}

ResultJson ranks_json(const RunHeader& header) {
  ResultJson list = ResultJson::array();
  for (const RankProfile& rank : header.ranks) {
    ResultJson& figures = list.emplace_back();
    for_each_profile_figure([&](const char* name, auto member) { figures[name] = rank.*member; });
  }
  return list;
}

ResultJson run_json(const RunReader& file) {
  const RunHeader& header = file.header();
  return {{"file", file.path().string()},
          {"version", header.program_version},
          {"command", header.command},
          {"status", spelling(header.progress.status)},
          {"chains", header.settings.chains},
          {"draws", header.progress.draws},
          {"target_draws", header.progress.target_draws},
          {"warmup", header.settings.warmup},
          {"sweeps", header.progress.sweeps},
          {"thin", header.settings.thin},
          {"seed", header.settings.seed},
          {"kernel", header.settings.kernel},
          {"r_max", header.settings.r_max},
          {"warmup_seconds", header.progress.warmup_seconds},
          {"sampling_seconds", header.progress.sampling_seconds},
          {"tempering", tempering_json(header)},
          {"ranks", ranks_json(header)}};
}

ResultJson priors_json(const Priors& priors) {
  ResultJson all;
  for_each_prior([&]<class Value>(PriorField field, Value Priors::*member) {
    std::string name = field.option;
    std::ranges::replace(name, '-', '_');
    const Value& value = priors.*member;
    if constexpr (Choice<Value>) {
      all[name] = spelling(value);
    } else if constexpr (std::same_as<Value, GammaPrior>) {
      all[name] =
          priors.partition == PartitionPrior::poisson ? ResultJson{value.shape, value.scale} : ResultJson();
    } else if constexpr (std::ranges::range<Value>) {
      all[name] = value.empty() ? ResultJson() : ResultJson(value);
    } else {
      all[name] = std::optional<double>(value).value_or(undefined);
    }
  });
  return all;
}

ResultJson checks_json(const RunSet& runs, const ModelChecks& checks) {
  ResultJson all;
  for (const CheckOutcome& check : check_outcomes(runs, checks)) {
    ResultJson& entry = all[check.name];
    entry["passed"] = check.passed ? ResultJson(*check.passed) : ResultJson();
    entry["sentence"] = check.sentences();
    entry["types"] = ResultJson::array();
    for (const TypeIndex type : check.types) entry["types"].push_back(runs.pattern().types[type]);
    for (const auto& [name, value] : check.figures) entry[name] = value;
  }
  return all;
}

ResultJson clusters_json(const PatternInfo& pattern, const Findings& findings) {
  ResultJson list = ResultJson::array();
  for (const SupportedCluster& cluster : findings.clusters) {
    ResultJson entry = {{"probability", cluster.probability}, {"diameter", cluster.diameter}};
    for (const ClusterMember& member : cluster.members) {
      entry["members"].push_back(member.number + 1);
      entry["types"].push_back(pattern.types[member.point.type]);
      entry["names"].push_back(text_or_null(member.name));
    }
    list.push_back(entry);
  }
  return list;
}

ResultJson associations_json(const PatternInfo& pattern, const std::vector<Association>& pairs) {
  ResultJson list = ResultJson::array();
  for (const Association& pair : std::span(pairs).first(std::min(pairs.size(), listed_type_pairs))) {
    list.push_back({{"type_a", pattern.types[pair.a]},
                    {"type_b", pattern.types[pair.b]},
                    {"association", pair.association},
                    {"relative_to_null", pair.relative_to_null},
                    {"low", pair.interval.low},
                    {"high", pair.interval.high},
                    {"clusters", pair.clusters},
                    {"p_value", pair.p_value},
                    {"stands_out", exceeds_chance(pair, pairs.size())}});
  }
  return list;
}

ResultJson partners_json(const RunSet& runs) {
  ResultJson list = ResultJson::array();
  for (const auto& [rarer, commoner, clusters] : closest_partnerships(runs, listed_type_pairs)) {
    for (const auto& [type, partner] : {std::pair(rarer, commoner), std::pair(commoner, rarer)}) {
      const auto points = static_cast<double>(runs.pattern().type_counts[type]);
      list.push_back({{"type", runs.pattern().types[type]},
                      {"partner", runs.pattern().types[partner]},
                      {"share", clusters.mean / points},
                      {"low", clusters.hpd_low / points},
                      {"high", clusters.hpd_high / points}});
    }
  }
  return list;
}

/// Several runs report their total time, and leave the rest to "runs".
void add_runs(const RunSet& runs, ResultJson& summary) {
  ResultJson list = ResultJson::array();
  for (const RunReader& file : runs.files()) list.push_back(run_json(file));
  for (const char* name : {"warmup_seconds", "sampling_seconds"}) {
    double total = 0;
    for (const ResultJson& run : list) total += run[name].get<double>();
    summary[name] = total;
  }
  for (const char* name : {"status", "tempering", "ranks"})
    summary[name] = list.size() == 1 ? list[0][name] : nullptr;
  summary["runs"] = list;
}

}  // namespace

std::string summary_json(const RunSet& runs, std::size_t listed_clusters) {
  Findings findings = gather_findings(runs, std::max<std::size_t>(listed_clusters, 1));
  const Diagnosis& diagnosis = findings.diagnosis;
  const PatternInfo& pattern = runs.pattern();
  ResultJson summary = {
      {"points", pattern.point_count},
      {"types", pattern.types},
      {"type_counts", pattern.type_counts},
      {"unit", text_or_null(pattern.unit)},
      {"crs", text_or_null(pattern.crs)},
      {"window_area", pattern.area()},
      {"density", pattern.density_source},
      {"bandwidth", pattern.bandwidth > 0 ? pattern.bandwidth : undefined},
      {"notes", pattern.notes},
      {"priors", priors_json(runs.header().priors)},
      {"r_max", runs.r_max()},
      {"truncated_share", diagnosis.truncation.share},
      {"chains", runs.chains().size()},
      {"draws", runs.shortest_chain()},
      {"converged", diagnosis.converged()},
      {"clustering_is_evident", diagnosis.clustering_is_evident},
      {"checks", checks_json(runs, diagnosis.checks)},
      {"warnings", findings.warnings},
      {"answers", ResultJson::array()},
      {"acceptance_rate", mean_acceptance_rate(runs)},
      {"links", diagnosis.links.links},
      {"link_disagreement", diagnosis.links.disagreement},
      {"link_disagreement_threshold", diagnosis.disagreement_threshold},
      {"gelman_rubin", at_most_largest(partition_gelman_rubin(runs, runs.shortest_chain()))}};
  for (const Answer& answer : all_answers(runs, findings)) {
    summary["answers"].push_back(
        {{"question", answer.question}, {"answer", answer.headline + " " + answer.detail}});
  }
  for (const Quantity& parameter : quantity::parameters(runs.header())) {
    summary["parameters"][parameter.name] = parameter_json(summarise(parameter.in(runs.chains())));
  }
  summary["clustered_points"] = parameter_json(findings.clustered_points);
  findings.clusters.resize(std::min(listed_clusters, findings.clusters.size()));
  summary["clusters"] = clusters_json(pattern, findings);
  summary["association"] = associations_json(pattern, findings.associations);
  summary["partners"] = partners_json(runs);
  summary["mixing"] = mixing_json(runs);
  summary["link_disagreement_over_run"] = course_json(disagreement_over_run(runs, diagnosis));
  summary["gelman_rubin_over_run"] = course_json(gelman_rubin_over_run(runs));
  add_runs(runs, summary);
  return json_text(summary, 2) + '\n';
}

}  // namespace compclust
