#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace compclust {

namespace hdf5 {
class Reader;
class Writer;
}  // namespace hdf5

struct RunHeader;

/// The words of 32 bits that hold a set of types, with a bit for each type.
constexpr std::size_t set_words(std::size_t types) { return (types + 31) / 32; }

/// For each set of types, in the whole pattern and in each group, a histogram of the number of clusters that
/// hold exactly that set, over some of one chain's draws. Draws with no such cluster have no row.
struct SetHistograms {
  /// A row is a group from 1, or 0 for the whole pattern; the set's words; a number of clusters; and the
  /// draws that had that number.
  static constexpr std::size_t row_width(std::size_t types) { return set_words(types) + 3; }

  std::uint32_t draws = 0;          ///< That were counted.
  std::vector<std::uint32_t> rows;  ///< End to end, in rising order.
};

/// With learnt marks or two types, every draw gives the whole pattern's counts without any histogram.
bool draws_give_set_counts(const RunHeader& header);

/// Chain by chain, for all chains or none.
void write_set_histograms(hdf5::Writer& file, const RunHeader& header, std::size_t chain,
                          const SetHistograms& histograms);

/// Of no draws, if the file has none.
SetHistograms read_set_histograms(const hdf5::Reader& file, const RunHeader& header, std::size_t chain,
                                  bool with_groups);

}  // namespace compclust
