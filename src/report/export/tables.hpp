#pragma once

#include "report/export/table_writer.hpp"
#include "report/runs/run_set.hpp"

// The tables of `compclust export`; docs/results.md lists their columns. Points count from 1.

namespace compclust {

void write_points(const RunSet& runs, TableWriter& table);
void write_partition(const RunSet& runs, TableWriter& table);
void write_draws(const RunSet& runs, TableWriter& table);
void write_association(const RunSet& runs, TableWriter& table);
void write_links(const RunSet& runs, double min_probability, TableWriter& table);
void write_clusters(const RunSet& runs, double min_probability, TableWriter& table);

}  // namespace compclust
