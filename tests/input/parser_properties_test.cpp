#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "compclust/error.hpp"
#include "input/geo/grid_reference.hpp"
#include "input/points/merging.hpp"
#include "input/region/ascii_grid.hpp"
#include "properties.hpp"

namespace compclust {
namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Text that tries the splitter, between letters so that trimming leaves it alone.
std::string any_awkward_text() {
  std::string text = "t";
  for (int count = any_from(0, 5); count > 0; --count)
    text += any_of({",", ";", "\t", " ", "\"", "\n", "|", "#", "é", "\\", "=", "7"});
  return text + "z";
}

/// The letters here are all below U+0100.
std::string any_encoding_of(const std::string& utf8) {
  const int form = any_from(0, 4);
  if (form < 2) return (form == 0 ? "" : "\xEF\xBB\xBF") + utf8;
  std::string latin = replaced(utf8, "é", "\xE9");
  if (form == 2) return latin;
  std::string wide = form == 3 ? "\xFF\xFE" : "\xFE\xFF";
  for (const char letter : latin) wide += form == 3 ? std::string{letter, '\0'} : std::string{'\0', letter};
  return wide;
}

TEST(TableProperty, AnyDialectReadsBackAsWritten) {
  expect_property(500, [] {
    const std::string delimiter = any_of({",", ";", "\t", " ", "|"});
    const std::string mark = delimiter == "," ? "." : any_of({".", ","});
    const bool has_row_names = any_from(0, 1) == 1;
    const auto quoted = [](const std::string& text) { return '"' + replaced(text, "\"", "\"\"") + '"'; };
    std::vector<int> order{0, 1, 2, 3};
    std::rotate(order.begin(), order.begin() + any_from(0, 3), order.end());
    const auto line = [&](const Fields& cells) {
      return fmt::format(
          "{}\n",
          fmt::join(Fields{cells[order[0]], cells[order[1]], cells[order[2]], cells[order[3]]}, delimiter));
    };
    std::string text = any_of({"", "Survey of 1086\n", "# made by a script\n\n"});
    text += line(
        {any_of({"x", "X", "\"X (km)\""}), any_of({"y", "\"y [km]\""}), any_of({"type", "TYPE"}), "name"});
    std::vector<Record> rows(any_from(1, 6));
    for (std::size_t row = 0; row < rows.size(); ++row) {
      Record& record = rows[row];
      record.point = {any_from(-9999999, 9999999) / 16.0, any_from(-999, 999) / 16.0,
                      static_cast<TypeIndex>(any_from(0, 20))};
      record.name = any_awkward_text();
      const auto number = [&](double value) { return replaced(fmt::format("{:.4f}", value), ".", mark); };
      text += any_of({"", "", "\n", "# a remark\n"}) +
              (has_row_names ? fmt::format("\"{}\"{}", row + 1, delimiter) : "");
      text += line({number(record.point.x), number(record.point.y), fmt::format("t{}", record.point.type),
                    quoted(record.name)});
    }
    RC_LOG() << text;
    const Records read = records_in(any_encoding_of(replaced(text, "\n", any_of({"\n", "\r\n", "\r"}))));
    RC_ASSERT(read.rows.size() == rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Record& record = read.rows[row];
      RC_ASSERT(record.point.x == rows[row].point.x && record.point.y == rows[row].point.y);
      RC_ASSERT(read.types[record.point.type] == fmt::format("t{}", rows[row].point.type));
      RC_ASSERT(record.name == rows[row].name);
    }
  });
}

TEST(TableProperty, NamedColumnsStayWithTheirRows) {
  expect_property(300, [] {
    const std::string mark = any_of({".", ","});
    const auto number = [&](double value) { return replaced(fmt::format("{:.4f}", value), ".", mark); };
    const auto quoted = [](const std::string& text) { return '"' + replaced(text, "\"", "\"\"") + '"'; };
    std::string text = "ID;x;y;Z;type;err;frame\n";
    std::vector<std::tuple<std::string, Measurement, std::string, std::uint32_t>> whole_rows;
    for (int row = any_from(1, 8); row > 0; --row) {
      const Measurement measured{any_from(-99999, 99999) / 16.0, any_from(0, 99) / 16.0};
      const std::string id = any_awkward_text();
      const std::string group = any_of({"1", "10", "2", "left cell"});
      Fields cells{quoted(id), "1", "2", number(measured.z), "a", number(measured.error), group};
      if (any_from(0, 3) == 0) {
        cells[std::array{0, 3, 5, 6}[any_from(0, 3)]] = "";
      } else {
        whole_rows.emplace_back(id, measured, group, std::ranges::count(text, '\n') + 1);
      }
      text += fmt::format("{}\n", fmt::join(cells, ";"));
    }
    RC_LOG() << text;
    InputOptions options;
    options.drop_missing = true;
    std::tie(options.columns.z, options.columns.error, options.columns.group, options.columns.id) =
        std::tuple("z", "err", "frame", "id");
    const Records read = records_in(any_encoding_of(text), options);
    RC_ASSERT(read.rows.size() == whole_rows.size());
    for (std::size_t row = 0; row < whole_rows.size(); ++row) {
      const Record& record = read.rows[row];
      RC_ASSERT(whole_rows[row] == std::tie(read.ids[row], read.measurements[row],
                                            read.groups[record.point.group], record.line));
    }
  });
}

TEST(TableProperty, DamageIsReadOrRefusedByName) {
  expect_property(1000, [] {
    try {
      for (const Record& record : records_in(with_any_damage("x,y,type\n1.5,2,\"a\"\n3,-4,b\n")).rows) {
        RC_ASSERT(std::isfinite(record.point.x) && std::isfinite(record.point.y));
      }
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).starts_with("t.csv:"));
    }
  });
}

