#include "storage/files/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <iostream>
#include <optional>

#include "storage/files/descriptor.hpp"
#include "storage/files/pending_file.hpp"

namespace compclust {

class OutputFile::Sink : public std::streambuf {
 public:
  explicit Sink(const std::filesystem::path& path) : name_(path == "-" ? "standard output" : path) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    if (path == "-" || path == "/dev/stdout") {
      std::cout.flush();
      direct_ = Descriptor(::dup(STDOUT_FILENO));
    } else if (is_stream(path)) {
      direct_ = Descriptor(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    } else {
      pending_.emplace(path);
    }
    if (!pending_ && !direct_) refuse_place(name_, errno);
  }

  void commit() {
    sync();
    if (pending_) pending_->commit();
  }

 protected:
  int sync() override {
    const int descriptor = pending_ ? pending_->descriptor() : direct_.get();
    const std::string_view text(pbase(), pptr() - pbase());
    if (const int error = write_all(descriptor, text)) fail_write(name_, error);
    setp(pbase(), epptr());
    return 0;
  }

  int_type overflow(int_type letter) override {
    sync();
    return letter == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(letter));
  }

 private:
  std::filesystem::path name_;
  std::optional<PendingFile> pending_;
  Descriptor direct_;
  std::array<char, 1 << 16> buffer_{};
};

OutputFile::OutputFile(const std::filesystem::path& path)
    : sink_(std::make_unique<Sink>(path)), stream_(sink_.get()) {
  stream_.exceptions(std::ios::badbit);
}

OutputFile::~OutputFile() = default;

std::ostream& OutputFile::stream() { return stream_; }

void OutputFile::write(std::string_view text) { stream_ << text; }

void OutputFile::commit() { sink_->commit(); }

}  // namespace compclust
