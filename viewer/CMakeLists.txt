find_package(Threads REQUIRED)
add_library(knotwork_viewer_system STATIC EXCLUDE_FROM_ALL system/${system_name}.c)
knotwork_configure(knotwork_viewer_system)
target_link_libraries(knotwork_viewer_system PUBLIC knotwork::cpu PRIVATE Threads::Threads)

add_subdirectory(editor)

if(NOT KNOTWORK_VIEWER)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(KNOTWORK_WINDOW REQUIRED IMPORTED_TARGET sdl2>=2.0.22)
pkg_check_modules(KNOTWORK_IMGUI REQUIRED IMPORTED_TARGET imgui>=1.86)
find_package(GLEW REQUIRED)
enable_language(CXX)

# A module that only `view` loads: linked into the command, SDL2 and the C++ library would add about
# 10 ms to the start of every subcommand.
add_library(knotwork_viewer MODULE
  panels/banner.cpp
  panels/events.cpp
  panels/file_dialog.cpp
  panels/fonts.cpp
  panels/help.cpp
  panels/marks.cpp
  panels/panels.cpp
  panels/status_bar.cpp
  panels/tool_cards.cpp
  panels/top_bar.cpp
  panels/tree.cpp
  panels/widgets.cpp
  window/actions.c
  window/backend_cpu.c
  window/backend_gl.c
  window/compositor.c
  window/display.c
  window/files.c
  window/frame.c
  window/input.c
  window/loader.c
  window/loop.c
  window/paint_cpu.c
  window/paint_gl.c
)
knotwork_configure(knotwork_viewer)
# SDL.h would include all of x86's intrinsics, which take longer to parse than the rest of a file.
target_compile_definitions(knotwork_viewer PRIVATE GLEW_NO_GLU SDL_DISABLE_IMMINTRIN_H)
target_link_libraries(knotwork_viewer PRIVATE knotwork_editor knotwork::gpu knotwork::io
                      PkgConfig::KNOTWORK_WINDOW PkgConfig::KNOTWORK_IMGUI GLEW::GLEW
                      ${context_libraries})
# The panels take no time to speak of, so more optimising would only slow the build.
target_compile_options(knotwork_viewer PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O1>)
if(NOT APPLE AND NOT WIN32) # Debian's Dear ImGui is a static library, with all its names visible
  target_link_options(knotwork_viewer PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
endif()
pkg_check_modules(KNOTWORK_XLIB QUIET IMPORTED_TARGET x11)
if(KNOTWORK_XLIB_FOUND)
  target_compile_definitions(knotwork_viewer PRIVATE HAVE_XLIB)
  target_link_libraries(knotwork_viewer PRIVATE PkgConfig::KNOTWORK_XLIB)
endif()
set_target_properties(knotwork_viewer PROPERTIES PREFIX "" OUTPUT_NAME knotwork-viewer
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_VISIBILITY_PRESET hidden)

include(${PROJECT_SOURCE_DIR}/cmake/Shaders.cmake)
knotwork_embed_shaders(knotwork_viewer panel.vert panel.frag)
if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(check-viewer-shaders glslangValidator -l --quiet panel.vert panel.frag
                    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/shaders)
  add_dependencies(check-shaders check-viewer-shaders)
endif()

set_property(SOURCE ${PROJECT_SOURCE_DIR}/cli/commands/view.c TARGET_DIRECTORY knotwork_cli
             PROPERTY COMPILE_DEFINITIONS VIEWER_FOLDER="${module_folder}"
             VIEWER_MODULE="knotwork-viewer${CMAKE_SHARED_MODULE_SUFFIX}")
add_dependencies(knotwork knotwork_viewer)
