#include <vector>

#include "compclust/error.hpp"
#include "option_group.hpp"
#include "shared_options.hpp"

namespace compclust::cli {

void add_layer_options(CLI::App& command, LayerOptions& options, bool reads_points) {
  const OptionGroup add(command, "Shapefile, GeoPackage, TIFF and FITS");
  if (reads_points) {
    add.list("--layer", "A,B,..", "Layers or FITS tables that hold the points",
             [&options](const std::string& names) { options.points = names; });
  }
  add.text("--window-layer", "NAME|N", "Layer of the window, or band or page of its mask", options.window);
  add.text("--density-band", "NAME|N", "Band or page of the density", options.density);
  add.numbers("--pixel-size", "D|DX,DY", "Size of a plain TIFF's pixels, in the unit of the points",
              [&options](const std::vector<double>& sides) {
                if (sides.empty() || sides.size() > 2 || sides.front() == 0 || sides.back() == 0)
                  throw InputError("--pixel-size takes one or two numbers other than 0, as in 0.108");
                options.pixel_size = {sides.front(), sides.back()};
              });
  add.numbers("--pixel-origin", "X,Y", "Outer corner of its first pixel, in pixels; default: 0,0",
              [&options](const std::vector<double>& corner) {
                if (corner.size() != 2) throw InputError("--pixel-origin takes two numbers, as in -0.5,-0.5");
                options.pixel_origin = {corner[0], corner[1]};
              });
}

}  // namespace compclust::cli
