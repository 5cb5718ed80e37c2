#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "model/priors.hpp"
#include "storage/hdf5/reader.hpp"
#include "storage/hdf5/writer.hpp"

// Two classes with the same members, so that one list of the header's fields serves both directions.

namespace compclust {

struct FieldSaver {
  hdf5::Writer& file;

  template <class Value>
  void attribute(const std::string& path, const Value& value) const {
    file.attribute(path, value);
  }
  void attribute(const std::string& path, const std::optional<double>& value) const {
    if (value) file.attribute(path, *value);
  }
  template <class Value>
  void choice(const std::string& path, Value value, const Spellings& words) const {
    file.attribute(path, std::string(words.begin()[static_cast<std::size_t>(value)]));
  }
  /// Left out when empty, since some readers stumble over an axis of no length.
  template <class Value>
  void column(const std::string& path, const std::string& axis, const std::vector<Value>& values) const {
    if (!values.empty()) file.column(path, axis, values);
  }
  /// One member of every record.
  template <class Record, class Value>
  void column(const std::string& path, const std::string& axis, const std::vector<Record>& records,
              Value Record::*member) const {
    std::vector<Value> values;
    values.reserve(records.size());
    for (const Record& record : records) values.push_back(record.*member);
    column(path, axis, values);
  }
  template <class Record>
  void matrix(const std::string& path, const std::string& axis, const std::string& inner_axis,
              const std::vector<Record>& records, std::vector<double> Record::*member) const {
    if (records.empty()) return;
    file.create<double>(path, {{axis, records.size()}, {inner_axis, (records.front().*member).size()}});
    for (const Record& record : records) file.append(path, record.*member);
  }
};

struct FieldLoader {
  const hdf5::Reader& file;

  template <class Value>
  void attribute(const std::string& path, Value& value) const {
    file.attribute(path, value);
  }
  void attribute(const std::string& path, std::optional<double>& value) const {
    if (file.has_attribute(path)) file.attribute(path, value.emplace());
  }
  template <class Value>
  void choice(const std::string& path, Value& value, const Spellings& words) const {
    std::string word;
    file.attribute(path, word);
    const auto found = std::find(words.begin(), words.end(), word);
    file.require(found != words.end(), path);
    value = static_cast<Value>(found - words.begin());
  }
  template <class Value>
  void column(const std::string& path, const std::string& /*axis*/, std::vector<Value>& values) const {
    if (file.has_table(path)) file.column(path, values);
  }
  template <class Record, class Value>
  void column(const std::string& path, const std::string& axis, std::vector<Record>& records,
              Value Record::*member) const {
    std::vector<Value> values;
    column(path, axis, values);
    records.resize(std::max(records.size(), values.size()));
    for (std::size_t row = 0; row < values.size(); ++row) records[row].*member = values[row];
  }
  template <class Record>
  void matrix(const std::string& path, const std::string& /*axis*/, const std::string& /*inner_axis*/,
              std::vector<Record>& records, std::vector<double> Record::*member) const {
    if (!file.has_table(path)) return;
    records.resize(file.shape(path).front());
    for (std::size_t row = 0; row < records.size(); ++row)
      records[row].*member = file.rows<double>(path, row, 1);
  }
};

}  // namespace compclust
