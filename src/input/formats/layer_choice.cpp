#include "input/formats/layer_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

std::string listed_layers(const std::vector<Layer>& layers) {
  std::vector<std::string> items;
  items.reserve(layers.size());
  for (const Layer& layer : layers)
    items.push_back(title_of(layer) + (layer.content.empty() ? "" : " (" + layer.content + ")"));
  return listed(items, 20);
}

template <class Test>
std::vector<std::size_t> layers_where(const std::vector<Layer>& layers, Test test) {
  std::vector<std::size_t> found;
  for (std::size_t at = 0; at < layers.size(); ++at) {
    if (test(layers[at])) found.push_back(at);
  }
  return found;
}

}  // namespace

std::string title_of(const Layer& layer) {
  if (layer.name.empty()) return layer.number;
  return (layer.number.empty() ? "" : layer.number + " ") + in_quotes(layer.name);
}

LayerChoice::LayerChoice(std::string option, std::vector<std::string> names)
    : option_(std::move(option)), names_(std::move(names)), is_found_(names_.size()) {}

std::vector<std::size_t> LayerChoice::among(const std::vector<Layer>& layers, const std::string& source,
                                            const char* noun, std::vector<std::string>& notes) {
  const std::string held =
      fmt::format("has the {}{} {}", noun, layers.size() == 1 ? "" : "s", listed_layers(layers));
  seen_ += fmt::format("; {} {}", source, held);
  std::vector<std::size_t> chosen;
  for (std::size_t at = 0; at < names_.size(); ++at) {
    const std::string name = folded(names_[at]);
    auto found = layers_where(layers, [&](const Layer& layer) { return layer.number == name; });
    if (found.empty())
      found = layers_where(layers, [&](const Layer& layer) { return folded(layer.name) == name; });
    if (found.size() > 1) {
      throw InputError(fmt::format("{}: {}; several are called {}, so give {} a number", source, held,
                                   in_quotes(names_[at]), option_));
    }
    is_found_[at] = is_found_[at] || !found.empty();
    if (!found.empty() && std::ranges::count(chosen, found.front()) == 0) chosen.push_back(found.front());
  }
  if (!chosen.empty()) return chosen;
  if (layers.size() == 1) return {0};
  chosen = layers_where(layers, [](const Layer& layer) { return layer.fits; });
  if (chosen.size() != 1) {
    throw InputError(fmt::format("{}: {}{}; choose with {}", source, held,
                                 names_.empty() ? "" : ", but not " + listed_in_quotes(names_), option_));
  }
  notes.push_back(fmt::format("{} {}. {} was read; {} picks another.", source, held,
                              title_of(layers[chosen.front()]), option_));
  return chosen;
}

void LayerChoice::require_all_found() const {
  for (std::size_t at = 0; at < names_.size(); ++at) {
    if (is_found_[at]) continue;
    throw InputError(
        fmt::format("{} {} names nothing{}", option_, in_quotes(names_[at]),
                    seen_.empty() ? ", since the format has no such parts; leave it out" : seen_));
  }
}

std::size_t choose_layer(const std::vector<Layer>& layers, const std::string& option, const std::string& name,
                         const std::string& source, const char* noun, std::vector<std::string>& notes) {
  LayerChoice choice(option, name.empty() ? std::vector<std::string>() : std::vector{name});
  const std::size_t chosen = choice.among(layers, source, noun, notes).front();
  choice.require_all_found();
  return chosen;
}

}  // namespace compclust
