#pragma once

#include <optional>
#include <string>
#include <utility>

#include "input/input_options.hpp"
#include "parallel/communicator.hpp"
#include "spatial/pattern_info.hpp"

// The one reader of all commands. Each function is collective, and throws the same InputError on every rank.
// None prints: the caller shows PatternInfo::notes and warnings.

namespace compclust {

/// Tables are read and cleaned on the root, whose slice is then the whole pattern. An HDF5 pattern is read
/// in even slices. Every point lies in the window, where g is positive, and every type has a point.
Observations load_observations(const Communicator& world, const InputOptions& options);

/// The same, and in the root's `account` what was understood, as lines of text for `fit --dry-run`.
Observations load_observations(const Communicator& world, const InputOptions& options, std::string& account);

struct ObservationOptions {
  std::optional<Window> window;  ///< By default the points' bounding box.
  std::string density = "kde";   ///< Or "uniform".
  std::string bandwidth;         ///< A rule's name or a number; empty for the default.
  std::string unit;
  std::optional<std::pair<double, double>> z_range{};  ///< By default that of the points.
};

/// Prepares points held in memory. Only the root's arguments count.
Observations observe(const Communicator& world, Pattern pattern, const ObservationOptions& options);

/// From the root.
void broadcast(const Communicator& world, PatternInfo& pattern);

}  // namespace compclust
