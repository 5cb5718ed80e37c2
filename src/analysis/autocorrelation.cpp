#include "analysis/autocorrelation.hpp"

#include <Eigen/Core>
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

/// Up to so many lags, plain sums take less time than Fourier transforms.
constexpr std::size_t most_summed_lags = 128;

void add_lagged_products(const Chains& chains, std::vector<double>& products) {
  for (const std::vector<double>& chain : chains) {
    const Eigen::Index draws = std::ssize(chain);
    const Eigen::VectorXd centred = Eigen::ArrayXd::Map(chain.data(), draws) - mean_of(chain);
    for (Eigen::Index lag = 0; lag < std::ssize(products); ++lag)
      products[static_cast<std::size_t>(lag)] += centred.head(draws - lag).dot(centred.tail(draws - lag));
  }
}

/// The chains' spectra are summed, so one inverse transform serves.
void transform_to_lagged_products(const Chains& chains, std::vector<double>& products) {
  const std::size_t length = padded_length(chains.front().size());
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
  std::copy_n(series.begin(), products.size(), products.begin());
}

/// At the lags below `lags`, which is at most the chains' length.
std::vector<double> mean_autocovariance(const Chains& chains, std::size_t lags) {
  std::vector<double> values(lags);
  lags <= most_summed_lags ? add_lagged_products(chains, values)
                           : transform_to_lagged_products(chains, values);
  for (double& value : values) value /= static_cast<double>(chains.front().size() * chains.size());
  return values;
}

/// Autocorrelations that count the differences between the chains' means as variance not yet explored.
std::vector<double> combined_autocorrelation(const Chains& chains, std::size_t lags) {
  std::vector<double> rho = mean_autocovariance(chains, lags);
  std::vector<double> means(chains.size());
  std::ranges::transform(chains, means.begin(), [](const auto& chain) { return mean_of(chain); });
  const auto draws = static_cast<double>(chains.front().size());
  const double within = rho[0] * draws / (draws - 1);
  const double total = rho[0] + (chains.size() > 1 ? variance_of(means) : 0);
  if (!(total > 0)) return {};
  for (double& value : rho) value = 1 - (within - value) / total;
  rho[0] = 1;
  return rho;
}

struct MonotoneSum {
  double time = 0;
  bool lacked_lags = false;
};

MonotoneSum initial_monotone_sum(const std::vector<double>& rho) {
  double sum = 0;
  double previous = rho[0] + rho[1];
  std::size_t lag = 0;
  for (; lag + 5 < rho.size() && rho[lag] + rho[lag + 1] > 0; lag += 2) {
    previous = std::min(previous, rho[lag] + rho[lag + 1]);
    sum += previous;
  }
  if (lag == 0) return {2};  // Too short to tell; R's posterior gives the same.
  const bool last_counts = rho[lag] > 0 || rho[lag] + rho[lag + 1] >= 0;
  return {2 * sum - 1 + (last_counts ? rho[lag] : 0), lag + 5 >= rho.size()};
}

}  // namespace

std::vector<double> autocorrelation(const Chains& chains, std::size_t max_lag) {
  if (chains.empty() || chains.front().size() < 2) return {};
  std::vector<double> values = mean_autocovariance(chains, std::min(chains.front().size() - 1, max_lag) + 1);
  const double variance = values[0];
  if (!(variance > 0)) return {};
  for (double& value : values) value /= variance;
  return values;
}

double integrated_autocorrelation_time(const Chains& chains) {
  if (chains.empty() || chains.front().size() < 3 || is_constant(chains)) return undefined;
  const std::size_t draws = chains.front().size();
  MonotoneSum sum;
  // The sum mostly ends within a few lags.
  for (const std::size_t lags : {most_summed_lags / 4, most_summed_lags, draws}) {
    const std::vector<double> rho = combined_autocorrelation(chains, std::min(lags, draws));
    if (rho.empty()) return undefined;
    sum = initial_monotone_sum(rho);
    if (!sum.lacked_lags || lags >= draws) break;
  }
  // Antithetic chains can give a sum near zero, whose inverse is unstable.
  return std::max(sum.time, 1 / std::log10(static_cast<double>(chains.size() * draws)));
}

double effective_sample_size(const Chains& chains) {
  if (chains.empty()) return undefined;
  return static_cast<double>(chains.size() * chains.front().size()) / integrated_autocorrelation_time(chains);
}

}  // namespace compclust
