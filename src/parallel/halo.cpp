#include "parallel/halo.hpp"

namespace compclust {

Halo::Halo(const Domain& domain) : domain_(&domain) {
  const int reach = BlockGrid::reach(domain.geometry().block_side);
  domain.decomposition().for_each_rank_in(domain.region().widened(2 * reach), [&](int rank) {
    if (rank != domain.subteam().rank()) peers_.push_back({rank, {}, {}});
  });
}

CellBox Halo::shared_cells(const BlockGrid& blocks, int sender, int receiver) const {
  return blocks.worked_by(domain_->decomposition().region(sender)).within(domain_->held_by(receiver));
}

void Halo::pack(std::span<const SweptPartition> swept) {
  const SiteMap& sites = domain_->sites();
  const int self = domain_->subteam().rank();
  sends_.clear();
  receives_.clear();
  for (Peer& peer : peers_) {
    peer.outgoing.clear();
    std::size_t expected = 0;
    for (const SweptPartition& each : swept) {
      sites.for_each_in(shared_cells(each.blocks, self, peer.rank), [&](SiteIndex index) {
        peer.outgoing.push_back({sites[each.partition->lead[index]].number, each.partition->size[index]});
      });
      expected += sites.count_in(shared_cells(each.blocks, peer.rank, self));
    }
    peer.incoming.resize(expected);
    if (!peer.outgoing.empty())
      sends_.push_back({peer.rank, std::as_writable_bytes(std::span(peer.outgoing))});
    if (expected > 0) receives_.push_back({peer.rank, std::as_writable_bytes(std::span(peer.incoming))});
  }
}

void Halo::transmit() { domain_->subteam().exchange(sends_, receives_); }

void Halo::unpack(std::span<const SweptPartition> swept) {
  const SiteMap& sites = domain_->sites();
  for (const Peer& peer : peers_) {
    const PointState* state = peer.incoming.data();
    for (const SweptPartition& each : swept) {
      Partition& partition = *each.partition;
      sites.for_each_in(shared_cells(each.blocks, peer.rank, domain_->subteam().rank()),
                        [&](SiteIndex index) {
                          if (sites[partition.lead[index]].number != state->lead)
                            partition.lead[index] = find_lead(sites, index, state->lead);
                          partition.size[index] = static_cast<std::uint16_t>(state->size);
                          ++state;
                        });
    }
  }
}

}  // namespace compclust
