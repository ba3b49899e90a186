add_library(test_shim MODULE shim.c)
knotwork_configure(test_shim)
target_compile_definitions(test_shim PRIVATE _GNU_SOURCE)
target_link_libraries(test_shim PRIVATE ${CMAKE_DL_LIBS})

knotwork_test(command test_shell)
target_compile_definitions(failure_command PRIVATE SHIM="$<TARGET_FILE:test_shim>")
add_dependencies(failure_command test_shim)

add_library(test_sweep OBJECT samples.c sweep.c)
knotwork_configure(test_sweep)
target_link_libraries(test_sweep PUBLIC test_support)
target_link_options(test_sweep INTERFACE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)

knotwork_test(cpu test_sweep)
knotwork_test(raster test_sweep)

pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
knotwork_test(io test_sweep knotwork::io PkgConfig::JANSSON
              -Wl,--wrap=libdeflate_alloc_compressor)

if(TARGET knotwork_font)
  add_dependencies(failure_io knotwork_font)
  set_property(TEST failure_io PROPERTY ENVIRONMENT KNOTWORK_MODULE_PATH=${PROJECT_BINARY_DIR})
endif()

find_package(GLEW REQUIRED)
knotwork_test(gpu test_sweep test_gpu GLEW::GLEW -Wl,--wrap=glGetError,--wrap=glTexImage2D)
