#include "parallel/communicator.hpp"

#include <boost/mpi/collectives/all_to_all.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/collectives/gather.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>

#include <algorithm>
#include <numeric>

#include "compclust/error.hpp"
#include "parallel/mpi_call.hpp"

namespace compclust {

namespace mpi = boost::mpi;

struct Communicator::Handle {
  mpi::communicator ranks;
};

namespace {

/// MPI counts are ints, so longer buffers go in several messages.
constexpr std::size_t longest_message = std::size_t{1} << 30;

template <class Post>
void in_messages(std::span<std::byte> bytes, Post post) {
  for (std::size_t at = 0; at < bytes.size(); at += longest_message) {
    post(reinterpret_cast<char*>(bytes.data() + at),
         static_cast<int>(std::min(longest_message, bytes.size() - at)));
  }
}

std::span<std::byte> as_outgoing(std::span<const std::byte> bytes) {
  return {const_cast<std::byte*>(bytes.data()), bytes.size()};
}

/// Cancels what an error leaves unfinished, since its buffers are about to be freed.
struct PendingRequests {
  std::vector<MPI_Request> requests;

  ~PendingRequests() {
    for (MPI_Request& request : requests) {
      if (request != MPI_REQUEST_NULL && MPI_Cancel(&request) == MPI_SUCCESS) MPI_Request_free(&request);
    }
  }
};

/// Room for `lengths[r]` bytes from each rank r, end to end from `start`.
std::vector<Message> arrivals(std::byte* start, const std::vector<std::uint64_t>& lengths) {
  std::vector<Message> messages;
  for (const std::uint64_t length : lengths) {
    messages.push_back({static_cast<int>(messages.size()), {start, length}});
    start += length;
  }
  return messages;
}

std::uint64_t total_length(const std::vector<std::uint64_t>& lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), std::uint64_t{0});
}

}  // namespace

void check_mpi(const char* routine, int result) {
  if (result != MPI_SUCCESS) throw mpi::exception(routine, result);
}

Communicator::Communicator(std::shared_ptr<const Handle> handle)
    : handle_(std::move(handle)), rank_(handle_->ranks.rank()), size_(handle_->ranks.size()) {}

Communicator Communicator::world() {
  if (!mpi::environment::initialized() || mpi::environment::finalized()) return {};
  const MpiCall call;
  // A duplicate keeps our messages apart from those of a program that links the library.
  return Communicator(std::make_shared<Handle>(Handle{{MPI_COMM_WORLD, mpi::comm_duplicate}}));
}

Communicator Communicator::split(int colour) const {
  if (size_ == 1) return {};
  const MpiCall call;
  return Communicator(std::make_shared<Handle>(Handle{handle_->ranks.split(colour)}));
}

void Communicator::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  std::vector<char> message;
  bool failed = false;
  bool bad_input = false;
  try {
    work();
  } catch (const std::exception& error) {
    failed = true;
    bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
    message.assign(error.what(), error.what() + std::strlen(error.what()));
  }
  const double first_failed = min(failed ? rank_ : size_);
  if (first_failed == size_) return;
  if (rank_ != first_failed) message.clear();
  message = all_gather(message);
  const std::string text(message.begin(), message.end());
  if (any(bad_input && rank_ == first_failed)) throw InputError(text);
  throw std::runtime_error(text);
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

// Boost.MPI's form of this binds a reference to MPI_IN_PLACE, which is no address.
template <class Value>
static void reduce_in_place(MPI_Comm ranks, std::span<Value> values, MPI_Datatype type, MPI_Op operation) {
  check_mpi("MPI_Allreduce", MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), type,
                                           operation, ranks));
}

void Communicator::sum(std::span<std::int64_t> values) const {
  if (size_ == 1) return;
  const MpiCall call;
  reduce_in_place(handle_->ranks, values, MPI_INT64_T, MPI_SUM);
}

void Communicator::sum_to_root(std::span<std::int64_t> values) const {
  if (size_ == 1) return;
  const MpiCall call;
  // Boost.MPI's reduce has no in-place form.
  check_mpi("MPI_Reduce",
            MPI_Reduce(is_root() ? MPI_IN_PLACE : values.data(), values.data(),
                       static_cast<int>(values.size()), MPI_INT64_T, MPI_SUM, 0, handle_->ranks));
}

