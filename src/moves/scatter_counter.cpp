#include "moves/scatter_counter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "model/fixed_sum.hpp"
#include "model/scatter_draws.hpp"
#include "model/type_set.hpp"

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
  /// Of a type's position from the cluster's lead.
  [[nodiscard]] std::span<std::int64_t> position(std::size_t part, std::size_t type, std::size_t axis) const {
    return words.subspan(1 + part * words_a_part(types) + fixed_words * (2 * type + axis));
  }
  [[nodiscard]] std::span<std::int64_t> squared_gap(std::size_t part, std::size_t a, std::size_t b) const {
    return position(part, types, Scatter::pair_place(a, b));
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
      next_(sites.size()),
      members_(model.types()) {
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

inline ScatterCounter::SetSums ScatterCounter::sums_of(TypeSet set) {
  return {std::span(words_).subspan(set * words_a_set_), model_->types()};
}

inline Location ScatterCounter::position(SiteIndex index, std::size_t part) const {
  return part == 0 ? Location((*sites_)[index]) : Location{sites_->measurement(index).z, 0};
}

void ScatterCounter::update(const Partition& partition, double power, double overrelaxation, Random& random,
                            Parameters& parameters, Statistics& statistics) {
  count(partition);
  if (model_->priors().marks == Marks::learnt) {
    std::vector<std::int64_t>& counts = statistics.set_counts;
    for (TypeSet set = 0; set < counts.size(); ++set) counts[set] = sums_of(set).count();
    count_lone_types(model_->pattern().type_counts, counts);
  }
  // About as many as cost a tenth of a sweep, but enough for a small pattern.
  const double ridge_moves =
      pools_ ? std::clamp(static_cast<double>(model_->points() >> model_->types()) / 200, 1.0, 64.0)
      : model_->types() <= 4 ? 1
                             : 0.125;
  statistics.log_scatter = 0;
  for (const Scatter& part : parts_)
    statistics.log_scatter +=
        draw_scatter(*model_, part, power, {ridge_moves, overrelaxation}, random, parameters);
}

void ScatterCounter::count(const Partition& partition) {
  std::ranges::fill(words_, 0);
  for (Scatter& part : parts_) part.clear();
  // Row by row, so that a cluster is entered while its members are still in the cache.
  const CellBox around = region_.widened(1).within(sites_->held());
  for (int row = region_.row0, next = around.row0; row < region_.row1; ++row) {
    for (; next < std::min(row + 2, around.row1); ++next) chain_members(partition, sites_->row(around, next));
    enter_leads(partition, sites_->row(region_, row));
  }
  if (words_.empty()) return;
  sum_(words_);
  for (TypeSet set = 0; pools_ && set < TypeSet{1} << model_->types(); ++set) {
    if (sums_of(set).count() > 0) add_pool(set);
  }
}

void ScatterCounter::chain_members(const Partition& partition, SiteRange range) {
  // A lead is swapped with itself, which spares a branch.
  for (const SiteIndex index : range) {
    const SiteIndex lead = partition.lead[index];
    const SiteIndex first = next_[lead];
    next_[lead] = index;
    next_[index] = first;
  }
}

/// Pairs, then triples, then the rest, so that the processor can foresee the loops over members.
void ScatterCounter::enter_leads(const Partition& partition, SiteRange range) {
  for (Shortlist<SiteIndex>& leads : leads_) leads.restart(range.size());
  for (const SiteIndex index : range) {
    const std::uint32_t size = only_if<std::uint32_t>(partition.lead[index] == index, partition.size[index]);
    leads_[0].add_if(index, size == 2);
    leads_[1].add_if(index, size == 3);
    leads_[2].add_if(index, size > 3);
  }
  for (const Shortlist<SiteIndex>& leads : leads_) {
    for (SiteIndex member : leads.kept()) {
      const auto members = std::span(members_).first(partition.size[member]);
      for (SiteIndex& place : members) place = std::exchange(member, next_[member]);
      enter(members);
    }
  }
}

inline void ScatterCounter::enter(std::span<const SiteIndex> members) {
  if (!words_.empty()) {
    TypeSet set = 0;
    for (const SiteIndex member : members) set |= TypeSet{1} << (*sites_)[member].type;
    ++sums_of(set).count();
    if (pools_) return enter_pooled(set, members);
  }
  for (Scatter& part : parts_) {
    placed_.clear();
    for (const SiteIndex member : members) {
      placed_.push_back(part.place((*sites_)[member], sites_->measurement(member), (*sites_)[members.front()],
                                   sites_->measurement(members.front())));
    }
    part.add(placed_);
  }
}

void ScatterCounter::enter_pooled(TypeSet set, std::span<const SiteIndex> members) {
  const SetSums sums = sums_of(set);
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const double per_unit = 1 / units_[part];
    for (std::size_t member = 1; member < members.size(); ++member) {
      const std::size_t type = (*sites_)[members[member]].type;
      const Location at = position(members[member], part);
      const Location from_lead = (at - position(members.front(), part)) * per_unit;
      add_small_fixed(sums.position(part, type, 0), from_lead.x);
      add_small_fixed(sums.position(part, type, 1), from_lead.y);
      for (const SiteIndex other : members.first(member))
        add_small_fixed(sums.squared_gap(part, type, (*sites_)[other].type),
                        squared_length((at - position(other, part)) * per_unit));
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
      const auto type = static_cast<TypeIndex>(std::countr_zero(left));
      const Location mean =
          Location{fixed_value(sums.position(part, type, 0)), fixed_value(sums.position(part, type, 1))} *
          (unit / count);
      for (const Scatter::Member& other : placed_) {
        const double squares = fixed_value(sums.squared_gap(part, type, other.type)) * unit * unit;
        variations_.push_back(std::max(0.0, squares - count * squared_distance(mean, other.at)));
      }
      placed_.push_back({mean, 0, type});
    }
    parts_[part].add(placed_, count, variations_);
  }
}

}  // namespace compclust
