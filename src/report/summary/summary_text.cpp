#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "report/findings/descriptions.hpp"
#include "report/findings/further_answers.hpp"
#include "report/findings/result_tables.hpp"
#include "report/findings/wording.hpp"
#include "report/summary/summary.hpp"

namespace compclust {
namespace {

constexpr std::size_t summary_width = 100;
constexpr std::size_t listed_associations = 5;

std::size_t letters_in(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// Breaks lines at spaces, but not before "%". `lead` opens the first line, and indents the others.
std::string paragraph(const std::string& lead, std::string_view raw) {
  const std::string text = printable(raw);
  std::string lines = lead;
  const std::size_t indent = letters_in(lead);
  std::size_t column = indent;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find(' ', start), text.size());
    if (text.compare(end, 2, " %") == 0) end = std::min(text.find(' ', end + 1), text.size());
    const std::string_view word = std::string_view(text).substr(start, end - start);
    if (column > indent && column + 1 + letters_in(word) > summary_width) {
      lines += '\n' + std::string(column = indent, ' ');
    } else if (column > indent) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += letters_in(word);
  }
  return lines + '\n';
}

std::string table_section(std::string_view title, TextTable table) {
  if (table.rows.empty()) return "";
  table.rows.insert(table.rows.begin(), table.head);
  std::vector<std::size_t> widths(table.head.size());
  for (const std::vector<std::string>& row : table.rows) {
    for (std::size_t at = 0; at < row.size(); ++at) widths[at] = std::max(widths[at], letters_in(row[at]));
  }
  std::string text = '\n' + std::string(title) + '\n';
  for (const std::vector<std::string>& row : table.rows) {
    std::string line;
    for (std::size_t at = 0; at < row.size(); ++at) {
      const std::string padding(widths[at] - letters_in(row[at]), ' ');
      line += "  " + (at == table.text_column ? printable(row[at]) + padding : padding + row[at]);
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string fact_section(std::string_view title, const std::vector<Fact>& facts) {
  if (facts.empty()) return "";
  std::string text = '\n' + std::string(title) + '\n';
  for (const Fact& fact : facts) {
    std::string lead = "  " + fact.label;
    lead.resize(16, ' ');
    text += paragraph(lead, fact.text);
  }
  return text;
}

}  // namespace

std::string summary_text(const RunSet& runs, std::size_t listed_clusters) {
  Findings findings = gather_findings(runs, std::max<std::size_t>(listed_clusters, 1));
  std::string files;
  for (const RunReader& file : runs.files()) files += (files.empty() ? "" : ", ") + file.path().string();
  std::string text = paragraph("", files + ": " + describe_size(runs) + ".") +
                     paragraph("", describe_outcome(runs, findings.diagnosis));
  for (const std::string& warning : findings.warnings) text += '\n' + paragraph("WARNING  ", warning);
  for (const Answer& answer : all_answers(runs, findings)) {
    text += '\n' + answer.question + '\n' + paragraph("  ", answer.headline) + paragraph("  ", answer.detail);
  }
  findings.clusters.resize(std::min(listed_clusters, findings.clusters.size()));
  text += table_section("Likeliest clusters (# marks a point's row in \"export points\")",
                        cluster_table(runs.pattern(), findings));
  text += table_section("Types that share clusters most",
                        association_table(runs.pattern(), findings, listed_associations));
  text += table_section(
      fmt::format(
          "Parameters (Y[s] counts the points in clusters of size s; p[s] is that size's share of the {})",
          p_denominator(runs.header().priors)),
      parameter_table(runs, findings));
  text += fact_section("Checks", describe_checks(runs, findings.diagnosis));
  return text + fact_section("Data and settings", describe_settings(runs));
}

}  // namespace compclust
