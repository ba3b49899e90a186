# A part of knotwork's build, or a project of its own against an installed knotwork:
#   cmake -S examples -B build-examples && cmake --build build-examples
#   ctest --test-dir build-examples
cmake_minimum_required(VERSION 3.21)
if(NOT TARGET knotwork::cpu)
  project(knotwork_examples LANGUAGES C)
  find_package(knotwork 1 REQUIRED)
  enable_testing()
endif()

function(example name)
  add_executable(example_${name} ${name}.c)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(example_${name} PRIVATE ${ARGN})
  if(KNOTWORK_STRICT)
    knotwork_configure(example_${name})
    target_compile_definitions(example_${name} PRIVATE SDL_DISABLE_IMMINTRIN_H) # slow to parse
  endif()
endfunction()

function(check name expected)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "" "PNG" "UNDER;WITH")
  set(run ${ARG_UNDER} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:example_${name}> ${ARG_WITH})
  add_test(NAME example_${name}
           COMMAND ${CMAKE_COMMAND} "-DRUN=${run}" "-DEXPECTED=${expected}" -DPNG=${ARG_PNG}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
endfunction()

example(evaluate knotwork::cpu)
check(evaluate "0.5: 0.707107 0.707107 .* length: 1.570796327")
example(no_gpu knotwork::cpu)
check(no_gpu "^20% covered 79% covered") # pi / 16 and pi / 4

if(NOT TARGET knotwork::gpu)
  return()
endif()

if(TARGET knotwork::io)
  set(vault ${CMAKE_CURRENT_SOURCE_DIR}/vault.json)
  example(file_to_png knotwork::gpu knotwork::io)
  # PNG's signature, and then 1280 by 960.
  check(file_to_png "^89504e47.*00000500000003c0$" WITH ${vault} vault.png PNG vault.png)
  example(validate knotwork::gpu knotwork::io)
  check(validate "^[1-9][0-9]+ vertices.* 0 pixels differ passed" WITH ${vault})
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(EXAMPLE_WINDOW IMPORTED_TARGET sdl2 opengl)
if(EXAMPLE_WINDOW_FOUND)
  set(display xvfb-run --auto-servernum)
  example(host_loop knotwork::gpu PkgConfig::EXAMPLE_WINDOW)
  check(host_loop "ball 0 shows ball 1 is hidden" UNDER ${display} WITH 3)
  example(host_objects knotwork::gpu PkgConfig::EXAMPLE_WINDOW)
  # In ten frames each ball moves by more than its radius.
  check(host_objects "1 shows ball 2 is highlighted ball 3 shows ball 4 is hidden ball 5 shows 0 bytes"
        UNDER ${display} WITH 10)
  example(trimmed_surface knotwork::gpu PkgConfig::EXAMPLE_WINDOW)
  # 0.8^2 (1 - pi / 16) is 51.43%.
  check(trimmed_surface "^51.[3-5]% covered" UNDER ${display})
  # Two of xvfb-run can choose the same display.
  set(windowed example_host_loop example_host_objects example_trimmed_surface)
  set_tests_properties(${windowed} PROPERTIES RESOURCE_LOCK xvfb)
  if(KNOTWORK_SANITIZE)
    set_property(TEST ${windowed} PROPERTY ENVIRONMENT
                 LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/viewer/window.supp)
  endif()
endif()
