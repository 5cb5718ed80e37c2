#pragma once

#include "analysis/registration.hpp"
#include "model/model.hpp"
#include "model/random.hpp"

namespace compclust {

/// Parameters for chains to start from, spread around the pattern's own scale.
class FirstParameters {
 public:
  /// `nearest_distance` is the usual one from a point to the nearest of another type.
  FirstParameters(const Model& model, double nearest_distance, Registration registration);

  [[nodiscard]] Parameters middling() const { return at(0.5, 0.5); }
  [[nodiscard]] Parameters draw(Random& random) const;

 private:
  /// Both are from 0 to 1. Every size that the model allows gets some chance.
  [[nodiscard]] Parameters at(double width, double crowding) const;
  void add_flexible(double width, Parameters& parameters) const;

  const Model* model_;
  double scale_;
  Registration registration_;
};

}  // namespace compclust
