#pragma once

#include <filesystem>
#include <memory>
#include <ostream>
#include <string_view>

namespace compclust {

/// Text that takes its name only on commit(), so that a failure never destroys an older file.
/// "-", /dev/stdout, pipes and devices are written directly. An unwritable place is an InputError from the
/// constructor; a failed write is a std::runtime_error that names the file and the cause.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Buffered. It throws when a write fails.
  [[nodiscard]] std::ostream& stream();
  void write(std::string_view text);
  void commit();

 private:
  class Sink;
  std::unique_ptr<Sink> sink_;
  std::ostream stream_;
};

}  // namespace compclust
