add_library(test_gpu STATIC gpu_support.c)
knotwork_configure(test_gpu)
target_link_libraries(test_gpu PUBLIC knotwork::gpu knotwork::io test_support)

# Each test runs on the machine's default driver, and on zink. Neither may be missing: a test with no
# OpenGL fails.
function(knotwork_gpu_test name)
  knotwork_test(${name} test_gpu ${ARGN})
  knotwork_test_on_zink(gpu_${name})
endfunction()

pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)
pkg_check_modules(GLX REQUIRED IMPORTED_TARGET glx x11)
find_package(GLEW REQUIRED)
find_program(XVFB_RUN xvfb-run REQUIRED)

# Mesa reads these settings once, so they take a process of their own.
knotwork_test(other_drivers test_gpu GLEW::GLEW PkgConfig::EGL
              -Wl,--wrap=glewInit,--wrap=glFlush,--wrap=glGetError,--wrap=glTexImage2D)
set_property(TEST gpu_other_drivers PROPERTY ENVIRONMENT
             LIBGL_ALWAYS_SOFTWARE=1 force_gl_renderer=Other MESA_GL_VERSION_OVERRIDE=4.1
             LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/other_drivers.supp)

knotwork_test_program(glx test_gpu PkgConfig::GLX)
add_test(NAME gpu_glx COMMAND ${XVFB_RUN} -a $<TARGET_FILE:gpu_glx>)

knotwork_gpu_test(sample_grids)
knotwork_gpu_test(gallery)
knotwork_gpu_test(counters)
knotwork_gpu_test(culling)
knotwork_gpu_test(faults)
knotwork_gpu_test(fill_faults)
knotwork_gpu_test(fills)
knotwork_gpu_test(placed_curves)
knotwork_gpu_test(host PkgConfig::EGL)
knotwork_gpu_test(instances)
knotwork_gpu_test(look)
knotwork_gpu_test(look_faults)
knotwork_gpu_test(object_faults)
knotwork_gpu_test(object_precision)
knotwork_gpu_test(precision)
knotwork_gpu_test(surface_faults)
knotwork_gpu_test(surfaces)

pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
knotwork_gpu_test(strokes PkgConfig::CAIRO)

# These run once more with the rasteriser in place of the shaders.
foreach(name faults fill_faults fills gallery look look_faults object_faults object_precision precision
              strokes surface_faults surfaces)
  add_test(NAME gpu_${name}_on_rasterizer COMMAND gpu_${name})
  set_property(TEST gpu_${name}_on_rasterizer PROPERTY ENVIRONMENT TEST_RASTERIZER=1)
endforeach()
