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
set(toolkits TKXDESTEP TKXDEIGES TKSTEP TKSTEPBase TKIGES TKXSBase TKXCAF TKLCAF TKShHealing
             TKTopAlgo TKGeomAlgo TKBRep TKGeomBase TKG3d TKG2d TKMath TKernel)
set(needs CMAKE_CXX_COMPILER OCCT_INCLUDE_DIR)
foreach(toolkit ${toolkits})
  find_library(OCCT_${toolkit} ${toolkit})
  list(APPEND needs OCCT_${toolkit})
  list(APPEND libraries ${OCCT_${toolkit}})
endforeach()
foreach(need ${needs})
  if(NOT ${need})
    message(WARNING "STEP and IGES will not be read, as ${need} was not found. Install a C++ "
                    "compiler and OpenCASCADE 7.6 (libocct-data-exchange-dev), or set "
                    "KNOTWORK_OCCT=OFF.")
    return()
  endif()
endforeach()

enable_language(CXX)
add_library(knotwork_occt MODULE assembly.cpp face.cpp geometry.cpp iges.cpp module.cpp names.cpp
            nesting.cpp posix.cpp products.cpp report.cpp shapes.cpp step.cpp step_losses.cpp
            step_styles.cpp wires.cpp)
knotwork_configure(knotwork_occt)
target_include_directories(knotwork_occt PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_include_directories(knotwork_occt SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_compile_definitions(knotwork_occt PRIVATE OCC_CONVERT_SIGNALS)
# The time goes in OpenCASCADE itself, so more optimising would only slow the build.
target_compile_options(knotwork_occt PRIVATE -O1)
target_link_libraries(knotwork_occt PRIVATE ${libraries} Threads::Threads)
set_target_properties(knotwork_occt PROPERTIES PREFIX "" OUTPUT_NAME knotwork-occt
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_VISIBILITY_PRESET hidden)
