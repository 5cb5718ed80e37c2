#pragma once

#include "storage/hdf5/reader.hpp"
#include "storage/hdf5/writer.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Raise the version whenever an older program would misread a newer file.
inline constexpr hdf5::Format run_format{"compclust run", 2, "compclust fit"};

/// The oldest version that can hold this run: 1 for the paper's model, and 2 for any other.
hdf5::Format format_of(const RunHeader& header);

/// Where a text for each point is kept.
struct TextTables {
  const char* lengths;
  const char* bytes;
  const char* piece_ends;
};

inline constexpr TextTables name_tables{"names/length", "names/text", "pieces/name_end"};
inline constexpr TextTables id_tables{"ids/length", "ids/text", "pieces/id_end"};

void write_run_header(hdf5::Writer& file, const RunHeader& header);
[[nodiscard]] RunHeader read_run_header(const hdf5::Reader& file);

void write_run_draws(hdf5::Writer& file, const RunHeader& header, const std::vector<ChainDraws>& chains);
[[nodiscard]] ChainDraws read_run_draws(const hdf5::Reader& file, const RunHeader& header, std::size_t chain);

}  // namespace compclust
