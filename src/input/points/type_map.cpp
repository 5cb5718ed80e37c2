#include "input/points/type_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {

TypeMap::TypeMap(const Table& table) {
  if (table.header.size() < 2) {
    throw InputError(fmt::format("{}: a type map needs two columns, as in spelling,type", table.source));
  }
  const std::vector<std::size_t> named = columns_named(table.header, "type");
  const std::size_t type_column = named.empty() ? 1 : named.front();
  const std::vector<std::size_t> spelled = columns_named(table.header, "spelling");
  const std::size_t spelling_column = !spelled.empty() ? spelled.front() : type_column == 0 ? 1 : 0;

  std::vector<std::string> types;
  const auto add = [&](std::string_view spelling, std::string_view type, const std::string& where) {
    if (spelling.empty())
      throw InputError(fmt::format("{}: the type {} has no spelling; add one", where, in_quotes(type)));
    const std::string& known = whole_.try_emplace(folded(spelling), type).first->second;
    if (folded(known) != folded(type)) {
      throw InputError(fmt::format("{}: {} is given as {} here and as {} above; keep one", where,
                                   in_quotes(spelling), in_quotes(type), in_quotes(known)));
    }
    add_words(spelling, known);
    if (!type.empty()) types.emplace_back(type);
  };
  if (named.empty() && spelled.empty()) add(table.header[0], table.header[1], table.source);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    add(table.cell(row, spelling_column), table.cell(row, type_column), table.where(row));
  }
  if (empty())
    throw InputError(fmt::format("{}: holds no spelling; add rows such as Bourton,Burton", table.source));
  for (const std::string& type : types) {
    if (whole_.try_emplace(folded(type), type).second) add_words(type, type);
  }
}

void TypeMap::add_words(std::string_view spelling, const std::string& type) {
  constexpr std::size_t longest_phrase = 12;
  const std::vector<std::string> words = words_of(spelling);
  // The sign is what tells "CD4+" from "CD4-", so those match only as a whole.
  if (words.empty() || words.size() > longest_phrase || !folded(spelling).ends_with(words.back())) return;
  std::string phrase;
  for (const std::string& word : words) phrase += word + ' ';
  phrases_.try_emplace(phrase, type);
  most_words_ = std::max(most_words_, words.size());
}

TypeMap::Match TypeMap::find(std::string_view text) const {
  if (empty()) return {};
  if (const auto found = whole_.find(folded(text)); found != whole_.end()) return {&found->second};
  const std::vector<std::string> words = words_of(text);
  Match best;
  std::size_t best_length = 0;
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string phrase;
    for (std::size_t length = 1; length <= std::min(most_words_, words.size() - first); ++length) {
      phrase += words[first + length - 1] + ' ';
      const auto found = phrases_.find(phrase);
      if (found == phrases_.end() || length < best_length) continue;
      if (length == best_length) {
        best.has_rival = best.has_rival || found->second != *best.type;
      } else {
        best = {&found->second, length < words.size(), false};
        best_length = length;
      }
    }
  }
  return best;
}

}  // namespace compclust
