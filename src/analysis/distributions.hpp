#pragma once

namespace compclust {

double normal_quantile(double probability);

/// The probability that a Gamma(shape, 1) variable is below x.
double gamma_below(double shape, double x);

/// The probability that a Poisson variable is `count` or more.
double poisson_at_least(double count, double mean);

}  // namespace compclust
