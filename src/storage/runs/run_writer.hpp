#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/runs/run_record.hpp"
#include "storage/runs/set_histograms.hpp"

namespace compclust {

/// Writes a run file beside its final name; commit() syncs and renames it. Without commit(), or after any
/// failure, the file of that name is untouched and nothing is left beside it.
class RunWriter {
 public:
  /// Collective, but only the first rank's `header` and `draws` are written. `draws` has one entry for each
  /// chain, and may hold no draw yet.
  RunWriter(const std::filesystem::path& path, const RunHeader& header, const std::vector<ChainDraws>& draws,
            const Communicator& ranks = {});
  ~RunWriter();
  RunWriter(const RunWriter&) = delete;
  RunWriter& operator=(const RunWriter&) = delete;

  /// Collective. In their order the ranks give the next pieces, of piece_points points or the last few, and
  /// empty ones beyond the last. Several ranks leave out the pieces' `rows`.
  void append(const RunPiece& piece);

  /// On each of several ranks, after the first's close() and before its commit(). These two may run on any
  /// thread.
  void sync();

  // The rest is for the first rank alone.
  /// Those of the next piece.
  void append(const RowLabels& rows);
  /// In the order of the chains, for all of them or none.
  void append(const RunHeader& header, std::size_t chain, const SetHistograms& sets);
  void close();
  void commit();

 private:
  struct File;
  struct Pieces;
  std::unique_ptr<File> file_;  ///< On the first rank.
  std::unique_ptr<Pieces> pieces_;
};

}  // namespace compclust
