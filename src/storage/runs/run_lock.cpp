#include "storage/runs/run_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <condition_variable>
#include <csignal>
#include <fstream>
#include <mutex>
#include <sstream>
#include <thread>

#include "compclust/error.hpp"
#include "storage/files/pending_file.hpp"

namespace compclust {
namespace {

using LockClock = std::chrono::steady_clock;
using std::chrono::milliseconds;

/// The ranks of a killed mpirun outlive it by a second or so.
constexpr milliseconds time_to_die{2500};

std::string first_line_of(const std::filesystem::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

/// Tells a process from a later one with the same number. Empty for one that is gone or hidden from us.
std::string birth_of(pid_t process) {
  const std::string status = first_line_of(fmt::format("/proc/{}/stat", process));
  std::istringstream fields(status.substr(status.rfind(')') + 1));
  constexpr int fields_from_state_to_start = 19;
  std::string field;
  if (!(fields >> field)) return "";
  if (field == "Z" || field == "X") return "dead";
  for (int skipped = 0; skipped < fields_from_state_to_start; ++skipped) fields >> field;
  return field;
}

struct LockHolder {
  std::string host;
  std::string system;  ///< Equal where process numbers mean the same: one boot, one container.
  pid_t process = 0;
  std::string birth;

  static LockHolder this_process() {
    std::array<char, 256> host{'?'};
    ::gethostname(host.data(), host.size() - 1);
    std::error_code unknown;
    const std::string numbering = std::filesystem::read_symlink("/proc/self/ns/pid", unknown);
    return {host.data(), first_line_of("/proc/sys/kernel/random/boot_id") + "/" + numbering, ::getpid(),
            birth_of(::getpid())};
  }

  static LockHolder named_in(const std::string& line) {
    LockHolder holder;
    std::istringstream(line) >> holder.host >> holder.system >> holder.process >> holder.birth;
    return holder;
  }

  [[nodiscard]] std::string line(std::uint64_t beat) const {
    return fmt::format("{} {} {} {} {:020}\n", host, system, process, birth, beat);
  }

  [[nodiscard]] bool is_beside(const LockHolder& other) const {
    return host == other.host && system == other.system && process > 0;
  }

  /// Only for a holder beside us.
  [[nodiscard]] bool is_alive() const {
    const std::string present = birth_of(process);
    return present.empty() ? ::kill(process, 0) == 0 || errno == EPERM : present == birth;
  }
};

}  // namespace

class RunLock::Claim {
 public:
  Claim(const std::filesystem::path& run, milliseconds silence)
      : run_(run), path_(hidden_beside(writable_target(run), "lock")), self_(LockHolder::this_process()) {
    while (!create()) remove_if_abandoned(silence);
    if (const int error = write_all(file_.get(), self_.line(0), 0)) {
      ::unlink(path_.c_str());
      fail_write(run_, error);
    }
    heart_ = std::thread([this, silence] { beat_every(silence / 10); });
  }

  ~Claim() {
    {
      const std::lock_guard guard(mutex_);
      released_ = true;
    }
    wake_.notify_one();
    heart_.join();
    if (still_names(path_, file_)) ::unlink(path_.c_str());
  }

  void confirm() const {
    if (still_names(path_, file_)) return;
    throw std::runtime_error(
        fmt::format("{}: another job has taken over this run, or its lock {} was removed; this job stops "
                    "without saving",
                    run_.string(), path_.string()));
  }

 private:
  bool create() {
    file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file_ && errno != EEXIST) refuse_place(run_, errno);
    return static_cast<bool>(file_);
  }

  /// Watches the lock until it is gone or its holder is known to be dead. Throws if the holder lives.
  void remove_if_abandoned(milliseconds silence) const {
    const std::string first_seen = first_line_of(path_);
    const LockHolder holder = LockHolder::named_in(first_seen);
    const bool is_local = holder.is_beside(self_);
    const auto deadline =
        LockClock::now() + (is_local || first_seen.empty() ? std::min(silence, time_to_die) : silence);
    while (is_local ? holder.is_alive() : LockClock::now() < deadline) {
      if (is_local && LockClock::now() >= deadline) refuse(holder);
      std::this_thread::sleep_for(milliseconds(20));
      const std::string now_seen = first_line_of(path_);
      if (now_seen == first_seen) continue;
      if (LockHolder::named_in(now_seen).line(0) != holder.line(0)) return;
      if (!is_local) refuse(holder);
    }
    // Two jobs may both get here. If one removes the other's new lock, that other fails confirm().
    if (LockHolder::named_in(first_line_of(path_)).line(0) != holder.line(0)) return;
    if (::unlink(path_.c_str()) != 0 && errno != ENOENT) refuse_place(path_, errno);
  }

  [[noreturn]] void refuse(const LockHolder& holder) const {
    throw InputError(
        fmt::format("{}: another job is writing this run (process {} on {}); wait for it, stop it, or choose "
                    "another name",
                    run_.string(), holder.process, holder.host));
  }

  void beat_every(milliseconds interval) {
    std::unique_lock guard(mutex_);
    for (std::uint64_t beat = 1; !wake_.wait_for(guard, interval, [this] { return released_; }); ++beat) {
      // Other nodes see only what is synced. A beat that fails is made up for by confirm().
      if (write_all(file_.get(), self_.line(beat), 0) == 0) ::fdatasync(file_.get());
    }
  }

  std::filesystem::path run_;
  std::filesystem::path path_;
  LockHolder self_;
  Descriptor file_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool released_ = false;
  std::thread heart_;
};

RunLock::RunLock(const std::filesystem::path& path, milliseconds silence)
    : claim_(std::make_unique<Claim>(path, silence)) {}

RunLock::~RunLock() = default;

void RunLock::confirm() const { claim_->confirm(); }

}  // namespace compclust
