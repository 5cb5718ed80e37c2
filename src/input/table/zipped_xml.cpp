#include "input/table/zipped_xml.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <exception>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/text/file_bytes.hpp"

namespace compclust {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Stands between Expat and a handler, and keeps exceptions from passing through C.
struct XmlRelay {
  const ZippedXml& archive;
  const XmlHandler& handler;
  XML_Parser parser;
  std::string text{};
  int depth = 0;
  std::exception_ptr error{};

  template <class Work>
  static void guarded(void* data, Work work) {
    XmlRelay& relay = *static_cast<XmlRelay*>(data);
    try {
      if (!relay.error) work(relay);
    } catch (...) {
      relay.error = std::current_exception();
      XML_StopParser(relay.parser, XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlRelay& relay) {
      if (++relay.depth > limits::nesting)
        relay.archive.fail(fmt::format("nested over {} deep", limits::nesting));
      relay.text.clear();
      relay.handler.open({without_prefix(name), attributes});
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](XmlRelay& relay) {
      --relay.depth;
      relay.handler.close(without_prefix(name), relay.text);
      relay.text.clear();
    });
  }

  static void on_text(void* data, const char* letters, int count) {
    guarded(data, [&](XmlRelay& relay) {
      relay.text.append(letters, count);
      if (relay.text.size() > limits::row_bytes)
        relay.archive.fail("a cell is longer than the limit on rows");
    });
  }

  /// No spreadsheet writes one, and its entities could grow without bound.
  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                         int /*subset*/) {
    guarded(data, [](XmlRelay& relay) { relay.archive.fail("it declares a document type"); });
  }
};

}  // namespace

std::string_view XmlTag::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return {};
}

ZippedXml::ZippedXml(std::string_view bytes, std::string source)
    : source_(std::move(source)), packed_(bytes.size()), archive_(nullptr, zip_discard) {
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer != nullptr) archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(buffer);
    fail("its zip archive is cut short or broken");
  }
}

bool ZippedXml::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void ZippedXml::fail(std::string_view problem) const {
  throw InputError(
      fmt::format("{}: the workbook is damaged ({}); save it again, or as CSV", source_, problem));
}

void ZippedXml::parse(const std::string& part, const XmlHandler& handler) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) fail(part + " cannot be opened");
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  XmlRelay relay{*this, handler, parser.get()};
  XML_SetUserData(parser.get(), &relay);
  XML_SetElementHandler(parser.get(), XmlRelay::on_open, XmlRelay::on_close);
  XML_SetCharacterDataHandler(parser.get(), XmlRelay::on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), XmlRelay::on_doctype);
  std::string piece(limits::mebibyte, '\0');
  for (zip_int64_t count = 1; count > 0;) {
    count = zip_fread(file.get(), piece.data(), piece.size());
    if (count < 0) fail(part + " cannot be unpacked");
    unpacked_ += count;
    check_unpacked_size(unpacked_, packed_, source_);
    if (XML_Parse(parser.get(), piece.data(), static_cast<int>(count), count == 0) == XML_STATUS_OK) continue;
    if (relay.error) std::rethrow_exception(relay.error);
    fail(fmt::format("{}: {}", part, XML_ErrorString(XML_GetErrorCode(parser.get()))));
  }
}

}  // namespace compclust
