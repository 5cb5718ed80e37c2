#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace compclust {

/// One of the parts of a file: a layer, a FITS table, a band or a page.
struct Layer {
  std::string number;  ///< As the format's own tools count; empty where they do not.
  std::string name;
  std::string content;  ///< As in "120 points".
  bool fits = true;     ///< It holds what is wanted.
};

/// The layers that an option names. Of several files, each gives those that it has.
class LayerChoice {
 public:
  /// `option` is for messages. `names` may be empty.
  LayerChoice(std::string option, std::vector<std::string> names);

  /// The named layers, else the only one that fits, with a note if there are others. Throws InputError, which
  /// lists them, if that leaves a choice.
  [[nodiscard]] std::vector<std::size_t> among(const std::vector<Layer>& layers, const std::string& source,
                                               const char* noun, std::vector<std::string>& notes);

  /// Throws InputError if a name was found in no file.
  void require_all_found() const;

 private:
  std::string option_;
  std::vector<std::string> names_;
  std::vector<bool> is_found_;
  std::string seen_;
};

/// For an option that names one layer, or none if `name` is empty.
[[nodiscard]] std::size_t choose_layer(const std::vector<Layer>& layers, const std::string& option,
                                       const std::string& name, const std::string& source, const char* noun,
                                       std::vector<std::string>& notes);

/// "\"oaks\"", or "2 \"SOURCES\"".
[[nodiscard]] std::string title_of(const Layer& layer);

}  // namespace compclust
