#ifdef COMPCLUST_CFITSIO_LIBRARY

#include "input/formats/fits_tables.hpp"

#include <fitsio.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numbers>
#include <utility>

#include "compclust/error.hpp"
#include "input/formats/cell_text.hpp"
#include "input/formats/shared_library.hpp"
#include "input/geo/sky.hpp"
#include "input/geo/units.hpp"
#include "input/input_limits.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

/// As in WITH_CFITSIO(fits_read_col)(...). The long names are macros for the short ones, which are exported.
#define WITH_CFITSIO(name) COMPCLUST_LOADED(cfitsio_library(), name)

namespace compclust {
namespace {

constexpr std::size_t fits_block = 2880;

const SharedLibrary& cfitsio_library(const std::string& need = "") {
  static const SharedLibrary library(COMPCLUST_CFITSIO_LIBRARY, need);
  return library;
}

struct FitsColumn {
  int number = 0;
  int type = 0;  ///< After scaling.
  LONGLONG width = 0;
  double factor = 1;
  bool is_float = false;
  std::string heading;
};

/// Read from memory, so that CFITSIO never sees a name, in which it would follow addresses and filters.
class FitsFile {
 public:
  FitsFile(std::string bytes, const std::string& source)
      : bytes_(std::move(bytes)), true_size_(bytes_.size()), source_(source), decoder_(source, "") {
    cfitsio_library(source + ": a FITS file needs CFITSIO");
    // Some programs do not fill the last block.
    bytes_.resize((true_size_ + fits_block - 1) / fits_block * fits_block);
    memory_ = bytes_.data();
    size_ = bytes_.size();
    fitsfile* opened = nullptr;
    WITH_CFITSIO(fits_open_memfile)(&opened, "points", READONLY, &memory_, &size_, 0, nullptr, &status_);
    check();
    file_.reset(opened, [](fitsfile* file) {
      int ignored = 0;
      WITH_CFITSIO(fits_close_file)(file, &ignored);
    });
  }
  FitsFile(const FitsFile&) = delete;
  FitsFile& operator=(const FitsFile&) = delete;

  /// The HDUs that are tables, numbered as astropy does: the primary one is 0.
  std::vector<Layer> tables(const HeaderTest& is_header) {
    std::vector<Layer> found;
    for (int hdu = 0;; ++hdu) {
      if (move_to(hdu) != IMAGE_HDU) {
        check_rows();
        found.push_back({std::to_string(hdu), keyword("EXTNAME"), count_of(rows(), "row"),
                         !is_header || is_header(headings_of(columns()))});
      }
      LONGLONG end = 0;
      WITH_CFITSIO(fits_get_hduaddrll)(file_.get(), nullptr, nullptr, &end, &status_);
      check();
      // CFITSIO counts a gap before the heap twice.
      if (end < 0 || (std::cmp_greater(end, size_) && keyword("THEAP").empty()))
        refuse("it ends within its data");
      if (bytes_.find_first_not_of(std::string_view(" \0", 2), end) == std::string::npos) return found;
    }
  }

  void read(int hdu, Table& table) {
    constexpr LONGLONG rows_at_once = 256;
    move_to(hdu);
    if (keyword("ZTABLE") == "T") {
      throw InputError(fmt::format("{}: the table is compressed in tiles; unpack it with funpack", source_));
    }
    const std::vector<FitsColumn> wanted = columns();
    table.header = headings_of(wanted);
    table.is_astronomical = true;
    std::vector<bool> are_numbers;
    are_numbers.reserve(wanted.size());
    for (const FitsColumn& column : wanted)
      are_numbers.push_back(column.type != TSTRING && column.type != TLOGICAL);
    const LONGLONG count = wanted.empty() ? 0 : rows();
    for (LONGLONG first = 0; first < count; first += rows_at_once) {
      std::vector<Fields> batch(std::min(rows_at_once, count - first));
      for (const FitsColumn& column : wanted) append_cells(column, first, batch);
      for (std::size_t at = 0; at < batch.size(); ++at) table.add_row(batch[at], first + at + 1, are_numbers);
      check_unpacked_size(table.bytes(), true_size_, source_);
    }
    decoder_.add_note(table.notes);
  }

