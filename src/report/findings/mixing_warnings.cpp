#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/text/strings.hpp"
#include "report/findings/warnings.hpp"
#include "report/findings/wording.hpp"
#include "storage/runs/ladder_report.hpp"

namespace compclust {
namespace {

using Measure = Shortfall::Measure;

constexpr double gross_r_hat = 1.2;
constexpr double gross_disagreement = 0.5;

bool is_gross(const Shortfall& missed) {
  return (missed.measure == Measure::r_hat && !(missed.value <= gross_r_hat)) ||
         (missed.measure == Measure::link_disagreement && !(missed.value <= gross_disagreement));
}

std::string describe_shortfall(const Shortfall& missed) {
  const std::string threshold = rounded(missed.threshold);
  switch (missed.measure) {
    case Measure::draws:
      return fmt::format("there are only {} in all (at least {} are needed)", counted(missed.value, "draw"),
                         threshold);
    case Measure::r_hat:
      return fmt::format("R-hat of {} is {} (it should be at most {})", missed.parameter,
                         rounded(missed.value, 4), threshold);
    case Measure::ess_bulk:
    case Measure::ess_tail:
      return fmt::format("the effective sample size of {} is {} (it should be at least {})", missed.parameter,
                         whole(std::floor(missed.value)), threshold);
    case Measure::link_disagreement:
      return fmt::format("two chains differ by D = {} on the probability of a link (it should be at most {})",
                         rounded(missed.value), threshold);
    case Measure::movement:
      break;
  }
  return "nothing varies in the one chain, so it cannot be checked";
}

/// The worst shortfall of each kind. Bulk and tail ESS are one kind.
std::string describe_shortfalls(std::vector<Shortfall> shortfalls) {
  for (Shortfall& missed : shortfalls) {
    if (missed.measure == Measure::ess_tail) missed.measure = Measure::ess_bulk;
  }
  std::ranges::stable_sort(shortfalls, {}, [](const Shortfall& missed) {
    const double rank = missed.measure == Measure::r_hat ? -missed.value : missed.value;
    return std::pair(missed.measure, std::isnan(rank) ? -HUGE_VAL : rank);
  });
  if (shortfalls.front().measure == Measure::draws) {
    std::erase_if(shortfalls, [](const Shortfall& missed) {
      return missed.measure != Measure::draws && !is_gross(missed);
    });
  }
  const auto same_measure = [](const Shortfall& a, const Shortfall& b) { return a.measure == b.measure; };
  shortfalls.erase(std::unique(shortfalls.begin(), shortfalls.end(), same_measure), shortfalls.end());
  std::string text;
  for (const Shortfall& missed : shortfalls) text += (text.empty() ? "" : "; ") + describe_shortfall(missed);
  return text;
}

std::string tempering_advice(const RunSet& runs) {
  const RunSettings& settings = runs.header().settings;
  return settings.temperatures > 1 ? "more --temperatures" : "tempering (--temperatures 8)";
}

std::string stuck_warning(const RunSet& runs, const Diagnosis& diagnosis) {
  const std::size_t chains = runs.chains().size();
  const std::size_t still = diagnosis.stillness.chains;
  const std::string who = chains == 1       ? "the chain"
                          : still == chains ? "every chain"
                                            : fmt::format("{} of the {} chains", still, chains);
  if (diagnosis.links.disagreement > gross_disagreement) {
    return fmt::format(
        "THE CHAINS ARE STUCK AND HAVE NOT CONVERGED: {} kept one partition in all its draws, and they "
        "disagree on "
        "which (D = {}). Do not use these results. Fit again with {}.",
        who, rounded(diagnosis.links.disagreement), tempering_advice(runs));
  }
  if (diagnosis.stillness.verdict == Stillness::Verdict::rivalled) {
    return fmt::format(
        "THE CHAINS ARE STUCK AND HAVE NOT CONVERGED: {} kept one partition in all its draws, though points "
        "could change partners to give another of comparable probability. Do not use the probabilities of "
        "links and clusters. Fit again with {}.",
        who, tempering_advice(runs));
  }
  return fmt::format(
      "THE CHAINS MAY BE STUCK: {} kept one partition in all its draws. Either the data allow no other, or "
      "the sampler cannot reach the others and has not converged. To tell which, fit again with several "
      "--chains and the default --start, or with {}.",
      who, tempering_advice(runs));
}

std::string size_warning(const SizeDispute& dispute, const std::string& evidence, const std::string& longer) {
  std::vector<std::string> sizes(dispute.sizes.size());
  std::ranges::transform(dispute.sizes, sizes.begin(), whole);
  return fmt::format(
      "THE CHAINS HAVE NOT CONVERGED ON THE SIZES OF CLUSTERS: {}. They agree in outline: from chain to "
      "chain, sigma is {} to {} and {} to {} points are clustered. But clusters of {} occur in some chains "
      "and hardly in others, because the prior on p favours a few sizes. Do not use p, Y or the "
      "probabilities of single links and clusters, and take the rest as rough. Fit again with --p-prior {}, "
      "which lets all sizes occur, or continue with {}.",
      evidence, rounded(dispute.sigma.low), rounded(dispute.sigma.high), whole(dispute.clustered_points.low),
      whole(dispute.clustered_points.high), listed(sizes, 6), ample_p_prior, longer);
}

std::string convergence_warning(const RunSet& runs, const Diagnosis& diagnosis) {
  const std::string evidence = describe_shortfalls(diagnosis.shortfalls);
  const bool capped = runs.header().progress.status == RunStatus::capped;
  const std::string longer = fmt::format("--resume and a larger {}", capped ? "--max-draws" : "--draws");
  if (diagnosis.size_dispute) return size_warning(*diagnosis.size_dispute, evidence, longer);
  if (std::ranges::any_of(diagnosis.shortfalls, is_gross)) {
    return fmt::format(
        "THE CHAINS HAVE NOT CONVERGED: {}. Do not use these results. Continue with {}; if they stay apart "
        "they are "
        "stuck, and need a longer --warmup or {}.",
        evidence, longer, tempering_advice(runs));
  }
  return fmt::format("The chains have not converged{}: {}. Take the results as rough, or continue with {}.",
                     capped ? " within the cap on draws" : " yet", evidence, longer);
}

void warn_of_ladder(const RunReader& file, const std::string& where, Warnings& warnings) {
  const std::optional<LadderReport> ladder = report_ladder(file.header());
  if (!ladder) return;
  if (ladder->ends_short()) {
    warnings.push_back(
        fmt::format("The ladder of temperatures is too short{}: its {} rungs reach the power {}, not {}, "
                    "which may not be hot "
                    "enough to free a stuck chain. Fit again with --temperatures {}, or raise --hottest if "
                    "the chains agree.",
                    where, ladder->powers.size(), rounded(ladder->powers.back(), 2),
                    rounded(ladder->hottest_asked), ladder->advised_temperatures()));
  } else if (ladder->has_bottleneck()) {
    warnings.push_back(
        fmt::format("The ladder of temperatures is too short{}: between two of its {} rungs only {} of swaps "
                    "succeed. Fit again "
                    "with --temperatures {} and a longer --warmup.",
                    where, ladder->powers.size(), percent(std::ranges::min(ladder->swap_rates)),
                    ladder->advised_temperatures()));
  } else if (const auto idle = std::ranges::count(ladder->round_trips, 0); idle > 0) {
    warnings.push_back(
        fmt::format("Tempering has not helped yet{}: {} made no round trip to the hottest temperature and "
                    "back. Continue with "
                    "--resume and a larger --draws.",
                    where, count_of(idle, "chain")));
  }
}

}  // namespace

bool is_untrustworthy(const Diagnosis& diagnosis) {
  return diagnosis.stillness.is_stuck() ||
         (!diagnosis.size_dispute && std::ranges::any_of(diagnosis.shortfalls, is_gross));
}

Warnings progress_warnings(const RunSet& runs) {
  Warnings warnings;
  for (const RunReader& file : runs.files()) {
    const RunProgress& progress = file.header().progress;
    if (progress.status != RunStatus::running && progress.status != RunStatus::stopped) continue;
    const std::string reached =
        progress.draws == 0
            ? fmt::format("it has done {} of its {} of warm-up and has no draws", whole(progress.sweeps),
                          counted(file.header().settings.warmup, "sweep"))
            : fmt::format("each chain has {} of up to {}", whole(progress.draws),
                          counted(progress.target_draws, "draw"));
    warnings.push_back(fmt::format("The run{} is unfinished: {}. {} the same command with --resume.",
                                   runs.files().size() > 1 ? " in " + file.path().string() : "", reached,
                                   progress.status == RunStatus::stopped
                                       ? "It was stopped early; to continue, repeat"
                                       : "If its job has ended, repeat"));
  }
  return warnings;
}

Warnings mixing_warnings(const RunSet& runs, const Diagnosis& diagnosis) {
  Warnings warnings;
  if (diagnosis.stillness.is_stuck()) {
    warnings.push_back(stuck_warning(runs, diagnosis));
  } else if (!diagnosis.shortfalls.empty()) {
    warnings.push_back(convergence_warning(runs, diagnosis));
  }
  for (const RunReader& file : runs.files()) {
    warn_of_ladder(file, runs.files().size() > 1 ? " in " + file.path().string() : "", warnings);
  }
  const std::vector<double>& fixed_p = runs.header().priors.fixed_p;
  if (!fixed_p.empty() && fixed_p.front() < 1e-3 && runs.header().settings.temperatures == 1 &&
      !is_untrustworthy(diagnosis)) {
    warnings.push_back(
        fmt::format("With p[1] fixed at {}, points can hardly be left alone, and all chains may miss the "
                    "same partitions. Check "
                    "the results with {}.",
                    rounded(fixed_p.front()), tempering_advice(runs)));
  }
  return warnings;
}

}  // namespace compclust
