#include "storage/patterns/simulation_output.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "storage/files/output_file.hpp"

namespace compclust {
namespace {

/// Calls the collective `deliver` with this rank's batch of each round, empty once they run out.
std::int64_t for_each_round(const Communicator& world, const Simulator& simulator,
                            const std::function<void(const SimulatedPattern&)>& deliver) {
  std::int64_t points = 0;
  for (std::size_t first = 0; first < simulator.batch_count(); first += world.size()) {
    SimulatedPattern mine;
    world.together([&] {
      if (const std::size_t batch = first + world.rank(); batch < simulator.batch_count()) {
        simulator.append_batch(batch, mine);
      }
    });
    points += std::ssize(mine.points);
    deliver(mine);
  }
  return world.sum(points);
}

std::string simulated_headings(const PatternHeader& header) {
  std::string line = "x,y,type,cluster";
  for (const MeasuredPart& part : all_measured_parts) {
    if (header.measured.*part.is_present) line += std::string(",") + part.name;
  }
  return line + (header.groups.empty() ? "\n" : ",group\n");
}

std::vector<char> simulated_rows(const SimulatedPattern& batch, const PatternHeader& header) {
  fmt::memory_buffer text;
  const fmt::appender end(text);
  for (std::size_t i = 0; i < batch.points.size(); ++i) {
    const Point& point = batch.points[i];
    fmt::format_to(end, FMT_COMPILE("{},{},{},{}"), point.x, point.y, header.types[point.type],
                   batch.clusters[i]);
    for (const MeasuredPart& part : all_measured_parts) {
      if (header.measured.*part.is_present)
        fmt::format_to(end, FMT_COMPILE(",{}"), batch.measurements[i].*part.value);
    }
    if (!header.groups.empty()) fmt::format_to(end, FMT_COMPILE(",{}"), header.groups[point.group]);
    text.push_back('\n');
  }
  return {text.begin(), text.end()};
}

std::int64_t write_simulated_table(const Communicator& world, const Simulator& simulator,
                                   const PatternHeader& header, const std::filesystem::path& path) {
  std::optional<OutputFile> file;
  world.on_root([&] { file.emplace(path).write(simulated_headings(header)); });
  const std::int64_t points = for_each_round(world, simulator, [&](const SimulatedPattern& batch) {
    const std::vector<char> text = world.gather(simulated_rows(batch, header));
    world.on_root([&] { file->write({text.data(), text.size()}); });
  });
  world.on_root([&] { file->commit(); });
  return points;
}

std::int64_t write_simulated_hdf5(const Communicator& world, const Simulator& simulator,
                                  const PatternHeader& header, const std::filesystem::path& path) {
  std::optional<PatternWriter> file;
  world.on_root([&] { file.emplace(path, header); });
  const std::int64_t points = for_each_round(world, simulator, [&](const SimulatedPattern& batch) {
    const SimulatedPattern round{world.gather(batch.points), world.gather(batch.clusters),
                                 world.gather(batch.measurements)};
    const std::vector<std::size_t> lengths = world.gather(std::vector{batch.points.size()});
    // Batch by batch, since HDF5 lays out a file in the order of the writes.
    world.on_root([&] {
      std::size_t first = 0;
      for (const std::size_t length : lengths) {
        file->append(std::span(round.points).subspan(first, length),
                     std::span(round.clusters).subspan(first, length),
                     header.measured.any() ? std::span(round.measurements).subspan(first, length)
                                           : std::span<const Measurement>());
        first += length;
      }
    });
  });
  world.on_root([&] { file->commit(); });
  return points;
}

}  // namespace

std::int64_t write_simulation(const Communicator& world, const Simulator& simulator,
                              const PatternHeader& header, const std::filesystem::path& path) {
  const bool is_hdf5 = path.extension() == ".h5" || path.extension() == ".hdf5";
  return is_hdf5 ? write_simulated_hdf5(world, simulator, header, path)
                 : write_simulated_table(world, simulator, header, path);
}

}  // namespace compclust
