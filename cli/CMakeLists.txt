find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(KNOTWORK_JANSSON REQUIRED IMPORTED_TARGET jansson)

# All but main, so that tests can read the tables and print reports that no sound driver gives.
add_library(knotwork_cli STATIC
  arguments/hints.c
  arguments/lists.c
  arguments/parse.c
  arguments/suggest.c
  arguments/values.c
  changes/changes.c
  changes/curves.c
  changes/drawing.c
  changes/flags.c
  changes/surfaces.c
  changes/transforms.c
  commands.c
  commands/basis.c
  commands/convert.c
  commands/eval.c
  commands/fit.c
  commands/help.c
  commands/info.c
  commands/make.c
  commands/render.c
  commands/validate.c
  commands/view.c
  drawing/device.c
  drawing/flags.c
  drawing/job.c
  drawing/tested.c
  files.c
  input.c
  messages.c
  modules.c
  plot/axes.c
  plot/canvas.c
  plot/plot.c
  reports/csv.c
  reports/curve_summary.c
  reports/eval_curves.c
  reports/eval_surfaces.c
  reports/json.c
  reports/layer_summary.c
  reports/sheet_summary.c
  reports/solid_summary.c
  reports/surface_summary.c
  reports/tree_summary.c
  reports/trials.c
  reports/validation.c
  system/${system_name}.c
  system/heap.c
  tree/filter.c
  tree/names.c
  tree/spline_list.c
  tree/tree.c
  tree/usage.c
)
knotwork_configure(knotwork_cli)
target_link_libraries(knotwork_cli PUBLIC knotwork::gpu knotwork::io knotwork::cpu
                      PkgConfig::KNOTWORK_JANSSON PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

add_executable(knotwork main.c)
if(WIN32)
  target_sources(knotwork PRIVATE system/windows.rc)
endif()
knotwork_configure(knotwork)
target_link_libraries(knotwork PRIVATE knotwork_cli)
set_target_properties(knotwork PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
foreach(module knotwork_font knotwork_occt)
  if(TARGET ${module})
    add_dependencies(knotwork ${module})
  endif()
endforeach()

if(KNOTWORK_INSTALL AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  add_subdirectory(manual)
endif()
