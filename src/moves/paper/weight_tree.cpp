#include "moves/paper/weight_tree.hpp"

#include <algorithm>
#include <numeric>

namespace compclust {

void WeightTree::reset(std::size_t size) {
  level_starts_.assign(1, 0);
  parents_.clear();
  auto groups = static_cast<std::uint32_t>(std::max<std::size_t>(size, 1));
  do {
    groups = (groups + fan_out - 1) / fan_out;
    level_starts_.push_back(level_starts_.back() + groups * fan_out);
    for (std::uint32_t group = 0; group < groups; ++group) parents_.push_back(level_starts_.back() + group);
  } while (groups > 1);
  sums_.assign(level_starts_.back() + 1, 0);
  is_stale_.assign(parents_.size(), 0);
  stale_groups_.clear();
  journal_.clear();
}

double WeightTree::total() {
  // The list grows as it is read, a level at a time, so a group is summed after all those below it.
  for (std::size_t done = 0; done < stale_groups_.size();) {
    const std::uint32_t group = stale_groups_[done++];
    const auto first = sums_.begin() + group * fan_out;
    is_stale_[group] = 0;
    write(parents_[group], std::reduce(first, first + fan_out));
  }
  stale_groups_.clear();
  return sums_.back();
}

std::uint32_t WeightTree::draw(Random& random) const {
  double target = random.uniform() * sums_.back();
  std::uint32_t index = 0;
  for (std::size_t level = level_starts_.size() - 1; level-- > 0;) {
    const double* sums = &sums_[level_starts_[level]];
    const std::uint32_t first = index * fan_out;
    // Where rounding carries the target past the end, the last positive weight takes it.
    for (std::uint32_t at = first; at < first + fan_out; ++at) {
      if (sums[at] > 0) index = at;
      if (target < sums[at]) break;
      target -= sums[at];
    }
  }
  return index;
}

void WeightTree::roll_back() {
  for (; !journal_.empty(); journal_.pop_back()) sums_[journal_.back().position] = journal_.back().value;
}

}  // namespace compclust
