#pragma once

namespace compclust {

/// What may be known of a point besides its place in the plane. What is not given is 0.
struct Measurement {
  double z = 0;
  double error = 0;  ///< One standard deviation, on each of x and y.
  double z_error = 0;

  bool operator==(const Measurement&) const = default;
};

}  // namespace compclust
