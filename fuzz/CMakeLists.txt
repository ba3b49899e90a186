# The libFuzzer targets. scripts/fuzz builds and runs them.

add_library(fuzz_harness OBJECT harness.c)
knotwork_configure(fuzz_harness)
target_link_libraries(fuzz_harness PUBLIC knotwork::io)
target_compile_definitions(fuzz_harness PUBLIC SEED_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/seeds")

foreach(name dxf json mtext obj patches points text)
  add_executable(fuzz_${name} ${name}.c)
  knotwork_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_harness)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer
                      LINKER:--wrap=kwi_texture_load,--wrap=kwi_cad_import)
  list(APPEND fuzzers fuzz_${name})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzzers})
if(TARGET knotwork_font)
  add_dependencies(fuzzers knotwork_font)
endif()
