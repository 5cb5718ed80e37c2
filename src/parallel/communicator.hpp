#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace compclust {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

/// Bytes to send to one rank, or room for bytes from it.
struct Message {
  int rank = 0;
  std::span<std::byte> bytes;
};

/// A group of ranks. Every member but rank(), size() and exchange() is collective.
/// A group of one never calls MPI, so the program also runs where MPI cannot start.
class Communicator {
 public:
  /// This process alone.
  Communicator() = default;
  /// All ranks if MPI is running, else this process alone.
  static Communicator world();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }

  /// The ranks that give the same colour, in their present order.
  [[nodiscard]] Communicator split(int colour) const;

  /// Runs `work`, which must not communicate. If it throws on any rank, the first such rank's error is
  /// thrown on all of them, so that none is left waiting.
  void together(const std::function<void()>& work) const;
  void on_root(const std::function<void()>& work) const;

  /// Element-wise reductions in place. Sums are of integers only, since those do not depend on order.
  void sum(std::span<std::int64_t> values) const;
  void sum_to_root(std::span<std::int64_t> values) const;
  void max(std::span<double> values) const;
  void min(std::span<double> values) const;
  [[nodiscard]] std::int64_t sum(std::int64_t value) const;
  [[nodiscard]] double max(double value) const;
  [[nodiscard]] double min(double value) const;
  [[nodiscard]] bool any(bool value) const;

  /// From the root; every rank gives room for the same number of bytes.
  void broadcast_bytes(std::span<std::byte> bytes) const;
  void broadcast(std::string& text) const;
  void broadcast(std::vector<std::string>& texts) const;

  template <Plain T>
  void broadcast(T& value) const {
    broadcast_bytes(std::as_writable_bytes(std::span(&value, 1)));
  }

  template <Plain T>
  void broadcast(std::vector<T>& values) const {
    std::size_t count = values.size();
    broadcast(count);
    values.resize(count);
    broadcast_bytes(std::as_writable_bytes(std::span(values)));
  }

  /// On the root, every rank's values end to end in rank order; elsewhere nothing.
  template <Plain T>
  [[nodiscard]] std::vector<T> gather(const std::vector<T>& values) const {
    std::vector<T> all;
    gather_bytes(std::as_bytes(std::span(values)), room_in(all));
    return all;
  }

  template <Plain T>
  [[nodiscard]] std::vector<T> all_gather(const std::vector<T>& values) const {
    std::vector<T> all = gather(values);
    broadcast(all);
    return all;
  }

  /// Sends outgoing[r] to rank r, and appends what arrives to `incoming` in rank order.
  template <Plain T>
  void all_to_all(const std::vector<std::vector<T>>& outgoing, std::vector<T>& incoming) const {
    std::vector<std::span<const std::byte>> parts;
    parts.reserve(outgoing.size());
    for (const std::vector<T>& part : outgoing) parts.push_back(std::as_bytes(std::span(part)));
    all_to_all_bytes(parts, room_in(incoming));
  }

  /// Point-to-point messages whose lengths both sides know. Returns when all are through.
  void exchange(std::span<const Message> sends, std::span<const Message> receives) const;

 private:
  struct Handle;
  /// Appends this many bytes to the caller's vector and says where they start.
  using Room = std::function<std::byte*(std::size_t)>;

  template <Plain T>
  static Room room_in(std::vector<T>& values) {
    return [&values](std::size_t bytes) {
      const std::size_t before = values.size();
      values.resize(before + bytes / sizeof(T));
      return reinterpret_cast<std::byte*>(values.data() + before);
    };
  }

  explicit Communicator(std::shared_ptr<const Handle> handle);
  void gather_bytes(std::span<const std::byte> bytes, const Room& room) const;
  void all_to_all_bytes(const std::vector<std::span<const std::byte>>& parts, const Room& room) const;

  std::shared_ptr<const Handle> handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace compclust
