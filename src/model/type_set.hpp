#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"

namespace compclust {

/// Some of at most most_learnt_types types, as a bit for each.
using TypeSet = std::uint32_t;

/// Learnt marks have a share for each set of types, so they take no more than this many.
inline constexpr std::size_t most_learnt_types = 10;

/// The types' numbers in the alphabetical order of their names. The first has no offset.
std::vector<TypeIndex> alphabetical_order(const std::vector<std::string>& types);

/// Turns the logarithms of the sets' weights into those of their shares among the sets of their size.
void normalise_within_sizes(std::vector<double>& log_weights);

/// "a+b", in alphabetical order.
std::string set_name(TypeSet set, const std::vector<std::string>& types);

/// Completes the numbers of clusters with each set of types, where those of single types are 0.
void count_lone_types(const std::vector<std::uint64_t>& type_counts, std::vector<std::int64_t>& set_counts);

}  // namespace compclust
