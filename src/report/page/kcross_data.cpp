#include "report/page/kcross_data.hpp"

#include <fmt/format.h>

#include <set>

#include "compclust/error.hpp"
#include "input/text/encoding.hpp"
#include "input/text/file_bytes.hpp"

namespace compclust {
namespace {

constexpr double interaction_level = 0.05;
constexpr std::size_t graphed_pairs = 200;
constexpr std::size_t most_distances = 2000;

[[noreturn]] void refuse_kcross(const std::string& source, std::string_view cause) {
  throw InputError(fmt::format(
      R"({}: {}; make it with "compclust kcross POINTS --json", and the input options that fit had)", source,
      cause));
}

void require_same_pattern(const ResultJson& test, const PatternInfo& pattern, const std::string& source) {
  const auto points = test.at("points").get<std::uint64_t>();
  const auto types = test.at("types").get<std::set<std::string>>();
  if (points != pattern.point_count) {
    refuse_kcross(source, fmt::format("it tests {} points, but the run has {}", points, pattern.point_count));
  }
  if (types != std::set(pattern.types.begin(), pattern.types.end()))
    refuse_kcross(source, "its types are not the run's");
}

ResultJson interacting_pairs(const ResultJson& test) {
  ResultJson pairs = ResultJson::array();
  for (const ResultJson& pair : test.at("pairs")) {
    const auto passes = [&pair](const char* name) {
      return pair.at(name).is_number() && pair[name] <= interaction_level;
    };
    if (!passes("p_value") || pairs.size() == graphed_pairs) continue;
    pairs.push_back({{"a", pair.at("type_a").get<std::string>()},
                     {"b", pair.at("type_b").get<std::string>()},
                     {"standsOut", passes("adjusted_p_value")}});
  }
  return pairs;
}

ResultJson checked_kcross(const ResultJson& test, const PatternInfo& pattern, const std::string& source) {
  const ResultJson& critical = test.at("critical_deviation");
  ResultJson data = {{"pValue", test.at("p_value").get<double>()},
                     {"critical", critical.is_null() ? ResultJson() : ResultJson(critical.get<double>())},
                     {"distance", test.at("distance").get<double>()},
                     {"simulations", test.at("simulations").get<std::uint64_t>()},
                     {"warnings", test.at("warnings").get<std::vector<std::string>>()},
                     {"pairs", interacting_pairs(test)}};
  for (const char* name : {"r", "observed", "lower", "upper"}) {
    const auto curve = test.at(name).get<std::vector<double>>();
    if (curve.size() < 2 || curve.size() > most_distances || curve.size() != test["r"].size()) {
      refuse_kcross(source,
                    fmt::format(R"("{}" has {} values, not one for each distance)", name, curve.size()));
    }
    data[name] = curve;
  }
  require_same_pattern(test, pattern, source);
  return data;
}

}  // namespace

ResultJson kcross_data(const std::filesystem::path& path, const PatternInfo& pattern) {
  const std::string source = source_name(path.string());
  const std::string text = decode_text(read_file_bytes(path.string()), source).text;
  try {
    return checked_kcross(ResultJson::parse(text), pattern, source);
  } catch (const ResultJson::exception& error) {
    const std::string_view cause = error.what();
    refuse_kcross(source,
                  fmt::format("this is not the JSON of kcross ({:.120})", cause.substr(cause.find(' ') + 1)));
  }
}

}  // namespace compclust
