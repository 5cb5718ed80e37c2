#include "analysis/autocorrelation.hpp"

#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>

namespace compclust {
namespace {

/// A length with small prime factors and room for every lag without wrapping round.
std::size_t padded_length(std::size_t draws) {
  const std::size_t power = std::bit_ceil(std::max<std::size_t>(2 * draws, 32));
  for (const std::size_t eighths : {5, 6}) {
    if (power / 8 * eighths >= 2 * draws) return power / 8 * eighths;
  }
  return power;
}

/// The chains' mean autocovariance at every lag. Their spectra are summed, so one inverse transform serves.
std::vector<double> mean_autocovariance(const Chains& chains) {
  const std::size_t draws = chains.front().size();
  const std::size_t length = padded_length(draws);
  Eigen::FFT<double> fft;
  fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
  std::vector<double> series(length);
  std::vector<std::complex<double>> spectrum(length / 2 + 1);
  std::vector<std::complex<double>> power(spectrum.size());
  for (const std::vector<double>& chain : chains) {
    const double mean = mean_of(chain);
    std::ranges::transform(chain, series.begin(), [mean](double value) { return value - mean; });
    fft.fwd(spectrum.data(), series.data(), static_cast<Eigen::Index>(length));
    for (std::size_t i = 0; i < power.size(); ++i) {
      power[i] += spectrum[i].real() * spectrum[i].real() + spectrum[i].imag() * spectrum[i].imag();
    }
  }
  fft.inv(series.data(), power.data(), static_cast<Eigen::Index>(length));
  series.resize(draws);
  for (double& value : series) value /= static_cast<double>(draws * chains.size());
  return series;
}

/// Autocorrelations that count the differences between the chains' means as variance not yet explored.
std::vector<double> combined_autocorrelation(const Chains& chains) {
  std::vector<double> rho = mean_autocovariance(chains);
  std::vector<double> means(chains.size());
  std::ranges::transform(chains, means.begin(), [](const auto& chain) { return mean_of(chain); });
  const auto draws = static_cast<double>(rho.size());
  const double within = rho[0] * draws / (draws - 1);
  const double total = rho[0] + (chains.size() > 1 ? variance_of(means) : 0);
  if (!(total > 0)) return {};
  for (double& value : rho) value = 1 - (within - value) / total;
  rho[0] = 1;
  return rho;
}

double initial_monotone_sum(const std::vector<double>& rho) {
  double sum = 0;
  double previous = rho[0] + rho[1];
  std::size_t lag = 0;
  for (; lag + 5 < rho.size() && rho[lag] + rho[lag + 1] > 0; lag += 2) {
    previous = std::min(previous, rho[lag] + rho[lag + 1]);
    sum += previous;
  }
  if (lag == 0) return 2;  // Too short to tell; R's posterior gives the same.
  const bool last_counts = rho[lag] > 0 || rho[lag] + rho[lag + 1] >= 0;
  return 2 * sum - 1 + (last_counts ? rho[lag] : 0);
}

}  // namespace

std::vector<double> autocorrelation(const Chains& chains, std::size_t max_lag) {
  if (chains.empty() || chains.front().size() < 2) return {};
  std::vector<double> values = mean_autocovariance(chains);
  const double variance = values[0];
  if (!(variance > 0)) return {};
  values.resize(std::min(values.size() - 1, max_lag) + 1);
  for (double& value : values) value /= variance;
  return values;
}

double integrated_autocorrelation_time(const Chains& chains) {
  if (chains.empty() || chains.front().size() < 3 || is_constant(chains)) return undefined;
  const std::vector<double> rho = combined_autocorrelation(chains);
  if (rho.empty()) return undefined;
  // Antithetic chains can give a sum near zero, whose inverse is unstable.
  const double shortest = 1 / std::log10(static_cast<double>(chains.size() * rho.size()));
  return std::max(initial_monotone_sum(rho), shortest);
}

double effective_sample_size(const Chains& chains) {
  if (chains.empty()) return undefined;
  return static_cast<double>(chains.size() * chains.front().size()) / integrated_autocorrelation_time(chains);
}

}  // namespace compclust
