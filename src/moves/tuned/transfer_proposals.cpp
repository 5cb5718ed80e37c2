#include "moves/tuned/transfer_proposals.hpp"

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "moves/tuned/transfer_proposals.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.

#include "moves/tuned/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace compclust::HWY_NAMESPACE {

template <class Value>
using PerLane = std::array<Value, lanes>;

/// One mover for each lane. Lanes beyond the last keep whom they had.
struct Party {
  PerLane<const SiteIndex*> neighbours;
  PerLane<std::int32_t> neighbour_count;
  PerLane<std::int32_t> host;
  PerLane<float> x;
  PerLane<float> y;
  PerLane<float> log_alone;
  // Under the flexible model:
  PerLane<float> variance;
  PerLane<float> z;
  PerLane<float> z_variance;
  const float* levels;
  std::size_t rows;  ///< The most neighbours of any.
};

HWY_INLINE void place_mover(const Block& block, const PlainOffers& offers, SiteIndex site, std::size_t lane,
                            Party& party) {
  party.x[lane] = offers.scaled_x(block.sites()[site].x);
  party.y[lane] = offers.scaled_y(block.sites()[site].y);
}

HWY_INLINE void place_mover(const Block& block, const FlexibleOffers& offers, SiteIndex site,
                            std::size_t lane, Party& party) {
  const Centre own = block.point<FlexibleSummary>(site).centre;
  party.x[lane] = offers.scaled_x(own.mean.x);
  party.y[lane] = offers.scaled_y(own.mean.y);
  party.variance[lane] = offers.scaled_variance(own.variance);
  party.levels = offers.levels(block.sites()[site].type);
  if (!offers.has_z()) return;
  party.z[lane] = offers.scaled_z(own.z);
  party.z_variance[lane] = offers.scaled_z_variance(own.z_variance);
}

/// The log2 weights of one host for each lane, and which hosts they are.
struct Weighed {
  Floats log_weights;
  Floats hosts;
};

template <class HostOfLane>
HWY_INLINE Weighed weigh(const PlainOffers& /*table*/, const Offer* offers, const Party& /*party*/, Floats x,
                         Floats y, HostOfLane host_of) {
  const OfferLanes near = load_offers([&](std::size_t lane) { return offers + host_of(lane); });
  return {log_weights(near, x, y), near.hosts};
}

template <class HostOfLane>
HWY_INLINE Weighed weigh(const FlexibleOffers& table, const Offer* offers, const Party& party, Floats x,
                         Floats y, HostOfLane host_of) {
  const FloatTag d;
  const IntTag di;
  const OfferLanes near = load_offers([&](std::size_t lane) { return offers + host_of(lane); });
  const Floats dx = hn::Sub(near.x, x);
  const Floats dy = hn::Sub(near.y, y);
  // A closed offer's terms are negative. It is of kind 0, whose level outweighs any cost.
  Floats cost = gap_cost(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)),
                         hn::Add(hn::Max(near.terms, hn::Zero(d)), hn::LoadU(d, party.variance.data())), 2);
  if (table.has_z()) {
    const OfferLanes along_z = load_offers([&](std::size_t lane) { return table.z_data() + host_of(lane); });
    const Floats dz = hn::Sub(along_z.x, hn::LoadU(d, party.z.data()));
    cost = hn::Add(cost,
                   gap_cost(hn::Mul(dz, dz), hn::Add(along_z.y, hn::LoadU(d, party.z_variance.data())), 1));
  }
  const Ints kinds = hn::And(hn::BitCast(di, near.terms), hn::Set(di, FlexibleOffers::kinds - 1));
  return {hn::Sub(hn::GatherIndex(d, party.levels, kinds), hn::Mul(hn::Set(d, table.power()), cost)),
          near.hosts};
}

template <class Offers>
HWY_INLINE void gather_party(const Block& block, const Hosts<Offers>& hosts,
                             std::span<const LocalIndex> movers, Party& party) {
  std::size_t rows = 0;
  for (std::size_t lane = 0; lane < movers.size(); ++lane) {
    const Guest guest = hosts.guest(movers[lane]);
    const auto neighbours = hosts.order().later_neighbours(guest.site);
    party.neighbours[lane] = neighbours.data();
    party.neighbour_count[lane] = static_cast<std::int32_t>(neighbours.size());
    party.host[lane] = static_cast<std::int32_t>(guest.host);
    place_mover(block, hosts.offers(), guest.site, lane, party);
    party.log_alone[lane] = hosts.offers().log_weight_alone(guest.site, block.sites()[guest.site].type);
    rows = std::max(rows, neighbours.size());
  }
  party.rows = rows;
}

