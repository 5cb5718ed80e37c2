#include "report/findings/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/gelman_rubin.hpp"
#include "report/runs/associations.hpp"
#include "report/runs/fitted_pattern.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

/// The worst of the files' verdicts.
Stillness stillness_of(const RunSet& runs) {
  Stillness all;
  std::span<const ChainDraws> chains = runs.chains();
  for (const RunReader& file : runs.files()) {
    const Stillness own = judge_stillness(file, chains.first(file.header().settings.chains));
    all = {std::max(all.verdict, own.verdict), all.chains + own.chains};
    chains = chains.subspan(file.header().settings.chains);
  }
  return all;
}

}  // namespace

Diagnosis diagnose(const RunSet& runs) {
  Diagnosis diagnosis;
  diagnosis.links = compare_links(runs);
  ConvergenceEvidence evidence = convergence_evidence(runs.header(), runs.chains());
  evidence.link_disagreement = diagnosis.links.disagreement;
  evidence.links = diagnosis.links.links;
  diagnosis.sigma = summarise(evidence.sigma);
  diagnosis.n_clusters = summarise(evidence.n_clusters);
  diagnosis.clustering_is_evident = clustering_is_evident(evidence.n_clusters, evidence.points);
  if (runs.total_draws() > 0) {
    const FittedPattern fitted = read_fitted_pattern(runs);
    diagnosis.truncation = judge_truncation(runs, fitted, diagnosis.sigma);
    diagnosis.checks = check_model(fitted, runs.header().priors.marks, association_draws(runs),
                                   diagnosis.clustering_is_evident);
    diagnosis.clustering_is_evident &= !diagnosis.checks.refutes_clusters();
  }
  diagnosis.disagreement_threshold =
      link_disagreement_threshold(runs.chains().size(), runs.shortest_chain(), evidence.links);
  diagnosis.shortfalls = convergence_shortfalls(evidence);
  diagnosis.stillness = stillness_of(runs);
  if (!diagnosis.shortfalls.empty()) diagnosis.size_dispute = find_size_dispute(runs);
  return diagnosis;
}

double partition_gelman_rubin(const RunSet& runs, std::uint64_t draws) {
  std::vector<std::span<const std::uint32_t>> chains;
  for (const ChainDraws& chain : runs.chains()) {
    chains.push_back(std::span(chain.partition_summary).first(draws * partition_summary_size));
  }
  return multivariate_gelman_rubin(chains, partition_summary_size);
}

std::vector<Milestone> gelman_rubin_over_run(const RunSet& runs) {
  // With fewer draws the covariance of ten counts is mostly noise.
  constexpr std::uint64_t fewest_draws = 3 * partition_summary_size;
  std::vector<Milestone> course;
  if (runs.chains().size() < 2) return course;
  for (std::uint64_t draws = runs.shortest_chain(); draws >= fewest_draws; draws = draws * 4 / 5) {
    course.push_back({draws, partition_gelman_rubin(runs, draws)});
  }
  std::ranges::reverse(course);
  return course;
}

std::vector<Milestone> disagreement_over_run(const RunSet& runs, const Diagnosis& diagnosis) {
  std::vector<Milestone> course;
  if (std::isnan(diagnosis.links.disagreement)) return course;
  for (const DisagreementSample& sample : runs.header().disagreement) {
    if (runs.files().size() == 1 && sample.draws < runs.shortest_chain())
      course.push_back({sample.draws, sample.value});
  }
  course.push_back({runs.shortest_chain(), diagnosis.links.disagreement});
  return course;
}

double mean_acceptance_rate(const RunSet& runs) {
  std::vector<double> rates = pooled(quantity::acceptance_rate().in(runs.chains()));
  std::erase_if(rates, [](double rate) { return std::isnan(rate); });
  return mean_of(rates);
}

}  // namespace compclust
