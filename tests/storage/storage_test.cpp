#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "compclust/error.hpp"
#include "storage/files/output_file.hpp"
#include "storage/files/pending_file.hpp"
#include "storage/files/shared_file.hpp"
#include "storage/patterns/pattern_file.hpp"
#include "storage/runs/run_lock.hpp"
#include "storage/sample_run.hpp"
#include "support/scratch_folder.hpp"

namespace compclust::test {
namespace {

using std::chrono::milliseconds;

class Storage : public testing::Test {
 protected:
  template <class Error = InputError>
  static auto fails_with(const char* words) {
    return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
  }
  [[nodiscard]] auto loading() const {
    return [this] { WholeRun::load(file); };
  }

  ScratchFolder folder;
  std::filesystem::path file = folder / "run.h5";
  std::set<std::string> only_the_file{"run.h5"};
};

TEST_F(Storage, ARunComesBackAsItWasWritten) {
  for (const WholeRun& run : {sample_run(5, 0), sample_run(5, 3), sample_run(piece_points, 1),
                              sample_run(2 * piece_points + 7, 12000)}) {
    run.save(file);
    EXPECT_TRUE(WholeRun::load(file) == run) << run.header.pattern.point_count;
    EXPECT_EQ(folder.names(), only_the_file);
  }
}

TEST_F(Storage, GroupsMeasurementsAndRowsComeBackAsTheyWereWritten) {
  WholeRun run = sample_run(piece_points + 7, 0);
  PatternInfo& pattern = run.header.pattern;
  pattern.groups = {{"Zelle ä", 5, pattern.window, pattern.density},
                    {"2", 6, Window(Box{1, 2, 3, 4}), {0.25, {}}},
                    {"3", 7, pattern.window, {2, {{0, 1}, 2, 2, 2, {4, 3, 2, 1}}}}};
  pattern.z_density = {-1, 3, {0.1, 0.3, 0.3}};
  pattern.z_unit = "nm";
  pattern.has_errors = pattern.has_z_errors = true;
  pattern.files = {"a.csv", "b c.csv"};
  std::uint32_t next = 0;
  for (RunPiece& piece : run.pieces) {
    for (Point& point : piece.points) {
      point.group = ++next / 2 % 3;
      piece.measurements.push_back({-1.0 * next, 0.5 * next, 0.25 * next});
      piece.rows.ids.push_back(std::to_string(next));
      piece.rows.origins.push_back({next % 2, next + 3});
      piece.alone.push_back(next % 11);
    }
  }
  run.save(file);
  const WholeRun read = WholeRun::load(file);
  EXPECT_TRUE(WholeRun::fields(read.header) == WholeRun::fields(run.header));
  for (const int piece : {0, 1})
    EXPECT_TRUE(WholeRun::fields(read.pieces[piece]) == WholeRun::fields(run.pieces[piece]));
}

TEST_F(Storage, ARunMayLackWhatIsOptional) {
  WholeRun run = sample_run(5, 2);
  RunHeader& header = run.header;
  header.pattern.density = {0.25, {}};
  header.pattern.notes = header.warnings = run.pieces[0].rows.names = {};
  header.priors = {.fixed_sigma = 2, .fixed_lambda = {}, .fixed_p = {}, .lambda = {}, .alpha = {1, 1, 1}};
  header.settings.tuning = {};
  header.tempering = {};
  header.disagreement = {};
  header.command = std::string(100000, 'x');
  run.save(file);
  EXPECT_TRUE(WholeRun::load(file) == run);
}

// HDF5 tests the checksums that we computed. Bytes of 255 make the largest sums, and of 0 the smallest.
TEST_F(Storage, ChunksOfExtremeBytesPassTheirChecksums) {
  for (const std::uint32_t count : {0U, 0xFFFFFFFFU, 0xFFFF0000U}) {
    WholeRun run = sample_run(piece_points, 1);
    run.pieces.front().alone.assign(piece_points, count);
    run.save(file);
    EXPECT_TRUE(WholeRun::load(file) == run) << count;
  }
}

TEST_F(Storage, OnlyTheMarkedFileIsShared) {
  PendingFile ours(file);
  const FileMark mark = SharedFile(ours.descriptor()).mark(4096);
  PendingFile other(folder / "other.h5");
  std::ignore = SharedFile(other.descriptor()).mark(4096);
  EXPECT_TRUE(SharedFile(ours.present_path(), mark).is_open());
  EXPECT_FALSE(SharedFile(other.present_path(), mark).is_open());
  EXPECT_FALSE(SharedFile(folder / "absent.h5", mark).is_open());
}

TEST_F(Storage, AnOpenRunStaysWholeWhileItIsReplaced) {
  sample_run(5, 3).save(file);
  const RunReader older(file);
  sample_run(9, 4).save(file);
  EXPECT_EQ(older.draws(1)["sigma"], sample_run(5, 3).chains[1]["sigma"]);
  EXPECT_EQ(RunReader(file).header().progress.draws, 4);
}

TEST_F(Storage, AWriteThatFailsAnywhereLeavesTheOlderRun) {
  const WholeRun newer = sample_run(3000, 50);
  newer.save(file);
  const std::uintmax_t size = std::filesystem::file_size(file);
  sample_run(5, 3).save(file);
  const std::string older = bytes_of(file);
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  for (std::uintmax_t tenths = 0; tenths <= 10; ++tenths) {
    const rlimit tight{(size - 1) * tenths / 10, usual.rlim_max};
    const auto save_within_limit = [&] {
      ::setrlimit(RLIMIT_FSIZE, &tight);
      const std::shared_ptr<void> restore(nullptr, [&](void*) { ::setrlimit(RLIMIT_FSIZE, &usual); });
      newer.save(file);
    };
    EXPECT_THAT(save_within_limit, fails_with<std::runtime_error>("run.h5: File too large"));
    EXPECT_TRUE(bytes_of(file) == older);
    EXPECT_EQ(folder.names(), only_the_file);
  }
}

TEST_F(Storage, WhatIsNotAWholeRunIsRefusedByName) {
  EXPECT_THAT(loading(), fails_with("No such file"));
  put_bytes(file, "");
  EXPECT_THAT(loading(), fails_with("empty"));
  put_bytes(file, "x,y,type\n1,2,a\n");
  EXPECT_THAT(loading(), fails_with("not a compclust run file"));
  PatternWriter(file, {{"a"}, {}, "", ""}).commit();
  EXPECT_THAT(loading(), fails_with("this is a compclust pattern file"));
  sample_run(5, 3).save(file);
  std::filesystem::resize_file(file, std::filesystem::file_size(file) - 1);
  EXPECT_THAT(loading(), fails_with("truncated"));
}

TEST_F(Storage, DamageIsRefusedOrHarmless) {
  const WholeRun run = sample_run(100, 20);
  run.save(file);
  const std::string whole = bytes_of(file);
  constexpr std::size_t sector = 512;
  int refused = 0;
  for (std::size_t at = 0; at + sector < whole.size(); at += 2 * sector + 13) {
    std::string flipped = whole;
    flipped[at] ^= 4;
    for (const std::string& bytes : {flipped, std::string(whole).replace(at, sector, sector, '\0')}) {
      put_bytes(file, bytes);
      try {
        EXPECT_TRUE(WholeRun::load(file) == run) << at;
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, 0);
}

TEST_F(Storage, APatternComesBackInAnySlices) {
  const PatternHeader header{{"a", "bb"}, Window(Box{0, 1, 2, 3}), "km", "EPSG:27700"};
  std::vector<Point> points;
  std::vector<std::uint32_t> clusters;
  for (std::uint32_t at = 0; at < 70000; ++at) {
    points.push_back({at / 7.0, at / 9.0, static_cast<TypeIndex>(at % 2)});
    clusters.push_back(at / 2);
  }
  PatternWriter writer(file, header);
  writer.append(std::span(points).first(11), std::span(clusters).first(11));
  writer.append({}, {});
  writer.append(std::span(points).subspan(11), std::span(clusters).subspan(11));
  EXPECT_FALSE(is_hdf5_file(file));
  writer.commit();
  EXPECT_TRUE(is_hdf5_file(file));

  const PatternReader reader(file);
  EXPECT_EQ(reader.header().types, header.types);
  EXPECT_EQ(reader.header().crs, header.crs);
  EXPECT_EQ(reader.header().window->bounds(), header.window->bounds());
  EXPECT_TRUE(reader.points(0, reader.point_count()) == points);
  EXPECT_TRUE(reader.points(69999, 1) == std::vector{points.back()});
  EXPECT_EQ(reader.clusters(9, 3), (std::vector<std::uint32_t>{4, 5, 5}));
}

TEST_F(Storage, APatternsBadPointIsNamed) {
  PatternWriter writer(file, {{"a"}, {}, "", ""});
  writer.append(std::vector<Point>{{0, 0, 1}, {std::numeric_limits<double>::infinity(), 0, 0}},
                std::vector<std::uint32_t>{1, 2});
  writer.commit();
  EXPECT_THAT([&] { return PatternReader(file).points(0, 1); }, fails_with("point 1 has type 2"));
  EXPECT_THAT([&] { return PatternReader(file).points(1, 1); }, fails_with("point 2 is at (inf, 0)"));
}

TEST_F(Storage, TextTakesItsNameOnlyOnCommit) {
  put_bytes(file, "older");
  OutputFile(file).write("abandoned");
  EXPECT_EQ(bytes_of(file), "older");
  OutputFile output(file);
  output.write("newer");
  output.commit();
  EXPECT_EQ(bytes_of(file), "newer");
  EXPECT_EQ(folder.names(), only_the_file);
  EXPECT_THAT([&] { const OutputFile lost(folder / "none/a.csv"); }, fails_with("folder does not exist"));
}

TEST_F(Storage, ALockRefusesASecondWriterUntilItIsReleased) {
  {
    const RunLock lock(file);
    EXPECT_THAT([&] { const RunLock second(file, milliseconds(50)); }, fails_with("another job is writing"));
    lock.confirm();
  }
  EXPECT_TRUE(folder.names().empty());
}

TEST_F(Storage, ALockOfAKilledProcessIsTaken) {
  const pid_t child = ::fork();
  if (child == 0) {
    const RunLock lock(file);
    std::raise(SIGKILL);
  }
  ::waitpid(child, nullptr, 0);
  ASSERT_EQ(folder.names().size(), 1);
  EXPECT_NO_THROW(RunLock(file, std::chrono::hours(1)).confirm());
}

TEST_F(Storage, ALockOnAnotherNodeHoldsWhileItsHeartBeats) {
  const std::filesystem::path lock = folder / ".run.h5.lock";
  put_bytes(lock, "node7 boot 42 1 0\n");
  {
    const std::jthread heart([&](const std::stop_token& stop) {
      for (int beat = 1; !stop.stop_requested(); ++beat) {
        std::fstream(lock) << "node7 boot 42 1 " << beat << '\n';
        std::this_thread::sleep_for(milliseconds(5));
      }
    });
    EXPECT_THAT([&] { const RunLock second(file); }, fails_with("process 42 on node7"));
  }
  const RunLock successor(file, milliseconds(100));
  successor.confirm();
  std::filesystem::remove(lock);
  EXPECT_THAT([&] { successor.confirm(); }, fails_with<std::runtime_error>("taken over"));
}

}  // namespace
}  // namespace compclust::test