/// The rough weights of a party's choices, besides those of the other hosts.
struct OwnWeights {
  PerLane<std::int32_t> alone;
  PerLane<std::int32_t> stay;  ///< The same for one who is alone.
};

/// Leaves in `running` the running sums of the other hosts' weights, a row for each neighbour.
template <class Offers>
HWY_INLINE void weigh_hosts(const Hosts<Offers>& hosts, const Party& party, float* HWY_RESTRICT logs,
                            std::int32_t* HWY_RESTRICT running, OwnWeights& weights) {
  const FloatTag d;
  const IntTag di;
  const Offer* offers = hosts.offers().data();
  const LocalIndex* local_indices = hosts.local_indices().values.data();
  const Floats x = hn::LoadU(d, party.x.data());
  const Floats y = hn::LoadU(d, party.y.data());
  const Ints counts = hn::LoadU(di, party.neighbour_count.data());
  const Ints own = hn::LoadU(di, party.host.data());
  const auto is_alone = hn::Eq(own, hn::Zero(di));
  const Floats log_alone = hn::LoadU(d, party.log_alone.data());
  const Floats log_hosted = weigh(hosts.offers(), offers, party, x, y, [&](std::size_t lane) {
                              return party.host[lane];
                            }).log_weights;
  const Floats log_stay = hn::IfThenElse(hn::RebindMask(d, is_alone), log_alone, log_hosted);

  const PerLane<const SiteIndex*> lists = party.neighbours;
  const std::size_t rows = party.rows;
  Floats top = hn::Max(log_alone, log_stay);
  Ints left = counts;
  for (std::size_t row = 0; row < rows; ++row, left = hn::Sub(left, hn::Set(di, 1))) {
    const Weighed near = weigh(hosts.offers(), offers, party, x, y,
                               [&](std::size_t lane) { return local_indices[offset(lists[lane][row])]; });
    const auto is_other = hn::AndNot(hn::Eq(hn::BitCast(di, near.hosts), own), hn::Gt(left, hn::Zero(di)));
    const Floats values =
        hn::IfThenElse(hn::RebindMask(d, is_other), near.log_weights, hn::Set(d, Offer::closed));
    hn::StoreU(values, d, logs + row * lanes);
    top = hn::Max(top, values);
  }
  // As many bits as the sum of all the weights leaves room for.
  const Ints count_bits =
      hn::ShiftRight<23>(hn::BitCast(di, hn::ConvertTo(d, hn::Add(counts, hn::Set(di, 1)))));
  const Floats floor = hn::Sub(top, hn::ConvertTo(d, hn::Sub(hn::Set(di, 127 + 29), count_bits)));

  hn::StoreU(rough_weights(log_alone, floor), di, weights.alone.data());
  hn::StoreU(rough_weights(log_stay, floor), di, weights.stay.data());
  Ints sums = hn::Zero(di);
  for (std::size_t row = 0; row < rows; ++row) {
    sums = hn::Add(sums, rough_weights(hn::LoadU(d, logs + row * lanes), floor));
    hn::StoreU(sums, di, running + row * lanes);
  }
}

/// The first row whose running weight exceeds the target; 0 if there is no weight at all.
HWY_INLINE Ints choose_rows(const std::int32_t* running, std::size_t rows, Ints targets) {
  const IntTag di;
  const Ints none = hn::Set(di, static_cast<std::int32_t>(rows));
  Ints chosen = none;
  for (std::size_t row = 0; row < rows; ++row)
    chosen = hn::Add(chosen, hn::VecFromMask(di, hn::Gt(hn::LoadU(di, running + row * lanes), targets)));
  return hn::IfThenZeroElse(hn::Eq(chosen, none), chosen);
}

/// The first test. A mover goes between being alone and being hosted as often as their weights allow, which
/// makes N as antithetic as it can be. With the chance that is left, a hosted one may switch to the host that
/// was picked, by the weight of leaving its own against that of leaving the other (Liu, 1996).
HWY_INLINE void test_roughly(Proposal pick, bool is_alone, double alone, double others, double threshold,
                             Shortlist<Proposal>& passed) {
  const double hosted = others + pick.rough_stay;
  const double beyond_parting = threshold * hosted - alone;
  const bool parts = both(!is_alone, beyond_parting < 0);
  const bool switches =
      both(!is_alone, beyond_parting * (hosted - pick.rough_move) < others * (hosted - alone));
  const bool joins = both(is_alone, threshold * alone < others);
  pick.host = only_if(!parts, pick.host);
  pick.rough_move += only_if(parts, static_cast<std::int32_t>(alone) - pick.rough_move);
  passed.add_if(pick, either(parts, either(switches, joins)));
}

