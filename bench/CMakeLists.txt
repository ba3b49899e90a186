# The peers are linked here and nowhere else.
find_package(PkgConfig REQUIRED)
pkg_check_modules(BENCH_EGL REQUIRED IMPORTED_TARGET egl)
pkg_check_modules(BENCH_PEERS REQUIRED IMPORTED_TARGET cairo egl glu opengl)
enable_language(CXX)
find_path(OCCT_INCLUDE_DIR BRepMesh_IncrementalMesh.hxx PATH_SUFFIXES opencascade occt REQUIRED)
foreach(name sisl TKMesh TKSTEP TKIGES TKXSBase TKBO TKPrim TKTopAlgo TKBRep TKG3d TKMath TKernel)
  find_library(BENCH_${name} ${name} REQUIRED)
  list(APPEND peer_libraries ${BENCH_${name}})
endforeach()

add_executable(knotwork-empty-context empty_context.c)
knotwork_configure(knotwork-empty-context)
target_compile_definitions(knotwork-empty-context PRIVATE EGL_NO_X11)
target_link_libraries(knotwork-empty-context PRIVATE PkgConfig::BENCH_EGL)

add_executable(knotwork-bench
  backend_cpu.c
  backend_gpu.c
  main.c
  match.c
  ours.c
  parts.c
  peers/cairo.c
  peers/feedback.c
  peers/flattener.c
  peers/glu.c
  peers/mesh.c
  peers/occt.cpp
  peers/occt_batches.cpp
  peers/outlines.c
  pictures.c
  process.c
  race.c
  report.c
  scenes.c
  screws.cpp
  sheet.c
  stage.c
  workloads/commands.c
  workloads/drawing.c
  workloads/edits.c
  workloads/evaluate.c
  workloads/frames.c
  workloads/objects.c
  workloads/orbit.c
  workloads/part.c
  workloads/scale.c
  workloads/small_draw.c
)
knotwork_configure(knotwork-bench)
target_compile_definitions(knotwork-bench PRIVATE EGL_NO_X11
  BENCH_PROGRAM="$<TARGET_FILE:knotwork-bench>"
  EMPTY_CONTEXT_PROGRAM="$<TARGET_FILE:knotwork-empty-context>"
  KNOTWORK_COMMAND="$<TARGET_FILE:knotwork>"
  SMALL_SCENE="${PROJECT_SOURCE_DIR}/scenes/conics.json")
target_include_directories(knotwork-bench SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
add_dependencies(knotwork-bench knotwork knotwork-empty-context)
target_link_libraries(knotwork-bench PRIVATE knotwork::gpu knotwork::io PkgConfig::BENCH_PEERS
                      ${peer_libraries} m)
# Beside the command, where the module that reads STEP is found.
set_target_properties(knotwork-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_target_properties(knotwork-bench PROPERTIES CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