/// The National Grid as maps print it, from north to south.
const std::vector<std::string> lettered_rows{
    "HL HM HN HO HP JL JM", "HQ HR HS HT HU JQ JR", "HV HW HX HY HZ JV JW", "NA NB NC ND NE OA OB",
    "NF NG NH NJ NK OF OG", "NL NM NN NO NP OL OM", "NQ NR NS NT NU OQ OR", "NV NW NX NY NZ OV OW",
    "SA SB SC SD SE TA TB", "SF SG SH SJ SK TF TG", "SL SM SN SO SP TL TM", "SQ SR SS ST SU TQ TR",
    "SV SW SX SY SZ TV TW"};

TEST(GridReferenceProperty, AnySpellingGivesTheCentreOfItsSquare) {
  expect_property(2000, [] {
    const int east = any_from(0, 699'999);
    const int north = any_from(0, 1'299'999);
    const int digits = any_from(1, 5);
    const int side = static_cast<int>(std::lround(std::pow(10, 5 - digits)));
    std::string letters = lettered_rows[12 - north / 100'000].substr(3 * (east / 100'000), 2);
    if (any_from(0, 1) == 1)
      std::ranges::transform(letters, letters.begin(), [](char letter) { return letter | 0x20; });
    const std::string circa = any_of({"", "", "c. ", "c.", "C "});
    const std::string text =
        fmt::format("{}{}{}{:0{}}{}{:0{}}", circa, letters, any_of({"", " ", "\u00A0"}),
                    east % 100'000 / side, digits, any_of({"", " ", "  "}), north % 100'000 / side, digits);
    RC_LOG() << text;
    const GridSquare square = parse_grid_reference(text).value();
    RC_ASSERT(square.centre.x == east - east % side + side / 2.0);
    RC_ASSERT(square.centre.y == north - north % side + side / 2.0);
    RC_ASSERT(square.is_imprecise() == (!circa.empty() || digits <= 2));
    RC_ASSERT_THROWS_AS(parse_grid_reference(text + "1"), InputError);
  });
}

TEST(GridReference, OnlyTheSquaresOfTheGridAreRead) {
  const std::string grid = fmt::format("{}", fmt::join(lettered_rows, " "));
  for (char first = 'A'; first <= 'Z'; ++first) {
    for (char second = 'A'; second <= 'Z'; ++second) {
      const std::string letters{first, second};
      if (grid.find(letters) == std::string::npos) {
        EXPECT_THROW(parse_grid_reference(letters + "1234"), InputError) << letters;
      } else {
        EXPECT_TRUE(parse_grid_reference(letters + "0000")) << letters;
      }
    }
  }
  for (const char* placeholder : {"XX0000", "xx 000 000", "ZZ999999", "", "NA", "#N/A"}) {
    EXPECT_FALSE(parse_grid_reference(placeholder)) << placeholder;
  }
}