 private:
  [[noreturn]] void refuse(std::string_view reason) const {
    throw InputError(fmt::format(
        "{}: cannot be read as a FITS file ({}); it may be damaged or cut short, so copy it again", source_,
        reason));
  }

  void check() const {
    if (status_ == 0) return;
    std::array<char, FLEN_STATUS> reason{};
    WITH_CFITSIO(fits_get_errstatus)(status_, reason.data());
    WITH_CFITSIO(fits_clear_errmsg)();
    refuse(reason.data());
  }

  int move_to(int hdu) {
    int type = 0;
    WITH_CFITSIO(fits_movabs_hdu)(file_.get(), hdu + 1, &type, &status_);
    check();
    return type;
  }

  /// Empty if there is none.
  std::string keyword(const std::string& name) {
    std::array<char, FLEN_VALUE> value{};
    int absent = 0;
    WITH_CFITSIO(fits_read_key)(file_.get(), TSTRING, name.c_str(), value.data(), nullptr, &absent);
    return std::string(trimmed(decoder_(value.data())));
  }

  LONGLONG rows() {
    LONGLONG count = 0;
    WITH_CFITSIO(fits_get_num_rowsll)(file_.get(), &count, &status_);
    return count;
  }

  void check_rows() {
    LONGLONG start = 0;
    WITH_CFITSIO(fits_get_hduaddrll)(file_.get(), nullptr, &start, nullptr, &status_);
    const double row_bytes = parse_plain_number(keyword("NAXIS1")).value_or(0);
    if (static_cast<double>(start) + row_bytes * static_cast<double>(rows()) >
        static_cast<double>(true_size_))
      refuse("it ends within a table");
  }

  static Fields headings_of(const std::vector<FitsColumn>& columns) {
    Fields headings(columns.size());
    std::ranges::transform(columns, headings.begin(), &FitsColumn::heading);
    return headings;
  }

  /// Angles in radians or hours become degrees.
  void name_column(FitsColumn& column) {
    column.heading = keyword(fmt::format("TTYPE{}", column.number));
    if (column.heading.empty()) column.heading = fmt::format("col{}", column.number);
    if (column.type == TSTRING) return;
    const std::string unit = folded(keyword(fmt::format("TUNIT{}", column.number)));
    const bool is_hours = unit == "h" || unit == "hr" || unit.starts_with("hour");
    if (unit == "rad" || unit.starts_with("radian")) column.factor = 180 / std::numbers::pi;
    if (unit == "hourangle" || (is_hours && sky_frame(parse_heading(column.heading).key, 0)))
      column.factor = 15;
    const std::string symbol = column.factor == 1 ? known_unit(unit) : "deg";
    if (!symbol.empty() && parse_heading(column.heading).unit != symbol)
      column.heading += " [" + symbol + "]";
  }

  std::vector<FitsColumn> columns() {
    int count = 0;
    WITH_CFITSIO(fits_get_num_cols)(file_.get(), &count, &status_);
    const double row_bytes =
        std::min<double>(parse_plain_number(keyword("NAXIS1")).value_or(0), limits::row_bytes);
    std::vector<FitsColumn> found;
    for (int number = 1; number <= count; ++number) {
      FitsColumn column;
      column.number = number;
      LONGLONG repeat = 0;
      WITH_CFITSIO(fits_get_eqcoltypell)(file_.get(), number, &column.type, &repeat, &column.width, &status_);
      check();
      const bool is_single = column.type == TSTRING ? repeat > 0 && repeat <= column.width : repeat == 1;
      if (!is_single || column.type <= TBIT || column.type == TCOMPLEX || column.type == TDBLCOMPLEX)
        continue;
      if (column.width < 0 || static_cast<double>(column.width) > row_bytes)
        refuse("a column is wider than its row");
      name_column(column);
      // An ASCII table's digits, and a scaled integer, can hold more than a float.
      const std::string form = keyword(fmt::format("TFORM{}", number));
      column.is_float = column.factor == 1 && (form == "E" || form == "1E");
      found.push_back(std::move(column));
    }
    return found;
  }

