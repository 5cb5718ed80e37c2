#pragma once

#include "input/points/records.hpp"

// Merged records become one record at its mean, with the line and the id of its first. Its errors are
// the root mean squares of theirs, since repeated records are seldom independent. None spans two groups.

namespace compclust {

/// Merges records of one type that have the same mark.
void merge_marked(Records& records);

/// Merges each chain of records of one type that are less than `distance` apart, z included.
void merge_within(Records& records, double distance);

/// Notes records that repeat both the type and the position of another.
void note_repeats(Records& records);

}  // namespace compclust
