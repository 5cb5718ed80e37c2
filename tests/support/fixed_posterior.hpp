#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "moves/choice/kernels.hpp"

namespace compclust::support {

/// A pattern and a model with σ, λ and p fixed.
struct Scene {
  std::vector<Point> points;
  Box window;
  Raster density{};  ///< Empty for a uniform one.
  ModelOptions model;
  double power = 1;
  // For the flexible model:
  Parameters parameters{};  ///< All but σ, λ and p.
  std::vector<Measurement> measurements{};
  std::optional<ZDensity> z_density{};
  std::vector<Group> groups{};
};

/// The library's view of a scene: all that a kernel or the mode needs, on one rank and with no sampler.
struct FixedPosterior {
  explicit FixedPosterior(const Scene& scene)
      : pattern(pattern_of(scene)),
        model(pattern, resolve_priors(scene.model, pattern)),
        parameters(scene.parameters),
        factor(model),
        sites(sites_of(scene)) {
    parameters.sigma = scene.model.sigma.value_or(1);
    parameters.lambda = scene.model.lambda.value_or(1);
    for (const double share : scene.model.p) parameters.log_p.push_back(std::log(share));
    factor.set(parameters, scene.power);
  }
  FixedPosterior(const FixedPosterior&) = delete;
  FixedPosterior& operator=(const FixedPosterior&) = delete;

  /// For each point in the scene's order, the lowest-numbered point of its cluster.
  [[nodiscard]] std::vector<PointNumber> labels_of(const Partition& partition) const {
    std::vector<PointNumber> labels(sites.size());
    for (const SiteIndex index : sites.all())
      labels[sites[index].number] = sites[partition.lead[index]].number;
    return labels;
  }

  [[nodiscard]] Partition partition_of(const std::vector<PointNumber>& labels) const {
    PerSite<PointNumber> by_site(sites.size());
    for (const SiteIndex index : sites.all()) by_site[index] = labels[sites[index].number];
    return {sites, by_site};
  }

  PatternInfo pattern;
  Model model;
  Parameters parameters;
  ClusterFactor factor;
  SiteMap sites;

 private:
  static PatternInfo pattern_of(const Scene& scene) {
    PatternInfo result;
    result.point_count = static_cast<PointNumber>(scene.points.size());
    result.types.resize(scene.model.p.size());
    result.type_counts.resize(result.types.size());
    for (const Point& point : scene.points) ++result.type_counts[point.type];
    result.window = Window(scene.window);
    result.density = {1 / result.window.area(), scene.density};
    result.groups = scene.groups;
    result.z_density = scene.z_density;
    result.has_errors =
        std::ranges::any_of(scene.measurements, [](const Measurement& each) { return each.error > 0; });
    return result;
  }

  /// In cells as small as the radius allows, so that even a few points span several blocks.
  static SiteMap sites_of(const Scene& scene) {
    std::vector<Site> all;
    for (const Point& point : scene.points) {
      all.push_back(site_of(point, all.size()));
    }
    const double radius =
        scene.model.r_max.value_or(2 * std::hypot(scene.window.width(), scene.window.height()));
    const CellGrid grid(extents_of(scene.points, std::max<std::size_t>(1, scene.groups.size())), radius, 0.1);
    SiteMap map(all, grid, grid.cells(), radius);
    map.connect(map.count_neighbours(~std::uint32_t{0}));
    PerSite<Measurement> measurements(scene.measurements.size());
    for (const SiteIndex index : SiteRange{0, static_cast<std::uint32_t>(scene.measurements.size())})
      measurements[index] = scene.measurements[map[index].number];
    map.set_measurements(measurements);
    return map;
  }
};

/// Sweeps of one kernel over blocks of `side` cells, shifted at random.
class Sweeper {
 public:
  using KernelMaker = std::function<std::unique_ptr<Kernel>(const Block&)>;

  Sweeper(const FixedPosterior& posterior, const KernelOptions& kernel, int side)
      : Sweeper(posterior, side, [&](const Block& block) { return make_kernel(kernel, block); }) {}

  Sweeper(const FixedPosterior& posterior, int side, const KernelMaker& make)
      : posterior_(&posterior),
        side_(side),
        block_(posterior.sites, posterior.model, side),
        kernel_(make(block_)),
        partition_(posterior.sites),
        zeros_(posterior.model.types()) {
    kernel_->prepare(posterior.factor);
    block_.set_counts(zeros_);  // The delta holds the whole counts.
    start_at(partition_);
  }

  void start_at(const Partition& partition) {
    partition_ = partition;
    words_ = recount();
  }

  void continue_from(const Sweeper& other) {
    start_at(other.partition_);
    block_.set_sweep(other.block_.sweep());
  }

  void sweep(Random& random) {
    const CellBox cells = posterior_->sites.held();
    const auto shift = [&](int length) {
      return length <= side_ ? 0 : static_cast<int>(random.below(side_));
    };
    block_.set_sweep(block_.sweep() + 1);
    const Cell shifts{shift(cells.columns()), shift(cells.rows())};
    BlockGrid(cells, side_, shifts).for_each(cells, [&](const CellBox& box, std::uint64_t) {
      block_.open(box, partition_, posterior_->factor, delta(words_));
      kernel_->update(block_, random);
      block_.close();
    });
  }

  [[nodiscard]] const Partition& partition() const { return partition_; }
  [[nodiscard]] std::int64_t proposed() { return delta(words_).proposed(); }
  [[nodiscard]] std::int64_t accepted() { return delta(words_).accepted(); }
  /// As the moves have kept them, and as counted afresh.
  [[nodiscard]] Statistics running_statistics() const { return read(words_); }
  [[nodiscard]] Statistics counted_statistics() const { return read(recount()); }

 private:
  using Words = std::vector<std::int64_t>;

  [[nodiscard]] StatisticsDelta delta(Words& words) const {
    return {words, std::pow(posterior_->sites.radius(), 2)};
  }

  [[nodiscard]] Words recount() const {
    Words words(StatisticsDelta::words(zeros_.size()));
    delta(words).recount(posterior_->sites, posterior_->sites.held(), partition_, posterior_->model);
    return words;
  }

  [[nodiscard]] Statistics read(Words words) const {
    Statistics statistics{.counts = zeros_};
    delta(words).add_to(statistics);
    return statistics;
  }

  const FixedPosterior* posterior_;
  int side_;
  Block block_;
  std::unique_ptr<Kernel> kernel_;
  Partition partition_;
  Words zeros_;
  Words words_;
};

}  // namespace compclust::support
