#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "storage/runs/run_record.hpp"
#include "storage/runs/set_histograms.hpp"

namespace compclust {

/// Writes a run file beside its final name; commit() syncs and renames it. Without commit(), or after any
/// failure, the file of that name is untouched and nothing is left beside it.
class RunWriter {
 public:
  /// `draws` has one entry for each chain, and may hold no draw yet.
  RunWriter(const std::filesystem::path& path, const RunHeader& header, const std::vector<ChainDraws>& draws);
  ~RunWriter();
  RunWriter(const RunWriter&) = delete;
  RunWriter& operator=(const RunWriter&) = delete;

  /// The next piece_points points, or the last few.
  void append(const RunPiece& piece);
  /// In the order of the chains, for all of them or none.
  void append(const RunHeader& header, std::size_t chain, const SetHistograms& sets);
  void commit();

 private:
  struct File;
  std::unique_ptr<File> file_;
};

}  // namespace compclust
