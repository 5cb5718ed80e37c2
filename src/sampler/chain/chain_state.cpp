#include "sampler/chain/chain_state.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <type_traits>

namespace compclust {

namespace {

template <class Visit>
void for_each_number(std::vector<ChainState>& states, bool with_counts, Visit visit) {
  for (ChainState& each : states) {
    visit(each.sweep);
    visit(each.cold_replica);
    visit(each.resting);
    visit(each.scatter_overrelaxation);
    for (Replica& replica : each.replicas) {
      visit(replica.power);
      for_each_parameter(replica.parameters,
                         [&](Variable, std::span<double> values) { std::ranges::for_each(values, visit); });
      if (!with_counts) continue;
      for (std::int64_t& count : replica.statistics.counts) visit(count);
    }
  }
}

}  // namespace

void broadcast(const Communicator& team, std::vector<ChainState>& states, bool with_counts) {
  if (team.size() == 1) return;
  std::vector<double> message;
  for_each_number(states, with_counts, [&](auto number) { message.push_back(static_cast<double>(number)); });
  team.broadcast_bytes(std::as_writable_bytes(std::span(message)));
  const double* next = message.data();
  for_each_number(states, with_counts, [&](auto& number) {
    number = static_cast<std::remove_reference_t<decltype(number)>>(*next++);
  });
}

void collect_scatter(const Communicator& team, std::vector<ChainState>& states,
                     const std::function<bool(std::uint32_t)>& speaks_for) {
  // One rank gives each number and the others 0, so a sum of their bits gathers them.
  const auto for_each_drawn = [&](auto visit) {
    for (ChainState& state : states) {
      for (std::uint32_t at = 0; at < state.replicas.size() && !state.resting; ++at) {
        const auto visit_all = [&](auto values) {
          for (auto& value : values) visit(value, at);
        };
        auto& [parameters, power, statistics] = state.replicas[at];
        for_each_parameter(parameters, [&](Variable, std::span<double> values) { visit_all(values); });
        visit_all(std::span(statistics.set_counts));
        visit(statistics.log_scatter, at);
      }
    }
  };
  std::vector<std::int64_t> words;
  for_each_drawn([&](auto value, std::uint32_t replica) {
    words.push_back(speaks_for(replica) ? std::bit_cast<std::int64_t>(value) : 0);
  });
  team.sum_to_root(words);
  const std::int64_t* next = words.data();
  if (team.is_root())
    for_each_drawn(
        [&]<class Number>(Number& value, std::uint32_t) { value = std::bit_cast<Number>(*next++); });
}

}  // namespace compclust
