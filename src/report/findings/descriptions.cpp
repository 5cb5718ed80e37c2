#include "report/findings/descriptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/autocorrelation.hpp"
#include "input/geo/crs.hpp"
#include "input/text/strings.hpp"
#include "report/findings/check_outcomes.hpp"
#include "report/findings/wording.hpp"
#include "storage/runs/ladder_report.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

template <class Number>
std::string number_list(const std::vector<Number>& numbers, int digits) {
  std::string text;
  for (const Number number : numbers) text += (text.empty() ? "" : ", ") + rounded(number, digits);
  return text;
}

std::string describe_density(const PatternInfo& pattern) {
  if (pattern.density_source == "kde") {
    return "smoothed from the points, with a bandwidth of " +
           with_unit(rounded(pattern.bandwidth), pattern.unit);
  }
  return pattern.density_source == "raster" ? "from a raster" : "uniform";
}

std::string describe_sampler(const RunHeader& header) {
  const RunSettings& settings = header.settings;
  std::string text = fmt::format("kernel {}, seed {}, {} start, {} of warm-up", settings.kernel,
                                 settings.seed, settings.start, counted(settings.warmup, "sweep"));
  if (settings.thin > 1) text += fmt::format(", {} a draw", counted(settings.thin, "sweep"));
  if (settings.temperatures > 1) {
    text += fmt::format(", {} tempering at {} temperatures", settings.tempering, settings.temperatures);
  }
  return text + "; compclust " + header.program_version;
}

std::string describe_truncation(const RunSet& runs, const Diagnosis& diagnosis) {
  if (std::isinf(runs.r_max())) return "none";
  const std::string radius =
      fmt::format("r_max = {}{}", with_unit(rounded(runs.r_max()), runs.pattern().unit),
                  runs.header().settings.r_max_is_automatic ? ", chosen in warm-up," : "");
  if (!diagnosis.clustering_is_evident && !runs.header().priors.fixed_sigma)
    return radius + " is the widest cluster allowed";
  return fmt::format("{} seems to rule out {} of the pairs within clusters", radius,
                     percent(diagnosis.truncation.share));
}

std::string describe_course(const std::vector<Milestone>& course, int digits) {
  if (course.empty()) return "needs more draws";
  std::string text = to_digits(course.back().value, digits);
  std::vector<std::string> earlier;
  std::uint64_t later = course.back().draws;
  for (auto milestone = course.rbegin(); milestone != course.rend() && earlier.size() < 2; ++milestone) {
    if (3 * milestone->draws > later) continue;
    later = milestone->draws;
    earlier.insert(earlier.begin(),
                   fmt::format("{} after {}", to_digits(milestone->value, digits), counted(later, "draw")));
  }
  return earlier.empty() ? text : fmt::format("{} (it was {})", text, listed(earlier));
}

std::string describe_reference_distance(const RunSet& runs) {
  const Chains distance = quantity::reference_distance().in_equal_chains(runs.chains());
  const std::string mean = rounded(mean_of(pooled(distance))) + " links from the reference matching";
  const double time = integrated_autocorrelation_time(distance);
  return std::isnan(time)
             ? mean
             : fmt::format("{} on average; autocorrelation time {} draws", mean, rounded(time, 2));
}

}  // namespace

std::vector<Fact> describe_priors(const Priors& priors, const std::string& unit) {
  const auto spread = [&](std::optional<double> fixed, double low, double high, const std::string& in) {
    if (fixed) return "fixed at " + with_unit(rounded(*fixed, 6), in);
    return fmt::format("uniform from {} to {}{}", rounded(low), with_unit(rounded(high), in),
                       priors.spread == Spread::by_type ? " for each type" : "");
  };
  std::vector<Fact> facts{{"sigma", spread(priors.fixed_sigma, priors.sigma_min, priors.sigma_max, unit)}};
  if (priors.sigma_z_max > 0)
    facts.push_back({"sigma_z", spread(priors.fixed_sigma_z, priors.sigma_z_min, priors.sigma_z_max, "")});
  if (priors.offsets == Offsets::learnt)
    facts.push_back({"offsets", "uniform within ±" + with_unit(rounded(priors.offset_max), unit)});
  if (priors.partition == PartitionPrior::dirichlet_multinomial) {
    facts.push_back({"partition", "Dirichlet-multinomial, which has no lambda"});
  } else {
    facts.push_back({"lambda", priors.fixed_lambda ? "fixed at " + rounded(*priors.fixed_lambda, 6)
                                                   : fmt::format("Gamma({:g}, {:g})", priors.lambda.shape,
                                                                 priors.lambda.scale)});
  }
  const bool all_alike = std::ranges::min(priors.alpha) == std::ranges::max(priors.alpha);
  facts.push_back({"p", !priors.fixed_p.empty()
                            ? "fixed at " + number_list(priors.fixed_p, 3)
                            : fmt::format("Dirichlet({})", all_alike ? rounded(priors.alpha.front())
                                                                     : number_list(priors.alpha, 3))});
  if (priors.marks != Marks::uniform) facts.push_back({"marks", spelling(priors.marks)});
  return facts;
}

