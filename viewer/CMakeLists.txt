find_package(Threads REQUIRED)
add_library(knotwork_viewer_system STATIC EXCLUDE_FROM_ALL system/posix.c)
knotwork_configure(knotwork_viewer_system)
target_link_libraries(knotwork_viewer_system PUBLIC knotwork::cpu PRIVATE Threads::Threads)

add_subdirectory(editor)

if(NOT KNOTWORK_VIEWER)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(KNOTWORK_WINDOW REQUIRED IMPORTED_TARGET sdl2>=2.0.22 SDL2_ttf>=2.0.18 fontconfig
                  opengl)
find_package(GLEW REQUIRED)

# A module that only `view` loads: linked into the command, SDL2 and the font libraries would add
# about 10 ms to the start of every subcommand.
add_library(knotwork_viewer MODULE
  window/actions.c
  window/compositor.c
  window/display.c
  window/font.c
  window/help.c
  window/input.c
  window/loader.c
  window/loop.c
  window/paint.c
  window/panels.c
)
knotwork_configure(knotwork_viewer)
# SDL.h would include all of x86's intrinsics, which take longer to parse than the rest of a file.
target_compile_definitions(knotwork_viewer PRIVATE GLEW_NO_GLU SDL_DISABLE_IMMINTRIN_H)
target_link_libraries(knotwork_viewer PRIVATE knotwork_editor knotwork::gpu knotwork::io
                      PkgConfig::KNOTWORK_WINDOW GLEW::GLEW)
pkg_check_modules(KNOTWORK_XLIB QUIET IMPORTED_TARGET x11)
if(KNOTWORK_XLIB_FOUND)
  target_compile_definitions(knotwork_viewer PRIVATE HAVE_XLIB)
  target_link_libraries(knotwork_viewer PRIVATE PkgConfig::KNOTWORK_XLIB)
endif()
set_target_properties(knotwork_viewer PROPERTIES PREFIX "" OUTPUT_NAME knotwork-viewer
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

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
