# Compiles the page's HTML, CSS and JavaScript into the report part as string literals.
function(compclust_quote_assets variable)
  set(literals "")
  foreach(name ${ARGN})
    set(path ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/assets/${name})
    file(READ ${path} text)
    string(APPEND literals "${separator}R\"asset(${text})asset\"")
    set(separator ",\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  set(${variable} "${literals}" PARENT_SCOPE)
endfunction()

compclust_quote_assets(page_template page.html)
compclust_quote_assets(page_style page.css)
compclust_quote_assets(page_scripts data.js svg.js plot.js posterior_figures.js type_figures.js chain_figures.js
                       check_figures.js set_figure.js scatter_figures.js map_scene.js map_layers.js map_legend.js
                       map_groups.js map.js main.js)
configure_file(${CMAKE_CURRENT_LIST_DIR}/assets.cpp.in page_assets.cpp @ONLY)
target_sources(compclust_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp)
