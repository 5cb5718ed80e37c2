#include "report/runs/places.hpp"

#include <algorithm>

namespace compclust {
namespace {

std::string_view text_at(const std::vector<std::string>& all_or_none, std::size_t row) {
  return all_or_none.empty() ? std::string_view() : all_or_none[row];
}

}  // namespace

bool has_names(const RunSet& runs) { return !runs.files().front().rows(0).names.empty(); }

void for_each_place(const RunSet& runs, const std::function<void(const Place&)>& visit) {
  const RunReader& file = runs.files().front();
  PointNumber number = 0;
  for (std::size_t piece = 0; piece < file.piece_count(); ++piece) {
    const std::vector<Point> points = file.points(piece);
    const RowLabels rows = file.rows(piece);
    for (std::size_t row = 0; row < points.size(); ++row) {
      visit({number++, points[row], text_at(rows.names, row), text_at(rows.ids, row)});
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
    const RowLabels rows = file.rows(piece);
    for (; number != numbers_.end() && *number / piece_points == piece; ++number) {
      points_.push_back(points.at(*number % piece_points));
      if (!rows.names.empty()) names_.push_back(rows.names.at(*number % piece_points));
      if (!rows.ids.empty()) ids_.push_back(rows.ids.at(*number % piece_points));
    }
  }
}

Place Gazetteer::operator[](PointNumber number) const {
  const auto at = static_cast<std::size_t>(std::ranges::lower_bound(numbers_, number) - numbers_.begin());
  return {number, points_.at(at), text_at(names_, at), text_at(ids_, at)};
}

}  // namespace compclust
