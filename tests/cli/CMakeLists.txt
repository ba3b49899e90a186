add_library(test_shell STATIC shell.c)
knotwork_configure(test_shell)
target_link_libraries(test_shell PUBLIC knotwork_cli test_support)
target_compile_definitions(test_shell PRIVATE COMMAND_FOLDER="$<TARGET_FILE_DIR:knotwork>")
target_compile_definitions(test_shell PUBLIC READS_STEP=$<TARGET_EXISTS:knotwork_occt>)
add_dependencies(test_shell knotwork)

foreach(name arguments convert drawings eval fit info input limits objects pages render validate)
  knotwork_test(${name} test_shell)
endforeach()

set_property(TEST cli_arguments cli_limits PROPERTY ENVIRONMENT
             LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/io/occt.supp:print_suppressions=0)
knotwork_test_on_zink(cli_validate)

add_test(NAME cli_docs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs.sh $<TARGET_FILE:knotwork>)
pkg_check_modules(LIBDEFLATE REQUIRED IMPORTED_TARGET libdeflate)
target_link_libraries(cli_limits PRIVATE PkgConfig::LIBDEFLATE)
