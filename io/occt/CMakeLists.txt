# The module that reads STEP and IGES. OpenCASCADE's own CMake package is not used: it asks for
# every toolkit's development files, and for those of TBB, Tcl and X11 as well.

if(KNOTWORK_OCCT_PREBUILT) # by another build of the same sources
  add_custom_target(knotwork_occt ${CMAKE_COMMAND} -E copy_if_different ${KNOTWORK_OCCT_PREBUILT}
                                  ${PROJECT_BINARY_DIR})
  return()
endif()

include(CheckLanguage)
check_language(CXX)
find_path(OCCT_INCLUDE_DIR STEPCAFControl_Reader.hxx PATH_SUFFIXES opencascade occt)
set(needs CMAKE_CXX_COMPILER OCCT_INCLUDE_DIR)
if(OCCT_INCLUDE_DIR)
  file(STRINGS ${OCCT_INCLUDE_DIR}/Standard_Version.hxx version REGEX "define OCC_VERSION_COMPLETE")
  string(REGEX MATCH "[0-9]+\\.[0-9]+" version "${version}")
  if(version VERSION_LESS 7.8)
    set(toolkits TKXDESTEP TKXDEIGES TKSTEP TKSTEPBase TKIGES)
  else()
    set(toolkits TKDESTEP TKDEIGES)
  endif()
  list(APPEND toolkits TKXSBase TKXCAF TKLCAF TKShHealing TKTopAlgo TKGeomAlgo TKBRep TKGeomBase
                       TKG3d TKG2d TKMath TKernel)
  # Only the headers' own prefix is searched, since another version may be installed too.
  string(REGEX REPLACE "/inc(lude)?(/opencascade|/occt)?/?$" "" prefix ${OCCT_INCLUDE_DIR})
  string(MAKE_C_IDENTIFIER "OCCT_${version}" name)
  foreach(toolkit ${toolkits})
    find_library(${name}_${toolkit} ${toolkit} PATHS ${prefix} NO_DEFAULT_PATH
                 PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE} lib64 lib win64/gcc/lib)
    list(APPEND needs ${name}_${toolkit})
    list(APPEND libraries ${${name}_${toolkit}})
  endforeach()
endif()
foreach(need ${needs})
  if(NOT ${need})
    message(WARNING "STEP and IGES will not be read, as ${need} was not found. Install a C++ "
                    "compiler and OpenCASCADE 7.6 or later (libocct-data-exchange-dev), or set "
                    "KNOTWORK_OCCT=OFF.")
    return()
  endif()
endforeach()

enable_language(CXX)
add_library(knotwork_occt MODULE assembly.cpp face.cpp geometry.cpp iges.cpp module.cpp names.cpp
            nesting.cpp ${system_name}.cpp products.cpp report.cpp shapes.cpp step.cpp step_losses.cpp
            step_styles.cpp wires.cpp)
knotwork_configure(knotwork_occt)
target_include_directories(knotwork_occt PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_include_directories(knotwork_occt SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_compile_definitions(knotwork_occt PRIVATE OCC_CONVERT_SIGNALS OCCT_NO_DEPRECATED)
# The time goes in OpenCASCADE itself, so more optimising would only slow the build.
target_compile_options(knotwork_occt PRIVATE -O1)
target_link_libraries(knotwork_occt PRIVATE ${libraries} Threads::Threads)
set_target_properties(knotwork_occt PROPERTIES PREFIX "" OUTPUT_NAME knotwork-occt
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_VISIBILITY_PRESET hidden)
