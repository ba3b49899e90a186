# `cpack` makes one .deb of all that is installed. DebianDepends.cmake adds the libraries it needs.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_VERSION ${PROJECT_VERSION})
set(CPACK_PACKAGE_CONTACT "The knotwork authors" CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY ${PROJECT_DESCRIPTION})
set(CPACK_PACKAGE_DESCRIPTION "C libraries, a command and a viewer that evaluate, convert and draw
spline curves and surfaces, and check the GPU against de Boor's algorithm.")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/DebianDepends.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)

# cpack could write these, but would take the modules for libraries and warn of them.
if(BUILD_SHARED_LIBS)
  list(TRANSFORM components REPLACE .+
       "libknotwork_\\0 ${PROJECT_VERSION_MAJOR} knotwork (>= ${PROJECT_VERSION})\n"
       OUTPUT_VARIABLE shlibs)
  file(WRITE ${generated}/shlibs ${shlibs})
  file(WRITE ${generated}/triggers "activate-noawait ldconfig\n")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${generated}/shlibs ${generated}/triggers)
endif()

# What no linker can tell: drivers and fonts, and what a program links beside static libraries.
set(CPACK_KNOTWORK_DEPENDS "")
set(CPACK_KNOTWORK_RECOMMENDS "")
if(KNOTWORK_GPU)
  list(APPEND CPACK_KNOTWORK_DEPENDS libegl-mesa0 libgl1-mesa-dri)
endif()
if(TARGET knotwork_font)
  list(APPEND CPACK_KNOTWORK_DEPENDS fonts-liberation2 fonts-osifont)
endif()
if(KNOTWORK_VIEWER)
  list(APPEND CPACK_KNOTWORK_DEPENDS fonts-dejavu-core)
  list(APPEND CPACK_KNOTWORK_RECOMMENDS libgl1) # SDL2 loads it
endif()
if(KNOTWORK_GPU AND NOT BUILD_SHARED_LIBS)
  list(APPEND CPACK_KNOTWORK_RECOMMENDS libegl-dev libglew-dev libopengl-dev)
endif()
if(KNOTWORK_IO AND NOT BUILD_SHARED_LIBS)
  list(APPEND CPACK_KNOTWORK_RECOMMENDS libdeflate-dev libjansson-dev)
endif()

include(CPack)
