#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "storage/runs/run_reader.hpp"

namespace compclust {

/// One or more run files of one posterior, read as one run with all their chains.
class RunSet {
 public:
  /// Throws InputError when the files differ in data or model, or when two hold the same chains.
  explicit RunSet(const std::vector<std::filesystem::path>& paths);

  [[nodiscard]] const std::vector<RunReader>& files() const { return files_; }
  /// The first file's. The data and the model are those of all.
  [[nodiscard]] const RunHeader& header() const { return files_.front().header(); }
  [[nodiscard]] const PatternInfo& pattern() const { return header().pattern; }
  [[nodiscard]] std::size_t piece_count() const { return files_.front().piece_count(); }

  /// File by file. Chains of different files may differ in length.
  [[nodiscard]] const std::vector<ChainDraws>& chains() const { return chains_; }
  [[nodiscard]] std::uint64_t total_draws() const;
  [[nodiscard]] std::uint64_t shortest_chain() const;
  /// The smallest of the files' radii, which differ only when they were chosen automatically.
  [[nodiscard]] double r_max() const;

 private:
  std::vector<RunReader> files_;
  std::vector<ChainDraws> chains_;
};

/// Throws InputError when `output` is one of the run files, or could be another.
void refuse_to_overwrite(const RunSet& runs, const std::filesystem::path& output);

}  // namespace compclust
