#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "compclust/error.hpp"
#include "input/geo/grid_reference.hpp"
#include "input/geo/shape_text.hpp"
#include "properties.hpp"

namespace compclust {
namespace {

TEST(RowProperty, StrayQuotesLoseNoRow) {
  expect_property(1000, [] {
    const std::string delimiter = any_of({"\t", ",", ";", "|"});
    const int shift = any_from(0, 4);
    const auto line = [&](Fields cells) {
      std::rotate(cells.begin(), cells.begin() + shift, cells.end());
      return fmt::format("{}\n", fmt::join(cells, delimiter));
    };
    const auto any_remark = [] {
      return any_of({"seen", "seen", "", "\"", "\"by the gate", "girth 14\"", "\"old\" mill", "\"whole\""});
    };
    std::string text = line({"x", "y", "type", "remark", "county"});
    const int rows = any_from(2, 9);
    for (int row = 0; row < rows; ++row) {
      const std::string remark = any_remark();
      // These two would make a field that is quoted by the rules.
      const std::string county =
          remark == "\"by the gate" && delimiter != "\t" ? "Oxon" : any_of({"Oxon", "\""});
      text += line({std::to_string(row * row), "2.5", row % 2 == 0 ? "a" : "b", remark, county});
    }
    RC_LOG() << text;
    try {
      const Records read = records_in(text);
      RC_ASSERT(read.rows.size() == static_cast<std::size_t>(rows));
      for (int row = 0; row < rows; ++row) {
        const Point& point = read.rows[row].point;
        RC_ASSERT(point.x == row * row && point.y == 2.5 && point.type == row % 2);
      }
    } catch (const InputError& error) {
      // Where fields are usually quoted, an open quote may as well be damage.
      RC_ASSERT(delimiter == "," || delimiter == ";");
      RC_ASSERT(std::string(error.what()).find("a quote opens") != std::string::npos);
    }
  });
}

TEST(RowProperty, ConditionsKeepExactlyTheRowsThatMeetThem) {
  expect_property(500, [] {
    const std::string sign = any_of({"=", "==", "!=", "<", "<=", ">", ">="});
    const int bound = any_from(-3, 3);
    InputOptions options;
    options.where = {
        fmt::format("{0}{1}{2}{1}{3}", any_of({"q", "Q"}), any_of({"", " "}), sign, bound / 2.0)};
    options.columns.type = "type";
    options.format.skip_rows = any_from(0, 2);
    options.format.column_names = "x,y,type,q";
    const char* mark = any_from(0, 1) == 0 ? "." : ",";
    std::string text(options.format.skip_rows, '\n');
    std::vector<std::uint32_t> lines;
    for (int row = any_from(1, 9); row > 0; --row) {
      const int value = any_from(-4, 4);
      const char needed = value < bound ? '<' : value > bound ? '>' : '=';
      if (sign == "!=" ? needed != '=' : sign.find(needed) != std::string::npos)
        lines.push_back(std::ranges::count(text, '\n') + 1);
      text += fmt::format("1;2;a;{}{}{}{}\n", value < 0 ? "-" : "", std::abs(value) / 2, mark,
                          std::abs(value) % 2 * 5);
    }
    RC_LOG() << options.where[0] << '\n' << text;
    if (lines.empty()) {
      RC_ASSERT_THROWS_AS(records_in(text, options), InputError);
    } else {
      RC_ASSERT(std::ranges::equal(records_in(text, options).rows, lines, {}, &Record::line));
    }
  });
}

TEST(RowProperty, AnXmlCommentNamesTheColumnsInAnyOrder) {
  expect_property(100, [] {
    std::vector<std::pair<std::string, std::string>> columns{
        {"Position-0-0", "1.5"}, {"Position-1-0", "2.5"}, {"Amplitude-0-0", "9"}, {"type", "a"}};
    std::swap(columns[any_from(0, 3)], columns[any_from(0, 3)]);
    std::string comment = "# <localizations insequence=\"true\">";
    std::string row;
    for (const auto& [name, value] : columns) {
      comment += fmt::format("<field {} unit='nanometer' identifier=\"{}\"/>",
                             any_of({"", "semantic=\"in X, &lt; Y\""}), name);
      row += value + ' ';
    }
    const Records read = records_in(comment + "</localizations>\n" + row);
    RC_ASSERT(read.rows.size() == 1U && read.rows[0].point.x == 1.5 && read.rows[0].point.y == 2.5);
    RC_ASSERT(read.files[0].system.unit == "nm");
  });
}

std::string any_ring(const Box& box) {
  Fields corners;
  const std::string height = any_of({"", " 7"});
  for (const auto& [x, y] : {std::pair(box.x0, box.y0), {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}})
    corners.push_back(fmt::format("{} {}{}", x, y, height));
  std::rotate(corners.begin(), corners.begin() + any_from(0, 3), corners.end());
  if (any_from(0, 1) == 1) std::ranges::reverse(corners);
  corners.push_back(corners.front());
  return fmt::format("({})", fmt::join(corners, any_of({",", ", ", " ,\n"})));
}

TEST(ShapeProperty, AnySpellingOfAPointReadsBack) {
  expect_property(500, [] {
    const Location at{any_from(-9999999, 9999999) / 7.0, any_from(-99, 99) * 1e-9};
    const std::string form = any_of(
        {"POINT ({} {})", "point({}  {})", "SRID=27700;POINT({} {})", "POINT M ({} {} 4)", "POINTZ({} {} 3)",
         "Point ZM ({} {} 3 4)", "MULTIPOINT (({} {}))", "MultiPoint({} {})", "c({}, {})", "c({},{}, 3)"});
    const std::string text = fmt::format(fmt::runtime(form), at.x, at.y);
    RC_LOG() << text;
    const ShapeCentre shape = parse_shape(text).value();
    RC_ASSERT(shape.at == at && !shape.is_area);
    RC_ASSERT(shape.z.value_or(0) == (form.find('3') == std::string::npos ? 0 : 3));
    RC_ASSERT(shape.crs == (form.starts_with("SRID") ? "EPSG:27700" : ""));
    RC_ASSERT_THROWS_AS(parse_shape(text.substr(0, any_from(1, static_cast<int>(text.size()) - 1))),
                        InputError);
  });
}

TEST(ShapeProperty, AreasWithHolesGiveTheirCentreOfMass) {
  expect_property(500, [] {
    const Location corner{any_from(-9, 9) * 1e6, any_from(-9, 9) * 1e6};
    const auto any_box = [&](int from, int to) {
      const int middle = (from + to) / 2;
      return Box{corner.x + any_from(from, middle - 1), corner.y + any_from(from, middle - 1),
                 corner.x + any_from(middle + 1, to), corner.y + any_from(middle + 1, to)};
    };
    const Box outer{corner.x, corner.y, corner.x + 40, corner.y + 50};
    const Box hole = any_box(1, 39);
    const Box island = any_box(60, 90);
    double mass = 0;
    Location moment;
    for (const auto& [box, sign] : {std::pair(outer, 1), {hole, -1}, {island, 1}}) {
      const double own = sign * box.width() * box.height();
      mass += own;
      moment = {moment.x + own * (box.x0 + box.x1) / 2, moment.y + own * (box.y0 + box.y1) / 2};
    }
    const Location centre = parse_shape(fmt::format("MULTIPOLYGON (({}, {}), ({}))", any_ring(outer),
                                                    any_ring(hole), any_ring(island)))
                                .value()
                                .at;
    RC_ASSERT(std::hypot(centre.x - moment.x / mass, centre.y - moment.y / mass) < 1e-8);
  });
}

TEST(GridReferenceProperty, IrishSquaresAndTetradsGiveTheirCentres) {
  // As maps and recording cards print them, from north to south.
  const Fields irish{"ABCDE", "FGHJK", "LMNOP", "QRSTU", "VWXYZ"};
  const Fields tetrads{"EJPUZ", "DINTY", "CHMSX", "BGLRW", "AFKQV"};
  expect_property(1000, [&] {
    const int east = any_from(0, 499);
    const int north = any_from(0, 499);
    const std::string text = fmt::format(
        "{0}{1}{2}{3}{4}{2}{5}", any_of({"", "c. "}), irish[4 - north / 100][east / 100], any_of({"", " "}),
        east / 10 % 10, north / 10 % 10, tetrads[4 - north % 10 / 2][east % 10 / 2]);
    RC_LOG() << text;
    const GridSquare square = parse_grid_reference(text).value();
    RC_ASSERT(square.is_irish && square.side == 2000);
    RC_ASSERT(square.centre.x == (east - east % 2 + 1) * 1000 &&
              square.centre.y == (north - north % 2 + 1) * 1000);
  });
}

}  // namespace
}  // namespace compclust
