#pragma once

#include <array>

#include "spatial/measurement.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// Which members of their Measurement some points have.
struct MeasuredParts {
  bool z = false;
  bool error = false;
  bool z_error = false;

  [[nodiscard]] bool any() const { return z || error || z_error; }
  bool operator==(const MeasuredParts&) const = default;
};

inline MeasuredParts measured_parts(const PatternInfo& pattern) {
  return {pattern.z_density.has_value(), pattern.has_errors, pattern.has_z_errors};
}

struct MeasuredPart {
  const char* name;  ///< Of its column in the files that we write.
  bool MeasuredParts::*is_present;
  double Measurement::*value;
};

inline constexpr std::array<MeasuredPart, 3> all_measured_parts{{
    {"z", &MeasuredParts::z, &Measurement::z},
    {"error", &MeasuredParts::error, &Measurement::error},
    {"z_error", &MeasuredParts::z_error, &Measurement::z_error},
}};

}  // namespace compclust
