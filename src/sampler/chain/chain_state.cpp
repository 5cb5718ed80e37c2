#include "sampler/chain/chain_state.hpp"

#include <algorithm>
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

}  // namespace compclust