  template <class Value, class Spell>
  void append_values(const FitsColumn& column, int type, LONGLONG first, std::vector<Fields>& batch,
                     Spell spell) {
    std::vector<Value> values(batch.size());
    std::vector<char> is_null(batch.size());
    int has_null = 0;
    WITH_CFITSIO(fits_read_colnull)
    (file_.get(), type, column.number, first + 1, 1, static_cast<LONGLONG>(batch.size()), values.data(),
     is_null.data(), &has_null, &status_);
    check();
    for (std::size_t at = 0; at < batch.size(); ++at)
      batch[at].push_back(is_null[at] != 0 ? "" : spell(values[at]));
  }

  void append_texts(const FitsColumn& column, LONGLONG first, std::vector<Fields>& batch) {
    std::string text(column.width + 1, '\0');
    for (Fields& row : batch) {
      char* into = text.data();
      char is_null = 0;
      int has_null = 0;
      WITH_CFITSIO(fits_read_colnull)
      (file_.get(), TSTRING, column.number, ++first, 1, 1, static_cast<void*>(&into), &is_null, &has_null,
       &status_);
      check();
      row.push_back(is_null != 0 ? "" : decoder_(into));
    }
  }

  void append_cells(const FitsColumn& column, LONGLONG first, std::vector<Fields>& batch) {
    const auto whole = [](auto value) { return std::to_string(value); };
    if (column.type == TSTRING) return append_texts(column, first, batch);
    if (column.type == TLOGICAL) {
      return append_values<char>(column, TLOGICAL, first, batch,
                                 [](char value) { return std::string(value != 0 ? "True" : "False"); });
    }
    if (column.type == TFLOAT || column.type == TDOUBLE || column.factor != 1) {
      return append_values<double>(column, TDOUBLE, first, batch, [&](double value) {
        return number_cell(value * column.factor, column.is_float);
      });
    }
    if (column.type == TULONGLONG) return append_values<ULONGLONG>(column, TULONGLONG, first, batch, whole);
    append_values<LONGLONG>(column, TLONGLONG, first, batch, whole);
  }

  std::string bytes_;
  std::size_t true_size_;
  std::string source_;
  CellDecoder decoder_;
  void* memory_ = nullptr;  ///< CFITSIO keeps the addresses of these two.
  std::size_t size_ = 0;
  int status_ = 0;
  std::shared_ptr<fitsfile> file_;
};

}  // namespace

std::vector<Table> parse_fits_tables(std::string bytes, const std::string& source,
                                     const HeaderTest& is_header, LayerChoice& choice) {
  FitsFile file(std::move(bytes), source);
  const std::vector<Layer> layers = file.tables(is_header);
  if (layers.empty()) {
    throw InputError(fmt::format("{}: holds images but no table; give a catalogue of its sources", source));
  }
  std::vector<std::string> notes;
  const std::vector<std::size_t> chosen = choice.among(layers, source, "table", notes);
  std::vector<Table> tables;
  for (const std::size_t at : chosen) {
    const Layer& layer = layers[at];
    Table& table = tables.emplace_back();
    table.source =
        chosen.size() == 1 ? source : source + "/" + (layer.name.empty() ? layer.number : layer.name);
    table.format = "FITS, HDU " + title_of(layer);
    table.notes = std::exchange(notes, {});
    file.read(std::stoi(layer.number), table);
  }
  return tables;
}

}  // namespace compclust

#endif
