#pragma once

#include "input/points/records.hpp"

// Each merged group becomes one record at its mean, in the place of its first.

namespace compclust {

/// Merges records of one type that have the same mark.
void merge_marked(Records& records);

/// Merges each chain of records of one type that are less than `distance` apart.
void merge_within(Records& records, double distance);

/// Notes records that repeat both the type and the position of another.
void note_repeats(Records& records);

}  // namespace compclust
