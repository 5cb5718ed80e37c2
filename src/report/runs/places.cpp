#include "report/runs/places.hpp"

#include <algorithm>

namespace compclust {

bool has_names(const RunSet& runs) { return !runs.files().front().rows(0).names.empty(); }

void for_each_place(const RunSet& runs, const std::function<void(const Place&)>& visit) {
  const RunReader& file = runs.files().front();
  PointNumber number = 0;
  for (std::size_t piece = 0; piece < file.piece_count(); ++piece) {
    const std::vector<Point> points = file.points(piece);
    const std::vector<std::string> names = file.rows(piece).names;
    for (std::size_t row = 0; row < points.size(); ++row) {
      visit({number++, points[row], names.empty() ? std::string_view() : names[row]});
    }
  }
}

Gazetteer::Gazetteer(const RunSet& runs, std::vector<PointNumber> wanted) : numbers_(std::move(wanted)) {
  std::ranges::sort(numbers_);
  numbers_.erase(std::unique(numbers_.begin(), numbers_.end()), numbers_.end());
  points_.reserve(numbers_.size());
  const RunReader& file = runs.files().front();
  for (auto number = numbers_.begin(); number != numbers_.end();) {
    const std::size_t piece = *number / piece_points;
    const std::vector<Point> points = file.points(piece);
    const std::vector<std::string> names = file.rows(piece).names;
    for (; number != numbers_.end() && *number / piece_points == piece; ++number) {
      points_.push_back(points.at(*number % piece_points));
      if (!names.empty()) names_.push_back(names.at(*number % piece_points));
    }
  }
}

Place Gazetteer::operator[](PointNumber number) const {
  const auto at = static_cast<std::size_t>(std::ranges::lower_bound(numbers_, number) - numbers_.begin());
  return {number, points_.at(at), names_.empty() ? std::string_view() : names_[at]};
}

}  // namespace compclust