template <class Offers>
HWY_INLINE void propose_transfers(Proposer::Workspace& work, const Block& block, const Hosts<Offers>& hosts,
                                  std::span<const LocalIndex> all, Random& stream) {
  const IntTag di;
  Random random = stream;
  // The row before the first stays 0.
  std::int32_t* running = work.running_weights.data() + lanes;
  Party party{};
  party.neighbours.fill(hosts.order().later_neighbours(SiteIndex{0}).data());
  party.variance.fill(1);
  party.z_variance.fill(1);
  OwnWeights own{};
  PerLane<std::int32_t> picks{};
  PerLane<double> thresholds{};
  for (std::size_t first = 0; first < all.size(); first += lanes) {
    const std::span<const LocalIndex> movers = all.subspan(first, std::min(lanes, all.size() - first));
    gather_party(block, hosts, movers, party);
    weigh_hosts(hosts, party, work.log_weights.data(), running, own);
    unsigned hopeful = 0;
    const std::int32_t* totals = running + (party.rows - 1) * lanes;
    for (std::size_t lane = 0; lane < movers.size(); ++lane) {
      // Half a word each, which is true to 2^-32.
      const std::uint64_t luck = random();
      picks[lane] = static_cast<std::int32_t>((luck >> 32) * static_cast<std::uint32_t>(totals[lane]) >> 32);
      thresholds[lane] = (static_cast<std::uint32_t>(luck) + 0.5) * 0x1p-32;
      // A quick bound on the chance of passing the first test, which most movers of a sparse pattern miss.
      const std::int32_t leaving = totals[lane] + only_if(party.host[lane] != no_host, own.alone[lane]);
      hopeful |= static_cast<unsigned>(thresholds[lane] * own.stay[lane] < leaving) << lane;
    }
    hn::StoreU(choose_rows(running, party.rows, hn::LoadU(di, picks.data())), di, picks.data());
    for (; hopeful != 0; hopeful &= hopeful - 1) {
      const int lane = std::countr_zero(hopeful);
      const std::int32_t* chosen = running + picks[lane] * lanes + lane;
      const Proposal pick{movers[lane], hosts.local_indices()[party.neighbours[lane][picks[lane]]],
                          own.stay[lane], *chosen - *(chosen - lanes)};
      test_roughly(pick, party.host[lane] == no_host, own.alone[lane], totals[lane], thresholds[lane],
                   work.proposals);
    }
  }
  stream = random;
}

// Highway dispatches to plain functions.
void propose_plain(Proposer::Workspace& work, const Block& block, const Hosts<PlainOffers>& hosts,
                   std::span<const LocalIndex> all, Random& stream) {
  propose_transfers(work, block, hosts, all, stream);
}

void propose_flexible(Proposer::Workspace& work, const Block& block, const Hosts<FlexibleOffers>& hosts,
                      std::span<const LocalIndex> all, Random& stream) {
  propose_transfers(work, block, hosts, all, stream);
}

}  // namespace compclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace compclust {

HWY_EXPORT(propose_plain);
HWY_EXPORT(propose_flexible);

Proposer::Proposer(const SiteMap& sites) {
  constexpr std::size_t most_lanes = 8;
  workspace_.log_weights.resize(sites.most_neighbours() * most_lanes);
  workspace_.running_weights.resize((sites.most_neighbours() + 2) * most_lanes);
}

std::span<const Proposal> Proposer::propose(const Block& block, const Hosts<PlainOffers>& hosts,
                                            std::span<const LocalIndex> movers, Random& random) {
  workspace_.proposals.restart(movers.size());
  HWY_DYNAMIC_DISPATCH(propose_plain)(workspace_, block, hosts, movers, random);
  return workspace_.proposals.kept();
}

std::span<const Proposal> Proposer::propose(const Block& block, const Hosts<FlexibleOffers>& hosts,
                                            std::span<const LocalIndex> movers, Random& random) {
  workspace_.proposals.restart(movers.size());
  HWY_DYNAMIC_DISPATCH(propose_flexible)(workspace_, block, hosts, movers, random);
  return workspace_.proposals.kept();
}

}  // namespace compclust
#endif
