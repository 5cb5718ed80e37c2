#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace compclust {

/// An element's start tag. Names are without their namespace prefixes.
struct XmlTag {
  std::string_view name;
  const char** attributes;

  /// Empty if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

struct XmlHandler {
  std::function<void(const XmlTag&)> open = [](const XmlTag& /*tag*/) {};
  /// `text` is what stands between the element's last tag and its end.
  std::function<void(std::string_view name, const std::string& text)> close = [](auto /*name*/,
                                                                                 auto& /*text*/) {};
};

/// A zip archive of XML files, which are parsed as they unpack. The bytes must outlive it.
class ZippedXml {
 public:
  ZippedXml(std::string_view bytes, std::string source);

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] std::size_t packed_bytes() const { return packed_; }
  [[nodiscard]] bool has(const std::string& part) const;
  /// Throws InputError when the part is missing, damaged or beyond the limits.
  void parse(const std::string& part, const XmlHandler& handler);
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  std::string source_;
  std::size_t packed_;
  std::size_t unpacked_ = 0;  ///< Over all parts, since several names may lead to the same data.
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace compclust
