# What `cmake --install` copies. Every path in it is relative, so that the prefix can be moved.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/knotwork)
set(generated ${PROJECT_BINARY_DIR}/package)

# Lets TARGET, installed in FOLDER, find the shared libraries, unless the builder has chosen a path.
function(knotwork_find_libraries_from folder target)
  if(BUILD_SHARED_LIBS AND NOT DEFINED CMAKE_INSTALL_RPATH)
    file(RELATIVE_PATH path ${folder} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH
                          "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${path}")
  endif()
endfunction()

# Installs NAME.pc. The STATIC_ arguments are what only a static library leaves its user to link.
function(knotwork_pkg_config name)
  cmake_parse_arguments(PARSE_ARGV 1 pc "" "REQUIRES;LIBS;STATIC_REQUIRES;STATIC_LIBS" "")
  if(NOT BUILD_SHARED_LIBS)
    string(APPEND pc_REQUIRES " ${pc_STATIC_REQUIRES}")
    string(APPEND pc_LIBS " ${pc_STATIC_LIBS}")
  endif()
  file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/knotwork.pc.in ${generated}/${name}.pc @ONLY)
  install(FILES ${generated}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set(components "")
foreach(name cpu io gpu)
  if(TARGET knotwork::${name})
    list(APPEND components ${name})
    get_target_property(library knotwork::${name} ALIASED_TARGET)
    knotwork_find_libraries_from(${CMAKE_INSTALL_FULL_LIBDIR} ${library})
    install(TARGETS ${library} EXPORT knotwork-${name}
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(EXPORT knotwork-${name} NAMESPACE knotwork:: DESTINATION ${package_folder}
            FILE knotwork-${name}-targets.cmake)
  endif()
endforeach()
install(DIRECTORY include/knotwork TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/knotwork RENAME copyright)

if(TARGET knotwork_viewer) # Dear ImGui is linked statically, and its licence asks for its notice
  find_file(KNOTWORK_IMGUI_LICENSE NAMES doc/libimgui-dev/copyright licenses/imgui/LICENSE.txt
            PATHS ${KNOTWORK_IMGUI_PREFIX}/share NO_DEFAULT_PATH)
  if(KNOTWORK_IMGUI_LICENSE)
    install(FILES ${KNOTWORK_IMGUI_LICENSE} DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/knotwork
            RENAME copyright.imgui)
  else()
    message(WARNING "Dear ImGui's licence was not found. Before you pass the viewer on, set "
                    "KNOTWORK_IMGUI_LICENSE to that file.")
  endif()
endif()

set(installed_modules ${CMAKE_INSTALL_LIBDIR}/knotwork)
configure_package_config_file(cmake/knotwork-config.cmake.in ${generated}/knotwork-config.cmake
                              INSTALL_DESTINATION ${package_folder} PATH_VARS installed_modules
                              NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${generated}/knotwork-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${generated}/knotwork-config.cmake ${generated}/knotwork-config-version.cmake
        DESTINATION ${package_folder})

set(needs_cpu "knotwork-cpu = ${PROJECT_VERSION}")
knotwork_pkg_config(knotwork-cpu LIBS "-lknotwork_cpu -lm" STATIC_LIBS -pthread)
if(KNOTWORK_IO)
  list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE dl)
  knotwork_pkg_config(knotwork-io REQUIRES ${needs_cpu} LIBS -lknotwork_io
                      STATIC_REQUIRES "jansson libdeflate" STATIC_LIBS "${dl} ${Iconv_LIBRARY}")
endif()
if(KNOTWORK_GPU)
  list(JOIN context_packages " " context_requires)
  knotwork_pkg_config(knotwork-gpu REQUIRES ${needs_cpu} LIBS -lknotwork_gpu
STATIC_REQUIRES "${context_requires}" STATIC_LIBS "${context_flags}")
endif()
list(TRANSFORM components PREPEND knotwork- OUTPUT_VARIABLE everything)
list(REVERSE everything)
list(JOIN everything " " everything)
knotwork_pkg_config(knotwork REQUIRES ${everything})

foreach(module knotwork_font knotwork_occt knotwork_viewer)
  if(TARGET ${module})
    knotwork_find_libraries_from(${full_module_folder} ${module})
    install(TARGETS ${module} DESTINATION ${installed_modules})
  endif()
endforeach()

if(KNOTWORK_COMMAND)
  knotwork_find_libraries_from(${CMAKE_INSTALL_FULL_BINDIR} knotwork)
  install(TARGETS knotwork)
endif()
if(KNOTWORK_COMMAND AND UNIX AND NOT APPLE) # for file managers
  install(FILES cli/desktop/knotwork.thumbnailer DESTINATION ${CMAKE_INSTALL_DATADIR}/thumbnailers)
  install(FILES cli/desktop/knotwork.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  if(TARGET knotwork_viewer)
    install(FILES cli/desktop/knotwork.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
    install(FILES cli/desktop/knotwork.svg
            DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  endif()
endif()
if(TARGET knotwork_manual)
  set(manual ${PROJECT_BINARY_DIR}/cli/manual)
  install(FILES ${manual}/knotwork.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${manual}/knotwork.bash RENAME knotwork
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES ${manual}/knotwork.zsh RENAME _knotwork
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
endif()