std::string describe_size(const RunSet& runs) {
  const bool alike = runs.shortest_chain() * runs.chains().size() == runs.total_draws();
  return fmt::format("{} of {}; {} of {}{}", counted(runs.pattern().point_count, "point"),
                     counted(runs.pattern().types.size(), "type"), counted(runs.chains().size(), "chain"),
                     alike ? "" : "at least ", counted(runs.shortest_chain(), "draw"));
}

std::string describe_convergence(const RunSet& runs, const Diagnosis& diagnosis) {
  if (runs.total_draws() == 0) return "The run is still in warm-up.";
  std::string verdict =
      diagnosis.converged() ? "The chains have converged." : "The chains have NOT converged.";
  if (diagnosis.converged() && runs.chains().size() == 1) {
    verdict = "The chain appears to have converged; several chains would be a sterner test.";
  }
  if (diagnosis.converged() && diagnosis.stillness.verdict == Stillness::Verdict::certain)
    verdict += " The partition is all but certain: the data allow no other of any weight.";
  if (runs.files().size() > 1) return fmt::format("{} They come from {} runs.", verdict, runs.files().size());
  switch (runs.header().progress.status) {
    case RunStatus::converged:
      // Earlier versions stopped on the thresholds alone.
      if (!diagnosis.converged()) return verdict + " The run stopped too soon; --resume continues it.";
      return verdict + " The run stopped by itself when R-hat, ESS and D met their thresholds.";
    case RunStatus::capped:
      return verdict + " The run stopped at its cap on draws.";
    case RunStatus::complete:
      return verdict;
    default:
      return verdict + " The run is unfinished.";
  }
}

std::string describe_outcome(const RunSet& runs, const Diagnosis& diagnosis) {
  const std::string model = describe_model_checks(runs, diagnosis.checks);
  return describe_convergence(runs, diagnosis) + (model.empty() ? "" : " " + model);
}

std::vector<Fact> describe_settings(const RunSet& runs) {
  const PatternInfo& pattern = runs.pattern();
  std::vector<std::string> types;
  for (std::size_t type = 0; type < pattern.types.size(); ++type) {
    types.push_back(fmt::format("{} ({})", pattern.types[type], whole(pattern.type_counts[type])));
  }
  const std::string area = with_unit(rounded(pattern.area()), pattern.unit.empty() ? "" : pattern.unit + "²");
  std::string priors;
  for (const Fact& prior : describe_priors(runs.header().priors, pattern.unit))
    priors += (priors.empty() ? "" : "; ") + prior.label + " " + prior.text;
  std::vector<Fact> facts = {
      {"Types", listed(types, 24)},
      {"Window",
       fmt::format("an area of {}{}", area, pattern.crs.empty() ? "" : ", in " + brief_crs(pattern.crs))},
      {"Density", describe_density(pattern)},
      {"Priors", priors}};
  for (const RunReader& file : runs.files()) facts.push_back({"Sampler", describe_sampler(file.header())});
  for (const std::string& note : pattern.notes) facts.push_back({"Note", note});
  return facts;
}

std::vector<Fact> describe_checks(const RunSet& runs, const Diagnosis& diagnosis) {
  if (runs.total_draws() == 0) return {};
  std::vector<Fact> facts;
  if (runs.chains().size() > 1) {
    facts.push_back(
        {"D",
         fmt::format("{}; the most that two chains differ on any of {}; should be at most {}",
                     describe_course(disagreement_over_run(runs, diagnosis), 2),
                     counted(diagnosis.links.links, "link"), rounded(diagnosis.disagreement_threshold, 2))});
    facts.push_back({"Gelman-Rubin", describe_course(gelman_rubin_over_run(runs), 4) +
                                         "; of the partition, in 10 dimensions"});
  }
  facts.push_back({"Distance", describe_reference_distance(runs)});
  const double acceptance = mean_acceptance_rate(runs);
  facts.push_back(
      {"Acceptance", std::isnan(acceptance) ? "no move was proposed" : percent(acceptance) + " of moves"});
  facts.push_back({"Truncation", describe_truncation(runs, diagnosis)});
  for (const RunReader& file : runs.files()) {
    const RunHeader& header = file.header();
    if (const std::optional<LadderReport> ladder = report_ladder(header)) {
      facts.push_back({"Temperatures", "powers " + number_list(ladder->powers, 2)});
      facts.push_back({"Swap rates", number_list(ladder->swap_rates, 2)});
      facts.push_back({"Round trips", number_list(ladder->round_trips, 1) + ", chain by chain"});
    }
    facts.push_back({"Time", fmt::format("{} s of warm-up and {} s of sampling, on {}",
                                         rounded(header.progress.warmup_seconds, 2),
                                         rounded(header.progress.sampling_seconds, 2),
                                         count_of(std::max<std::size_t>(header.ranks.size(), 1), "rank"))});
  }
  return facts;
}

}  // namespace compclust
