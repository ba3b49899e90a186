add_library(test_gpu STATIC gpu_support.c)
knotwork_configure(test_gpu)
target_link_libraries(test_gpu PUBLIC knotwork::gpu knotwork::io test_support)

# Each test runs on the machine's default driver, and on zink. Neither may be missing: a test with no
# OpenGL fails.
function(knotwork_gpu_test name)
  knotwork_test(${name} test_gpu ${ARGN})
  knotwork_test_on_zink(gpu_${name})
endfunction()

knotwork_gpu_test(gallery)
knotwork_gpu_test(counters)
knotwork_gpu_test(culling)
knotwork_gpu_test(faults)
knotwork_gpu_test(placed_curves)
knotwork_gpu_test(host)
knotwork_gpu_test(instances)
knotwork_gpu_test(object_faults)
knotwork_gpu_test(object_precision)
knotwork_gpu_test(precision)
knotwork_gpu_test(surface_faults)
knotwork_gpu_test(surfaces)

pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
knotwork_gpu_test(strokes PkgConfig::CAIRO)
