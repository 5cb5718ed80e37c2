#include "input/geo/grid_reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "compclust/error.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr double lettered_square_side = 100'000;

/// A reference without its spaces and punctuation.
struct SpelledReference {
  std::string letters;              ///< In upper case.
  std::vector<std::string> groups;  ///< Of digits.
  std::string digits;
  std::string ending;          ///< The letters after the digits.
  bool is_well_formed = true;  ///< It holds nothing else.
};

SpelledReference spell_out(std::string_view text) {
  SpelledReference spelled;
  bool in_group = false;
  while (!text.empty()) {
    const char letter = text.front();
    const std::size_t space = leading_space(text);
    if (is_digit(letter) && spelled.ending.empty()) {
      if (!in_group) spelled.groups.emplace_back();
      spelled.groups.back() += letter;
      spelled.digits += letter;
    } else if (is_ascii_letter(letter)) {
      (spelled.digits.empty() ? spelled.letters : spelled.ending) += static_cast<char>(letter & ~0x20);
    } else if (space == 0 && std::string_view(".,-/").find(letter) == std::string_view::npos) {
      spelled.is_well_formed = false;
    }
    in_group = is_digit(letter);
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  return spelled;
}

bool take_circa(std::string& letters, std::string_view text) {
  for (const std::string_view prefix : {"CIRCA", "CA", "C"}) {
    // Before a single letter it must stand apart, or a slip in a British square would pass for it.
    const bool stands_apart = text.size() > prefix.size() && !is_ascii_letter(text[prefix.size()]);
    const std::size_t left = letters.size() - prefix.size();
    if (letters.starts_with(prefix) && (left == 2 || (left == 1 && stands_apart))) {
      letters.erase(0, prefix.size());
      return true;
    }
  }
  return false;
}

bool is_placeholder(const SpelledReference& spelled) {
  const bool has_no_square = spelled.letters.find_first_not_of("XZ") == std::string::npos;
  return has_no_square && spelled.ending.empty() &&
         (spelled.digits.find_first_not_of('0') == std::string::npos ||
          spelled.digits.find_first_not_of('9') == std::string::npos);
}

/// The south-west corner of a 100 km square. Each letter picks one of five by five squares, from A in the
/// north-west to Z and without I; the British grid starts at SV and is 7 squares wide and 13 high, and the
/// Irish one is a single five by five.
std::optional<Location> lettered_corner(std::string_view letters) {
  constexpr std::string_view alphabet = "ABCDEFGHJKLMNOPQRSTUVWXYZ";
  if (letters.find('I') != std::string_view::npos) return {};
  const int large = static_cast<int>(alphabet.find(letters[0]));
  const int small = static_cast<int>(alphabet.find(letters.back()));
  if (letters.size() == 1) {
    const int from_top = small / 5;
    return Location{small % 5 * lettered_square_side, (4 - from_top) * lettered_square_side};
  }
  const int east = 5 * (large % 5 - 2) + small % 5;
  const int north = 5 * (3 - large / 5) + 4 - small / 5;
  if (east < 0 || east >= 7 || north < 0 || north >= 13) return {};
  return Location{east * lettered_square_side, north * lettered_square_side};
}

[[noreturn]] void refuse_reference(std::string_view text, std::string_view problem) {
  throw InputError(fmt::format("grid reference {} {}", in_quotes(text), problem));
}

void check_digits(const SpelledReference& spelled, std::string_view text) {
  const std::size_t count = spelled.digits.size();
  if (count < 2 || count > 10 || count % 2 == 1) {
    refuse_reference(text, fmt::format("has {}; it needs an even number from 2 to 10, as in \"SJ 509639\"",
                                       count_of(count, "digit")));
  }
  // "SJ 50 9639" has lost or gained a digit, and no reading of it is safe.
  if (spelled.groups.size() == 2 && spelled.groups[0].size() != spelled.groups[1].size()) {
    refuse_reference(text,
                     "has an easting and a northing of different lengths; write them as in \"SJ 509 639\"");
  }
}

/// Recorders cut a 10 km square into quadrants, or into tetrads of 2 km. Those are lettered without O, up
/// each column from the south-west.
void narrow_to_part(GridSquare& square, const SpelledReference& spelled, std::string_view text) {
  const std::string& part = spelled.ending;
  const std::size_t tetrad =
      part.size() == 1 ? std::string_view("ABCDEFGHIJKLMNPQRSTUVWXYZ").find(part) : std::string_view::npos;
  const bool is_tetrad = tetrad != std::string_view::npos && spelled.digits.size() == 2;
  if (!is_tetrad && !is_among(" NE NW SE SW ", part)) {
    refuse_reference(
        text, "ends in letters that are neither a tetrad, as in \"SP30A\", nor a quadrant, as in \"SP30NE\"");
  }
  square.side /= is_tetrad ? 5 : 2;
  const std::size_t column = tetrad / 5;
  const double east = is_tetrad ? static_cast<double>(column) - 2 : part[1] == 'E' ? 0.5 : -0.5;
  const double north = is_tetrad ? static_cast<double>(tetrad % 5) - 2 : part[0] == 'N' ? 0.5 : -0.5;
  square.centre = {square.centre.x + east * square.side, square.centre.y + north * square.side};
}

}  // namespace

std::optional<GridSquare> parse_grid_reference(std::string_view text) {
  if (is_missing(text)) return {};
  SpelledReference spelled = spell_out(text);
  const bool is_approximate = take_circa(spelled.letters, trimmed(text));
  if (spelled.is_well_formed && is_placeholder(spelled)) return {};
  if (!spelled.is_well_formed || spelled.letters.empty() || spelled.letters.size() > 2) {
    refuse_reference(
        text,
        "is not two letters, or one in Ireland, and then digits, as in \"SJ 509639\"; for eastings "
        "and northings give --x-column and --y-column");
  }
  const std::optional<Location> corner = lettered_corner(spelled.letters);
  if (!corner) {
    refuse_reference(text, fmt::format("names {}, which is no square of the {} grid; check its letters",
                                       spelled.letters, spelled.letters.size() == 1 ? "Irish" : "British"));
  }
  check_digits(spelled, text);
  const std::size_t half = spelled.digits.size() / 2;
  const double side = lettered_square_side / std::pow(10.0, static_cast<double>(half));
  const auto offset = [&](std::size_t from) {
    return (std::stoi(spelled.digits.substr(from, half)) + 0.5) * side;
  };
  GridSquare square{
      {corner->x + offset(0), corner->y + offset(half)}, side, is_approximate, spelled.letters.size() == 1};
  if (!spelled.ending.empty()) narrow_to_part(square, spelled, text);
  return square;
}

}  // namespace compclust
