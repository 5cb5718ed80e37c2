#include "input/points/set_shares.hpp"

#include <boost/algorithm/string/split.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "compclust/error.hpp"
#include "input/points/type_list.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"
#include "model/type_set.hpp"

namespace compclust {
namespace {

struct WeightedSet {
  std::string text;
  std::vector<std::string> types;
  double weight;
};

std::vector<std::string> parts_between(const std::string& text, char separator) {
  std::vector<std::string> parts;
  boost::algorithm::split(parts, text, [&](char letter) { return letter == separator; });
  for (std::string& part : parts) part = std::string(trimmed(part));
  return parts;
}

/// Such a name needs no quotes in a table, and is read back as it stands.
bool is_plain_type_name(const std::string& name) {
  const auto is_plain = [](char letter) {
    return is_ascii_letter(letter) || is_digit(letter) || letter == '_';
  };
  return !is_missing(name) && std::ranges::all_of(name, is_plain);
}

WeightedSet parse_weighted_set(const std::string& text) {
  const std::vector<std::string> sides = parts_between(text, '=');
  WeightedSet set{text, parts_between(sides.front(), '+'), parse_plain_number(sides.back()).value_or(-1)};
  if (sides.size() == 2 && set.weight >= 0 && std::ranges::all_of(set.types, is_plain_type_name)) return set;
  throw InputError(fmt::format(
      "--sets has {}; give types of letters and digits and a weight of 0 or more, as in a=2,b=1,a+b=3",
      in_quotes(text)));
}

}  // namespace

void adopt_set_shares(const std::string& argument, SimulationOptions& options) {
  std::vector<WeightedSet> sets;
  TypeList met({});
  double total = 0;
  for (const std::string& text : parts_between(argument, ',')) {
    total += sets.emplace_back(parse_weighted_set(text)).weight;
    for (const std::string& type : sets.back().types) met.index_of(type);
  }
  options.types = met.names();
  const std::size_t types = options.types.size();
  if (types < 2 || types > most_learnt_types) {
    throw InputError(
        fmt::format("--sets names {}; give 2 to {}", count_of(types, "type"), most_learnt_types));
  }
  if (!std::isnormal(total))
    throw InputError(fmt::format("the weights of --sets sum to {}; give others", total));
  const std::vector<std::uint32_t> places = sort_naturally(options.types);
  options.p.assign(types, 0);
  options.marks.assign(std::size_t{1} << types, 0);
  for (const WeightedSet& set : sets) {
    TypeSet members = 0;
    for (const std::string& type : set.types) members |= TypeSet{1} << places[*met.index_of(type)];
    if (std::cmp_not_equal(std::popcount(members), set.types.size()) || options.marks[members] > 0)
      throw InputError(
          fmt::format("--sets repeats a type or a set in {}; give each once", in_quotes(set.text)));
    options.marks[members] = set.weight;
    options.p[set.types.size() - 1] += set.weight / total;
  }
}

}  // namespace compclust
