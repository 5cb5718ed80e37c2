#include "storage/runs/set_histograms.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "storage/runs/run_layout.hpp"

namespace compclust {
namespace {

constexpr hsize_t set_rows_a_piece = 1 << 16;

/// A data set, and the words of a row that it holds.
struct SetColumn {
  const char* path;
  std::size_t first;
  std::size_t words;
};

std::array<SetColumn, 4> set_columns(const RunHeader& header) {
  const std::size_t words = set_words(header.pattern.types.size());
  return {{{"sets/group", 0, 1},
           {"sets/types", 1, words},
           {"sets/clusters", words + 1, 1},
           {"sets/count", words + 2, 1}}};
}

void create_set_tables(hdf5::Writer& file, const RunHeader& header, hsize_t expected_rows) {
  const hdf5::Axis chains{"chain", header.settings.chains};
  file.create<std::uint32_t>("sets/draws", {chains});
  file.create<std::uint64_t>("sets/end", {chains});
  for (const SetColumn& column : set_columns(header)) {
    std::vector<hdf5::Axis> axes{{"row", std::clamp<hsize_t>(expected_rows, 64, piece_points), true}};
    if (column.first == 1) axes.push_back({"word", column.words});
    file.create<std::uint32_t>(column.path, axes);
  }
}

bool is_sound_set_row(std::span<const std::uint32_t> row, const PatternInfo& pattern, std::uint32_t draws) {
  const auto set = row.subspan(1, row.size() - 3);
  const std::size_t types_in_last_word = (pattern.types.size() - 1) % 32 + 1;
  return row.front() <= pattern.groups.size() && std::ranges::max(set) > 0 &&
         std::uint64_t{set.back()} >> types_in_last_word == 0 && row.back() <= draws;
}

}  // namespace

bool draws_give_set_counts(const RunHeader& header) {
  return header.priors.marks == Marks::learnt || header.pattern.types.size() == 2;
}

void write_set_histograms(hdf5::Writer& file, const RunHeader& header, std::size_t chain,
                          const SetHistograms& histograms) {
  const std::size_t width = SetHistograms::row_width(header.pattern.types.size());
  if (chain == 0) create_set_tables(file, header, histograms.rows.size() / width);
  for (const SetColumn& column : set_columns(header)) {
    std::vector<std::uint32_t> values;
    for (std::size_t at = column.first; at < histograms.rows.size(); at += width)
      values.insert(values.end(), &histograms.rows[at], &histograms.rows[at] + column.words);
    file.append(column.path, values);
  }
  file.append("sets/draws", std::array{histograms.draws});
  file.append("sets/end", std::array<std::uint64_t, 1>{file.rows("sets/group")});
}

SetHistograms read_set_histograms(const hdf5::Reader& file, const RunHeader& header, std::size_t chain,
                                  bool with_groups) {
  if (!file.has_table("sets/draws")) return {};
  const std::size_t width = SetHistograms::row_width(header.pattern.types.size());
  SetHistograms histograms{.draws = file.rows<std::uint32_t>("sets/draws", chain, 1).at(0), .rows = {}};
  const auto end_of = [&](std::size_t at) { return file.rows<std::uint64_t>("sets/end", at, 1).at(0); };
  const hsize_t end = end_of(chain);
  for (hsize_t first = chain == 0 ? 0 : end_of(chain - 1); first < end; first += set_rows_a_piece) {
    const hsize_t count = std::min(set_rows_a_piece, end - first);
    std::vector<std::uint32_t> piece(count * width);
    for (const SetColumn& column : set_columns(header)) {
      const auto values = file.rows<std::uint32_t>(column.path, first, count);
      file.require(values.size() == count * column.words, column.path);
      for (std::size_t row = 0; row < count; ++row)
        std::copy_n(&values[row * column.words], column.words, &piece[row * width + column.first]);
    }
    for (std::size_t at = 0; at < piece.size(); at += width) {
      const auto row = std::span(piece).subspan(at, width);
      file.require(is_sound_set_row(row, header.pattern, histograms.draws), "sets");
      if (row.front() > 0 && !with_groups) return histograms;
      histograms.rows.insert(histograms.rows.end(), row.begin(), row.end());
    }
  }
  return histograms;
}

}  // namespace compclust
