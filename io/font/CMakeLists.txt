# The module that finds fonts, shapes text and gives outlines. Its libraries bring a dozen more, so
# they are loaded only for a file that has text.

pkg_check_modules(KNOTWORK_FONT QUIET IMPORTED_TARGET fontconfig freetype2 harfbuzz)
if(NOT KNOTWORK_FONT_FOUND)
  message(WARNING "The text of DXF drawings will not be drawn. Install fontconfig, FreeType and "
                  "HarfBuzz (libfontconfig-dev, libfreetype-dev, libharfbuzz-dev), or set "
                  "KNOTWORK_FONTS=OFF.")
  return()
endif()

add_library(knotwork_font MODULE module.c)
knotwork_configure(knotwork_font)
target_link_libraries(knotwork_font PRIVATE PkgConfig::KNOTWORK_FONT)
set_target_properties(knotwork_font PROPERTIES PREFIX "" OUTPUT_NAME knotwork-font
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(knotwork_font PRIVATE ${PROJECT_SOURCE_DIR}/include)
