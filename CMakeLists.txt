cmake_minimum_required(VERSION 3.21)
# No VERSION here: a parent project that has none would take ours for its own.
project(knotwork LANGUAGES C)

file(STRINGS include/knotwork/core.h version_lines REGEX "^#define KW_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . PROJECT_VERSION)
list(GET version_parts 0 PROJECT_VERSION_MAJOR)
set(PROJECT_DESCRIPTION "B-splines and NURBS on OpenGL tessellation shaders, to a bound in pixels")

include(CMakeDependentOption)
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_SHARED_LIBS "Build shared libraries instead of static ones" OFF)
endif()
option(KNOTWORK_IO "Build knotwork::io, which reads and writes files" ON)
option(KNOTWORK_GPU "Build knotwork::gpu, which draws with OpenGL" ON)
cmake_dependent_option(KNOTWORK_OCCT "Build the reader of STEP and IGES, if OpenCASCADE is found"
                       ${PROJECT_IS_TOP_LEVEL} KNOTWORK_IO OFF)
cmake_dependent_option(KNOTWORK_FONTS "Build the module that draws text, if its libraries are found"
                       ${PROJECT_IS_TOP_LEVEL} KNOTWORK_IO OFF)
cmake_dependent_option(KNOTWORK_COMMAND "Build the knotwork command"
                       ${PROJECT_IS_TOP_LEVEL} "KNOTWORK_IO;KNOTWORK_GPU" OFF)
cmake_dependent_option(KNOTWORK_VIEWER "Build the viewer, which needs SDL2"
                       ${PROJECT_IS_TOP_LEVEL} KNOTWORK_COMMAND OFF)
# The tests call internal functions, which shared libraries hide.
cmake_dependent_option(KNOTWORK_TESTS "Build the tests"
                       ${PROJECT_IS_TOP_LEVEL} "NOT BUILD_SHARED_LIBS" OFF)
cmake_dependent_option(KNOTWORK_BENCH "Build the benchmark, which needs the peers"
                       OFF KNOTWORK_COMMAND OFF)
cmake_dependent_option(KNOTWORK_FUZZ "Build the libFuzzer targets, which need clang"
                       OFF "KNOTWORK_IO;NOT BUILD_SHARED_LIBS" OFF)
option(KNOTWORK_INSTALL "Add the rules for installing" ${PROJECT_IS_TOP_LEVEL})
option(KNOTWORK_STRICT "Treat the compiler's warnings as errors" OFF)
set(KNOTWORK_CONTEXT auto CACHE STRING
    "What makes an offscreen OpenGL context: auto, egl, wgl, cgl, sdl or none")
set(KNOTWORK_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(cmake/Targets.cmake)

add_subdirectory(cpu)
if(KNOTWORK_GPU)
  include(cmake/Context.cmake)
  add_subdirectory(gpu)
endif()
if(KNOTWORK_IO)
  add_subdirectory(io)
endif()
if(KNOTWORK_COMMAND)
  add_subdirectory(cli)
  add_subdirectory(viewer)
endif()

if(KNOTWORK_BENCH)
  add_subdirectory(bench)
endif()

if(KNOTWORK_FUZZ)
  add_subdirectory(fuzz)
elseif(KNOTWORK_TESTS AND KNOTWORK_IO) # not built, but clang-tidy learns each file's flags
  add_subdirectory(fuzz EXCLUDE_FROM_ALL)
endif()

if(KNOTWORK_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()

if(KNOTWORK_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()
