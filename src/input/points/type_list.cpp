#include "input/points/type_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "compclust/error.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

std::string with_padded_numbers(std::string_view name) {
  constexpr std::size_t width = 20;
  std::string padded;
  std::size_t digits = 0;
  for (const char letter : folded(name) + ' ') {
    if (!is_digit(letter) && digits > 0 && digits < width)
      padded.insert(padded.size() - digits, width - digits, '0');
    digits = is_digit(letter) ? digits + 1 : 0;
    padded += letter;
  }
  return padded;
}

}  // namespace

TypeList::TypeList(const std::vector<std::string>& wanted) {
  for (const std::string& argument : wanted) {
    // One type is never enough, so a list that is quoted whole is still a list.
    const Fields names = split_list(argument);
    for (const std::string& name : wanted.size() + names.size() == 2 ? split_list(names[0]) : names) {
      if (!name.empty() && wanted_keys_.insert(folded(name)).second) wanted_.push_back(name);
    }
  }
}

std::optional<std::size_t> TypeList::index_of(std::string_view name) {
  const auto [entry, is_new] = by_spelling_.try_emplace(std::string(name));
  if (!is_new) return entry->second;
  const std::string key = folded(name);
  if (!wanted_.empty() && !wanted_keys_.contains(key)) {
    unwanted_.emplace_back(name);
    return {};
  }
  const std::size_t index = by_key_.try_emplace(key, names_.size()).first->second;
  if (index == names_.size()) {
    names_.emplace_back(trimmed(name));
  } else {
    respellings_.push_back(fmt::format("{} as {}", in_quotes(name), in_quotes(names_[index])));
  }
  return entry->second = index;
}

void TypeList::check_wanted() const {
  for (const std::string& name : wanted_) {
    if (by_key_.contains(folded(name))) continue;
    std::vector<std::string> met = names_;
    met.insert(met.end(), unwanted_.begin(), unwanted_.end());
    throw InputError(fmt::format("--types names {}, which no point has; the types are {}", in_quotes(name),
                                 listed_in_quotes(met)));
  }
}

void TypeList::add_notes(std::vector<std::string>& notes) const {
  if (!respellings_.empty()) {
    notes.push_back(
        fmt::format("Types that differ only in case, form of letters or outer spaces count as one: {}.",
                    listed(respellings_)));
  }
  std::unordered_map<std::string, std::string> by_letters;
  std::vector<std::string> lookalikes;
  for (const std::string& name : names_) {
    std::string letters;
    for (const std::string& word : words_of(name)) letters += word;
    // Signs and numbers' marks have a meaning, as in "CD4-" and "1.1".
    if (letters.empty() || name.ends_with('+') || name.ends_with('-') || is_digit(letters.back())) continue;
    const auto [other, is_new] = by_letters.try_emplace(letters, name);
    if (!is_new) lookalikes.push_back(fmt::format("{} beside {}", in_quotes(name), in_quotes(other->second)));
  }
  if (lookalikes.empty()) return;
  notes.push_back(
      fmt::format("These count as different types, unless --type-map joins them: {}.", listed(lookalikes)));
}

std::vector<std::uint32_t> sort_naturally(std::vector<std::string>& names) {
  std::vector<std::tuple<std::string, std::string, std::size_t>> keyed;
  keyed.reserve(names.size());
  for (const std::string& name : names) keyed.emplace_back(with_padded_numbers(name), name, keyed.size());
  std::ranges::sort(keyed);
  std::vector<std::uint32_t> places(names.size());
  for (std::uint32_t place = 0; place < names.size(); ++place) {
    auto& [key, name, before] = keyed[place];
    names[place] = std::move(name);
    places[before] = place;
  }
  return places;
}

}  // namespace compclust
