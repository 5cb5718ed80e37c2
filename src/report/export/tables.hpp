#pragma once

#include <cstddef>
#include <vector>

#include "report/export/table_writer.hpp"
#include "report/runs/run_set.hpp"

// The tables of `compclust export`; docs/results.md lists their columns. Points count from 1.

namespace compclust {

/// A row may refer to a point in any piece, so rows wait in batches while their points are looked up.
inline constexpr std::size_t export_batch_rows = 1'000'000;

/// A line round the members, closed when there are more than two.
std::vector<Location> outline_through(std::vector<Location> members);

void write_points(const RunSet& runs, TableWriter& table);
void write_matches(const RunSet& runs, TableWriter& table);
void write_partition(const RunSet& runs, TableWriter& table);
void write_draws(const RunSet& runs, TableWriter& table);
void write_association(const RunSet& runs, TableWriter& table);
void write_links(const RunSet& runs, double min_probability, TableWriter& table);
void write_clusters(const RunSet& runs, double min_probability, TableWriter& table);

}  // namespace compclust