void Communicator::max(std::span<double> values) const {
  if (size_ == 1) return;
  const MpiCall call;
  reduce_in_place(handle_->ranks, values, MPI_DOUBLE, MPI_MAX);
}

void Communicator::min(std::span<double> values) const {
  if (size_ == 1) return;
  const MpiCall call;
  reduce_in_place(handle_->ranks, values, MPI_DOUBLE, MPI_MIN);
}

std::int64_t Communicator::sum(std::int64_t value) const {
  sum(std::span(&value, 1));
  return value;
}

double Communicator::max(double value) const {
  max(std::span(&value, 1));
  return value;
}

double Communicator::min(double value) const {
  min(std::span(&value, 1));
  return value;
}

bool Communicator::any(bool value) const { return sum(value ? 1 : 0) > 0; }

void Communicator::broadcast_bytes(std::span<std::byte> bytes) const {
  if (size_ == 1) return;
  const MpiCall call;
  in_messages(bytes, [&](char* data, int count) { mpi::broadcast(handle_->ranks, data, count, 0); });
}

void Communicator::broadcast(std::string& text) const {
  std::vector<char> letters(text.begin(), text.end());
  broadcast(letters);
  text.assign(letters.begin(), letters.end());
}

void Communicator::broadcast(std::vector<std::string>& texts) const {
  std::size_t count = texts.size();
  broadcast(count);
  texts.resize(count);
  for (std::string& text : texts) broadcast(text);
}

void Communicator::gather_bytes(std::span<const std::byte> bytes, const Room& room) const {
  std::vector<std::uint64_t> lengths{bytes.size()};
  if (size_ > 1) {
    const MpiCall call;
    mpi::gather(handle_->ranks, std::uint64_t{bytes.size()}, lengths, 0);
  }
  const Message mine{0, as_outgoing(bytes)};
  exchange({&mine, 1}, is_root() ? arrivals(room(total_length(lengths)), lengths) : std::vector<Message>{});
}

void Communicator::all_to_all_bytes(const std::vector<std::span<const std::byte>>& parts,
                                    const Room& room) const {
  std::vector<Message> sends;
  std::vector<std::uint64_t> sent_lengths;
  for (const std::span<const std::byte> part : parts) {
    sends.push_back({static_cast<int>(sends.size()), as_outgoing(part)});
    sent_lengths.push_back(part.size());
  }
  std::vector<std::uint64_t> lengths = sent_lengths;
  if (size_ > 1) {
    const MpiCall call;
    mpi::all_to_all(handle_->ranks, sent_lengths, lengths);
  }
  exchange(sends, arrivals(room(total_length(lengths)), lengths));
}

void Communicator::exchange(std::span<const Message> sends, std::span<const Message> receives) const {
  PendingRequests pending;
  std::vector<MPI_Request>& requests = pending.requests;
  for (const Message& receive : receives) {
    if (receive.rank == rank_) {
      std::ranges::copy(std::ranges::find(sends, rank_, &Message::rank)->bytes, receive.bytes.begin());
      continue;
    }
    // Plain requests: Boost.MPI's allocate a handler each, which shows in a sweep of microseconds.
    in_messages(receive.bytes, [&](char* data, int count) {
      check_mpi("MPI_Irecv", MPI_Irecv(data, count, MPI_BYTE, receive.rank, 0, handle_->ranks,
                                       &requests.emplace_back(MPI_REQUEST_NULL)));
    });
  }
  for (const Message& send : sends) {
    if (send.rank == rank_) continue;
    in_messages(send.bytes, [&](char* data, int count) {
      check_mpi("MPI_Isend", MPI_Isend(data, count, MPI_BYTE, send.rank, 0, handle_->ranks,
                                       &requests.emplace_back(MPI_REQUEST_NULL)));
    });
  }
  if (requests.empty()) return;
  const MpiCall call;
  check_mpi("MPI_Waitall",
            MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
  requests.clear();
}

}  // namespace compclust
