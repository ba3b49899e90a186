# The settings that all of knotwork's own targets share.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# GNUInstallDirs writes to the cache, which a parent project shares.
if(KNOTWORK_INSTALL OR DEFINED CMAKE_INSTALL_LIBDIR)
  include(GNUInstallDirs)
else()
  set(CMAKE_INSTALL_FULL_BINDIR ${CMAKE_INSTALL_PREFIX}/bin)
  set(CMAKE_INSTALL_FULL_LIBDIR ${CMAKE_INSTALL_PREFIX}/lib)
endif()
# Installed modules are looked for by a path from the command, so that a prefix can be moved.
set(full_module_folder ${CMAKE_INSTALL_FULL_LIBDIR}/knotwork)
cmake_path(RELATIVE_PATH full_module_folder BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
           OUTPUT_VARIABLE module_folder)

if(KNOTWORK_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "KNOTWORK_FUZZ needs clang: use scripts/fuzz, or -DCMAKE_C_COMPILER=clang")
  endif()
  set(KNOTWORK_SANITIZE address,undefined,fuzzer-no-link)
endif()
if(KNOTWORK_SANITIZE)
  add_compile_options(-fsanitize=${KNOTWORK_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${KNOTWORK_SANITIZE})
endif()

# Each library's calls to the operating system are in system/${system_name}.c.
if(WIN32)
  set(system_name windows)
else()
  set(system_name posix)
endif()
if(MSVC)
  message(FATAL_ERROR "knotwork uses GCC's vector extensions: on Windows, build it with mingw-w64")
endif()

# Internal headers are named from the project's root, as in "cpu/base/error.h".
function(knotwork_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # On macOS, asking for POSIX would hide the system's other names.
  target_compile_definitions(${target} PRIVATE $<$<NOT:$<PLATFORM_ID:Darwin>>:_XOPEN_SOURCE=700>)
  get_target_property(type ${target} TYPE)
  if(WIN32 AND type STREQUAL MODULE_LIBRARY)
    target_compile_definitions(${target} PRIVATE KW_BUILDING_DLL)
  endif()
  target_compile_options(${target} PRIVATE -fno-math-errno)
  # clang fuses a product and a sum by default. gcc does so only with the GNU extensions.
  target_compile_options(${target} PRIVATE
                         $<$<COMPILE_LANG_AND_ID:C,Clang,AppleClang>:-ffp-contract=off>)
  if(KNOTWORK_STRICT)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -Werror)
    # mingw-w64 checks formats against Microsoft's printf, though it links a standard one, and its
    # isfinite has a branch for floats.
    if(MINGW)
      target_compile_options(${target} PRIVATE -Wno-format -Wno-float-conversion)
    endif()
  endif()
endfunction()

# Makes knotwork::NAME. The sources are compiled once, into the static knotwork_NAME, which is the
# target to give settings to. A shared library is linked from the same objects.
function(knotwork_library name)
  set(static knotwork_${name})
  add_library(${static} STATIC ${ARGN})
  knotwork_configure(${static})
  set(headers $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_include_directories(${static} PUBLIC ${headers})

  set(public ${static})
  if(BUILD_SHARED_LIBS)
    set(public ${static}_shared)
    add_library(${public} SHARED $<TARGET_OBJECTS:${static}>)
    target_include_directories(${public} INTERFACE ${headers})
    set_target_properties(${public} PROPERTIES OUTPUT_NAME ${static} LINKER_LANGUAGE C
                          VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    target_link_libraries(${public} PRIVATE ${static}) # for what it links to
    target_compile_definitions(${static} PRIVATE $<$<PLATFORM_ID:Windows>:KW_BUILDING_DLL>)
    if(name STREQUAL cpu)
      target_link_libraries(${public} PUBLIC m)
    elseif(WIN32)
      # A DLL cannot take some functions of an object file from another DLL, so it has them all.
      target_sources(${public} PRIVATE $<TARGET_OBJECTS:knotwork_cpu>)
      target_link_libraries(${public} PUBLIC knotwork::cpu)
    else()
      # The internal functions of cpu/ are not exported, so each library takes a hidden copy.
      target_link_libraries(${public} PUBLIC knotwork::cpu PRIVATE knotwork_cpu)
    endif()
    if(WIN32) # Windows looks for a DLL beside the program
      set_target_properties(${public} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
      target_link_options(${public} PRIVATE -static-libgcc)
    elseif(NOT APPLE)
      target_link_options(${public} PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed
                          LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
    endif()
  endif()
  set_target_properties(${public} PROPERTIES EXPORT_NAME ${name})
  add_library(knotwork::${name} ALIAS ${public})
endfunction()
