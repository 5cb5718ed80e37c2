#include "moves/scatter_counter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "model/fixed_sum.hpp"
#include "model/scatter_draws.hpp"
#include "model/type_set.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {
namespace {

/// Pooling pays once there are many more clusters than sets of types.
bool can_pool(const Model& model) {
  if (model.pattern().has_errors || model.pattern().has_z_errors || model.types() > most_learnt_types)
    return false;
  return model.types() <= 4 || model.points() >= std::size_t{32} << model.types();
}

}  // namespace

struct ScatterCounter::SetSums {
  std::span<std::int64_t> words;
  std::size_t types;

  static std::size_t words_a_part(std::size_t types) {
    return fixed_words * (2 * types + Scatter::pair_place(0, types));
  }

  [[nodiscard]] std::int64_t& count() const { return words.front(); }
  /// Of a member's position from the member of the lowest type. Members are counted in the order of types.
  [[nodiscard]] std::span<std::int64_t> position(std::size_t part, std::size_t member,
                                                 std::size_t axis) const {
    return words.subspan(1 + part * words_a_part(types) + fixed_words * (2 * member + axis));
  }
  [[nodiscard]] std::span<std::int64_t> squared_gap(std::size_t part, std::size_t pair) const {
    return position(part, types, pair);
  }
};

ScatterCounter::ScatterCounter(const Model& model, const SiteMap& sites, const CellBox& region,
                               double longest_link, const SumOverRanks& sum)
    : model_(&model),
      sites_(&sites),
      region_(region),
      sum_(sum),
      pools_(can_pool(model)),
      units_{longest_link},
      next_(sites.size()) {
  // Every rank has all the pools.
  const SumOverRanks sum_of_clusters = pools_ ? SumOverRanks([](std::span<std::int64_t>) {}) : sum;
  parts_.emplace_back(2, model.types(), sum_of_clusters);
  if (const std::optional<ZDensity>& along_z = model.pattern().z_density) {
    parts_.emplace_back(1, model.types(), sum_of_clusters);
    units_.push_back(along_z->depth());
  }
  if (pools_) words_a_set_ += parts_.size() * SetSums::words_a_part(model.types());
  if (pools_ || model.priors().marks == Marks::learnt) words_.resize(words_a_set_ << model.types());
}

ScatterCounter::SetSums ScatterCounter::sums_of(TypeSet set) {
  return {std::span(words_).subspan(set * words_a_set_), model_->types()};
}

Location ScatterCounter::position(SiteIndex index, std::size_t part) const {
  return part == 0 ? Location((*sites_)[index]) : Location{sites_->measurement(index).z, 0};
}

void ScatterCounter::update(const Partition& partition, double power, Random& random, Parameters& parameters,
                            Statistics& statistics) {
  count(partition);
  if (model_->priors().marks == Marks::learnt) {
    std::vector<std::int64_t>& counts = statistics.set_counts;
    for (TypeSet set = 0; set < counts.size(); ++set) counts[set] = sums_of(set).count();
    for (std::size_t type = 0; type < model_->types(); ++type) {
      auto alone = static_cast<std::int64_t>(model_->pattern().type_counts[type]);
      for (TypeSet set = 0; set < counts.size(); ++set) alone -= (set >> type & 1) * counts[set];
      counts[TypeSet{1} << type] = alone;
    }
  }
  // About as many as cost a tenth of a sweep, but enough for a small pattern.
  const double ridge_moves =
      pools_ ? std::clamp(static_cast<double>(model_->points() >> model_->types()) / 200, 1.0, 64.0)
      : model_->types() <= 4 ? 1
                             : 0.125;
  statistics.log_scatter = 0;
  for (const Scatter& part : parts_)
    statistics.log_scatter += draw_scatter(*model_, part, power, ridge_moves, random, parameters);
}

void ScatterCounter::count(const Partition& partition) {
  std::ranges::fill(words_, 0);
  for (Scatter& part : parts_) part.clear();
  // A lead is swapped with itself, which spares a branch.
  for (const SiteIndex index : sites_->all()) {
    const SiteIndex lead = partition.lead[index];
    const SiteIndex first = next_[lead];
    next_[lead] = index;
    next_[index] = first;
  }
  sites_->for_each_in(region_, [&](SiteIndex index) {
    if (!both(partition.lead[index] == index, partition.size[index] > 1)) return;
    members_.resize(partition.size[index]);
    for (SiteIndex member = index; SiteIndex & place : members_) place = std::exchange(member, next_[member]);
    enter(members_);
  });
  if (words_.empty()) return;
  sum_(words_);
  for (TypeSet set = 0; pools_ && set < TypeSet{1} << model_->types(); ++set) {
    if (sums_of(set).count() > 0) add_pool(set);
  }
}

void ScatterCounter::enter(std::span<const SiteIndex> members) {
  if (!words_.empty()) {
    TypeSet set = 0;
    for (const SiteIndex member : members) set |= TypeSet{1} << (*sites_)[member].type;
    ++sums_of(set).count();
    if (pools_) return enter_pooled(set, members);
  }
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    placed_.clear();
    for (const SiteIndex member : members) {
      const Measurement measurement = sites_->measurement(member);
      const double error = part == 0 ? measurement.error : measurement.z_error;
      placed_.push_back({position(member, part) - position(members.front(), part), error * error,
                         static_cast<TypeIndex>((*sites_)[member].type)});
    }
    parts_[part].add(placed_);
  }
}

void ScatterCounter::enter_pooled(TypeSet set, std::span<const SiteIndex> members) {
  const SetSums sums = sums_of(set);
  std::array<SiteIndex, most_learnt_types> by_type{};
  for (const SiteIndex member : members)
    by_type[std::popcount(set & ((TypeSet{1} << (*sites_)[member].type) - 1))] = member;
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const double per_unit = 1 / units_[part];
    for (std::size_t member = 1, pair = 0; member < members.size(); ++member) {
      const Location at = position(by_type[member], part);
      const Location from_first = (at - position(by_type[0], part)) * per_unit;
      add_fixed(sums.position(part, member, 0), from_first.x);
      add_fixed(sums.position(part, member, 1), from_first.y);
      for (std::size_t other = 0; other < member; ++other)
        add_fixed(sums.squared_gap(part, pair++),
                  squared_length((at - position(by_type[other], part)) * per_unit));
    }
  }
}

void ScatterCounter::add_pool(TypeSet set) {
  const SetSums sums = sums_of(set);
  const auto count = static_cast<double>(sums.count());
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const double unit = units_[part];
    placed_.clear();
    variations_.clear();
    for (TypeSet left = set; left != 0; left &= left - 1) {
      const std::size_t member = placed_.size();
      const Location mean =
          Location{fixed_value(sums.position(part, member, 0)), fixed_value(sums.position(part, member, 1))} *
          (unit / count);
      for (const Scatter::Member& other : placed_) {
        const double squares = fixed_value(sums.squared_gap(part, variations_.size())) * unit * unit;
        variations_.push_back(std::max(0.0, squares - count * squared_distance(mean, other.at)));
      }
      placed_.push_back({mean, 0, static_cast<TypeIndex>(std::countr_zero(left))});
    }
    parts_[part].add(placed_, count, variations_);
  }
}

}  // namespace compclust
