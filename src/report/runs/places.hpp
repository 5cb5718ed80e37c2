#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

/// A point with its number, and its name and id if it has them.
struct Place {
  PointNumber number = 0;
  Point point;
  std::string_view name;
  std::string_view id{};
};

bool has_names(const RunSet& runs);

/// In input order. The texts last only for the call.
void for_each_place(const RunSet& runs, const std::function<void(const Place&)>& visit);

/// Some of a run's points, gathered in one pass over the pieces that hold them.
class Gazetteer {
 public:
  Gazetteer(const RunSet& runs, std::vector<PointNumber> wanted);

  /// One of those that were wanted.
  [[nodiscard]] Place operator[](PointNumber number) const;

 private:
  std::vector<PointNumber> numbers_;  ///< Rising.
  std::vector<Point> points_;
  std::vector<std::string> names_;
  std::vector<std::string> ids_;
};

}  // namespace compclust
