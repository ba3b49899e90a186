find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(KNOTWORK_JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(KNOTWORK_LIBDEFLATE REQUIRED IMPORTED_TARGET libdeflate)
find_path(KNOTWORK_STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)

knotwork_library(io
  archive.c
  color.c
  csv/write.c
  dxf/arcs.c
  dxf/batches.c
  dxf/catalog.c
  dxf/clips.c
  dxf/drawing.c
  dxf/entities.c
  dxf/expand.c
  dxf/figures/arrowheads.c
  dxf/figures/bands.c
  dxf/figures/dimension_style.c
  dxf/figures/dimension_text.c
  dxf/figures/dimensions.c
  dxf/figures/figures.c
  dxf/figures/fills.c
  dxf/figures/hatches.c
  dxf/figures/leaders.c
  dxf/figures/marks.c
  dxf/figures/mlines.c
  dxf/figures/multileaders.c
  dxf/figures/tolerances.c
  dxf/groups.c
  dxf/hatch.c
  dxf/inserts.c
  dxf/items.c
  dxf/limits.c
  dxf/line_types.c
  dxf/meshes.c
  dxf/names.c
  dxf/omissions.c
  dxf/order.c
  dxf/place.c
  dxf/polylines.c
  dxf/properties.c
  dxf/read.c
  dxf/record.c
  dxf/sheets.c
  dxf/spaces.c
  dxf/splines.c
  dxf/tables.c
  dxf/text/codes.c
  dxf/text/entities.c
  dxf/text/lettering.c
  dxf/text/pieces.c
  dxf/text/typeset.c
  dxf/transform.c
  dxf/viewports.c
  dxf/write.c
  dxf/write_sections.c
  dxf/write_splines.c
  eps/write.c
  file.c
  font/fonts.c
  font/glyphs.c
  font/shape.c
  font/substitutes.c
  formats.c
  image/compress.c
  image/deflate_blocks.c
  image/load.c
  image/save.c
  json/control_points.c
  json/dialect.c
  json/display.c
  json/foreign.c
  json/geomdl.c
  json/geomdl_surface.c
  json/printer.c
  json/read.c
  json/read_curve.c
  json/read_fill.c
  json/read_parts.c
  json/read_surface.c
  json/read_view.c
  json/scan.c
  json/solid_labels.c
  json/tinyspline.c
  json/values.c
  json/write.c
  json/write_splines.c
  layers.c
  load.c
  gltf/geometry.c
  gltf/nodes.c
  gltf/write.c
  mesh/mesh.c
  mesh/obj.c
  mesh/stl.c
  obj/bases.c
  obj/elements.c
  obj/loops.c
  obj/read.c
  obj/state.c
  obj/statements.c
  obj/write.c
  obj/write_surface.c
  occt/framing.c
  occt/import.c
  occt/links.c
  page/hatch.c
  page/marks.c
  page/outline.c
  page/page.c
  page/size.c
  page/stroke.c
  page/surfaces.c
  page/symbols.c
  page/text.c
  page/trace.c
  patches/read.c
  pdf/content.c
  pdf/file.c
  pdf/write.c
  points/airfoil.c
  points/curves.c
  points/fields.c
  points/layout.c
  points/load.c
  points/rows.c
  points/summary.c
  save.c
  svg/write.c
  system/${system_name}.c
  system/${system_name}_decode.c
  system/read_all.c
  text/buffer.c
  text/decode.c
  text/number.c
  texture.c
  trim_loop.c
  units.c
  warn.c
  writers.c
)
target_link_libraries(knotwork_io PUBLIC knotwork::cpu
PRIVATE PkgConfig::KNOTWORK_JANSSON PkgConfig::KNOTWORK_LIBDEFLATE
          Threads::Threads ${CMAKE_DL_LIBS})
if(NOT WIN32)
  find_package(Iconv REQUIRED)
  target_link_libraries(knotwork_io PRIVATE Iconv::Iconv)
endif()
target_include_directories(knotwork_io SYSTEM PRIVATE ${KNOTWORK_STB_INCLUDE_DIR})

# _GNU_SOURCE is for O_TMPFILE and dladdr.
set_property(SOURCE system/${system_name}.c PROPERTY COMPILE_DEFINITIONS _GNU_SOURCE
             MODULE_FOLDER="${module_folder}" FULL_MODULE_FOLDER="${full_module_folder}")
# stb declares functions that it does not define once parts of it are switched off.
set_source_files_properties(image/load.c
                            PROPERTIES COMPILE_OPTIONS -Wno-unused-function)

set_property(SOURCE occt/import.c PROPERTY COMPILE_DEFINITIONS
             OCCT_MODULE="knotwork-occt${CMAKE_SHARED_MODULE_SUFFIX}")
if(KNOTWORK_OCCT)
  add_subdirectory(occt)
endif()

set_property(SOURCE font/fonts.c PROPERTY COMPILE_DEFINITIONS
             FONT_MODULE="knotwork-font${CMAKE_SHARED_MODULE_SUFFIX}")
if(KNOTWORK_FONTS)
  add_subdirectory(font)
endif()
