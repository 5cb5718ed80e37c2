#include "report/page/report_page.hpp"

#include <fmt/format.h>

#include <map>

#include "compclust/version.hpp"
#include "report/findings/descriptions.hpp"
#include "report/findings/further_answers.hpp"
#include "report/findings/result_tables.hpp"
#include "report/page/assets.hpp"
#include "report/page/chart_data.hpp"
#include "report/page/check_data.hpp"
#include "report/page/kcross_data.hpp"
#include "report/page/map_data.hpp"
#include "report/page/type_data.hpp"

namespace compclust {
namespace {

constexpr std::size_t page_clusters = 20;
constexpr std::size_t page_associations = 10;

std::string escaped(std::string_view text) {
  static const std::map<char, std::string_view> entities = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}};
  std::string html;
  for (const char letter : text) {
    const auto entity = entities.find(letter);
    entity == entities.end() ? html += letter : html += entity->second;
  }
  return html;
}

std::string element(std::string_view tag, std::string_view text, std::string_view css_class = "") {
  const std::string attribute = css_class.empty() ? "" : fmt::format(R"( class="{}")", css_class);
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attribute, escaped(text));
}

std::string with_unbroken_percents(std::string text) {
  for (std::size_t at = text.find(" %"); at != std::string::npos; at = text.find(" %", at)) {
    text = text.substr(0, at) + "\u00A0" + text.substr(at + 1);
  }
  return text;
}

std::string warnings_html(const Warnings& warnings) {
  std::string html;
  for (const std::string& warning : warnings)
    html += element("p", warning, is_grave(warning) ? "warning grave" : "warning");
  return html;
}

std::string answers_html(const std::vector<Answer>& answers) {
  std::string html;
  for (const Answer& answer : answers) {
    html += fmt::format("<li>{}<div>{}{}</div></li>\n", element("h2", answer.question),
                        element("p", with_unbroken_percents(answer.headline), "headline"),
                        element("p", with_unbroken_percents(answer.detail)));
  }
  return html;
}

std::string table_html(const TextTable& table) {
  if (table.rows.empty()) return "";
  const auto row_html = [&table](std::string_view tag, const std::vector<std::string>& cells) {
    std::string html = "<tr>";
    for (std::size_t at = 0; at < cells.size(); ++at)
      html += element(tag, cells[at], at == table.text_column ? "text" : "");
    return html + "</tr>\n";
  };
  std::string body;
  for (const std::vector<std::string>& row : table.rows) body += row_html("td", row);
  return fmt::format("<table><thead>{}</thead><tbody>{}</tbody></table>", row_html("th", table.head), body);
}

std::string facts_html(const std::vector<Fact>& facts) {
  std::string html;
  for (const Fact& fact : facts) html += element("dt", fact.label) + element("dd", fact.text) + '\n';
  return html;
}

std::string commands_html(const RunSet& runs) {
  std::string html;
  for (const RunReader& file : runs.files()) {
    const std::string& command = file.header().command;
    html += command.empty() ? element("p", "This run was made by a call to the library.")
                            : element("pre", command);
  }
  return html;
}

/// Replaces each {{slot}} of the template. What is put in is never searched for slots.
std::string filled(std::string_view page, const std::map<std::string_view, std::string>& slots) {
  std::string html;
  for (std::size_t open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    html.append(page.substr(0, open)).append(slots.at(page.substr(open + 2, close - open - 2)));
    page.remove_prefix(close + 2);
  }
  return html.append(page);
}

}  // namespace

std::string report_page(const RunSet& runs, const PageOptions& options) {
  const PatternInfo& pattern = runs.pattern();
  const ResultJson kcross = options.kcross ? kcross_data(*options.kcross, pattern) : ResultJson();
  const Findings findings = gather_findings(runs, page_clusters);
  const ResultJson data = {{"unit", pattern.unit},
                           {"pDenominator", p_denominator(runs.header().priors)},
                           {"types", pattern.types},
                           {"typeCounts", pattern.type_counts},
                           {"charts", chart_data(runs, findings)},
                           {"sets", sets_data(runs)},
                           {"scatter", scatter_data(runs)},
                           {"checks", check_data(runs, findings.diagnosis)},
                           {"kcross", kcross},
                           {"map", map_data(runs, findings)}};
  const std::string file_name = runs.files().front().path().filename().string();
  std::string script;
  for (const std::string_view source : page_scripts()) script += source;
  return filled(
      page_template(),
      {{"title", escaped(options.title.empty() ? "Clusters in " + file_name : options.title)},
       {"outcome", escaped(describe_size(runs) + ". " + describe_outcome(runs, findings.diagnosis))},
       {"warnings", warnings_html(findings.warnings)},
       {"answers", answers_html(all_answers(runs, findings))},
       {"clusters", table_html(cluster_table(pattern, findings))},
       {"associations", table_html(association_table(pattern, findings, page_associations))},
       {"parameters", table_html(parameter_table(runs, findings))},
       {"p_denominator", std::string(p_denominator(runs.header().priors))},
       {"checks", facts_html(describe_checks(runs, findings.diagnosis))},
       {"commands", commands_html(runs)},
       {"settings", facts_html(describe_settings(runs))},
       {"version", escaped(version())},
       {"style", std::string(page_style())},
       {"data", script_safe_json(data)},
       {"script", script}});
}

}  // namespace compclust