TEST(RasterProperty, AnyLayoutGivesTheScaledValuesAtPixelCentres) {
  expect_property(300, [] {
    const int columns = any_from(2, 6);
    const int rows = any_from(2, 6);
    const double pixel = any_from(1, 64) / 8.0;
    const Location corner{any_from(-999, 999) * 1000.0, any_from(-999, 999) / 2.0};
    const bool by_centre = any_from(0, 1) == 1;
    std::string text =
        fmt::format("{0} {1}\nnrows {2}\nxll{3} {4}\nyll{3} {5}\ncellsize {6}\nNODATA_value -1\n",
                    any_of({"ncols", "NCOLS\t"}), columns, rows, by_centre ? "center" : "corner",
                    corner.x + by_centre * pixel / 2, corner.y + by_centre * pixel / 2, pixel);
    std::vector<double> values;
    for (int at = 0; at < columns * rows; ++at) {
      const int value = any_from(at == 0 ? 1 : -1, 8);
      values.push_back(std::max(value, 0));
      text +=
          fmt::format("{}{}{}", value, any_of({"", ".0", ",00", "e0"}), any_of({" ", "\t", "\r\n", "  \n"}));
    }
    RC_LOG() << text;
    const Raster raster = parse_density_grid(any_encoding_of(text), "g.asc");
    const double mass = std::accumulate(values.begin(), values.end(), 0.0) * pixel * pixel;
    for (int at = 0; at < columns * rows; ++at) {
      const int from_top = at / columns;
      const double read =
          raster.at(corner.x + (at % columns + 0.5) * pixel, corner.y + (rows - from_top - 0.5) * pixel);
      RC_ASSERT(std::abs(read * mass - values[at]) < 1e-9);
    }
    RC_ASSERT_THROWS_AS(parse_density_grid(text + "1", "g.asc"), InputError);
  });
}

TEST(RasterProperty, DamageIsReadOrRefusedByName) {
  expect_property(1000, [] {
    try {
      const Raster raster = parse_density_grid(
          with_any_damage("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n"), "g.asc");
      const double sum = std::accumulate(raster.values.begin(), raster.values.end(), 0.0);
      RC_ASSERT(std::abs(sum * raster.pixel * raster.pixel - 1) < 1e-12);
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).starts_with("g.asc:"));
    }
  });
}

/// The mean of each chain, in the order of the chains' first points, by trying all pairs.
std::vector<Point> chain_means(const Records& records, double distance) {
  const std::vector<Record>& rows = records.rows;
  const auto z = [&](std::size_t row) {
    return records.measurements.empty() ? 0 : records.measurements[row].z;
  };
  std::vector<Point> means;
  std::vector<bool> is_taken(rows.size());
  for (std::size_t first = 0; first < rows.size(); ++first) {
    if (is_taken[first]) continue;
    is_taken[first] = true;
    std::vector<std::size_t> chain{first};
    Point sum{0, 0, rows[first].point.type};
    for (std::size_t member = 0; member < chain.size(); ++member) {
      const Point from = rows[chain[member]].point;
      sum = {sum.x + from.x, sum.y + from.y, sum.type};
      for (std::size_t other = 0; other < rows.size(); ++other) {
        const Point& to = rows[other].point;
        if (is_taken[other] || to.type != from.type || to.group != from.group ||
            std::sqrt(std::pow(to.x - from.x, 2) + std::pow(to.y - from.y, 2) +
                      std::pow(z(other) - z(chain[member]), 2)) >= distance)
          continue;
        is_taken[other] = true;
        chain.push_back(other);
      }
    }
    means.push_back(
        {sum.x / static_cast<double>(chain.size()), sum.y / static_cast<double>(chain.size()), sum.type});
  }
  return means;
}

TEST(MergingProperty, AgreesWithTryingAllPairs) {
  expect_property(600, [] {
    Records records;
    const int last_group = any_from(0, 1);
    records.rows.resize(any_from(1, 50));
    for (Record& record : records.rows)
      record.point = {1.0 * any_from(-15, 15), 1.0 * any_from(-15, 15),
                      static_cast<TypeIndex>(any_from(0, 1)),
                      static_cast<GroupIndex>(any_from(0, last_group))};
    records.measurements.resize(any_from(0, 1) * records.rows.size());
    for (Measurement& measurement : records.measurements) measurement.z = any_from(-6, 6);
    const double distance = any_from(1, 16) / 2.0;
    const std::vector<Point> means = chain_means(records, distance);
    merge_within(records, distance);
    RC_ASSERT(records.rows.size() == means.size());
    for (std::size_t at = 0; at < means.size(); ++at) {
      const Point& point = records.rows[at].point;
      RC_ASSERT(point.type == means[at].type &&
                std::hypot(point.x - means[at].x, point.y - means[at].y) < 1e-12);
    }
  });
}

}  // namespace
}  // namespace compclust
