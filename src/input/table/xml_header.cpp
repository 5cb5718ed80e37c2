#include "input/table/xml_header.hpp"

#include <expat.h>

#include <array>
#include <memory>
#include <string>
#include <utility>

#include "input/geo/units.hpp"
#include "input/input_limits.hpp"
#include "input/table/zipped_xml.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

std::string heading_of_field(const XmlTag& field) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> usual_names{
      {{"Position-0-0", "x"}, {"Position-1-0", "y"}, {"Position-2-0", "z"}, {"ImageNumber-0-0", "frame"}}};
  std::string_view name = field.attribute("identifier");
  for (const auto& [identifier, usual] : usual_names) {
    if (name == identifier) name = usual;
  }
  const std::string unit = known_unit(field.attribute("unit"));
  return std::string(name) + (unit.empty() ? "" : " [" + unit + "]");
}

}  // namespace

Fields headings_in_xml_comment(std::string_view text) {
  if (!text.starts_with('#')) return {};
  const std::string_view xml = trimmed(text.substr(1, text.find('\n') - 1));
  if (!xml.starts_with("<localizations") || xml.size() > limits::row_bytes) return {};
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate("UTF-8"),
                                                                            XML_ParserFree);
  Fields headings;
  XML_SetUserData(parser.get(), &headings);
  XML_SetStartElementHandler(parser.get(), [](void* found, const char* name, const char** attributes) {
    const XmlTag tag{name, attributes};
    if (tag.name == "field") static_cast<Fields*>(found)->push_back(heading_of_field(tag));
  });
  const bool is_sound = XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), 1) == XML_STATUS_OK;
  return is_sound ? headings : Fields();
}

}  // namespace compclust
