find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(test_support STATIC support/fills.c support/look.c support/support.c support/surfaces.c)
knotwork_configure(test_support)
target_link_libraries(test_support PUBLIC knotwork::cpu PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC PROJECT_ROOT="${PROJECT_SOURCE_DIR}")

# Builds NAME.c of the calling folder as the program FOLDER_NAME, linked to the further arguments.
function(knotwork_test_program name)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  set(program ${folder}_${name})
  add_executable(${program} ${name}.c)
  knotwork_configure(${program})
  target_link_libraries(${program} PRIVATE ${ARGN} test_support)
  set(program ${program} PARENT_SCOPE)
endfunction()

function(knotwork_test name)
  knotwork_test_program(${name} ${ARGN})
  add_test(NAME ${program} COMMAND ${program})
endfunction()

# Runs a test again on a second driver: zink, over Mesa's software Vulkan.
function(knotwork_test_on_zink program)
  add_test(NAME ${program}_zink COMMAND ${program})
  set(leaks suppressions=${PROJECT_SOURCE_DIR}/tests/gpu/zink.supp:print_suppressions=0)
  set_property(TEST ${program}_zink PROPERTY ENVIRONMENT
               LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=zink NODEVICE_SELECT=1 LSAN_OPTIONS=${leaks})
endfunction()

add_subdirectory(cpu)
if(NOT KNOTWORK_COMMAND OR WIN32 OR NOT context_kind STREQUAL egl)
  message(STATUS "Only cpu/ is tested: the other tests need the command, POSIX and EGL")
  return()
endif()
add_subdirectory(gpu)
add_subdirectory(io)
add_subdirectory(cli)
add_subdirectory(viewer)
add_subdirectory(failure)

# scripts/check-package builds embed/ on its own. This tells clang-tidy the file's flags.
add_library(embed_host OBJECT EXCLUDE_FROM_ALL embed/host.c)
knotwork_configure(embed_host)
target_compile_definitions(embed_host PRIVATE WITH_IO_AND_GPU)
target_link_libraries(embed_host PRIVATE knotwork::cpu)
