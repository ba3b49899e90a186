find_package(GLEW REQUIRED)

knotwork_library(gpu
  drawing.c
  gl/api.c
  gl/blend_state.c
  gl/buffer.c
gl/context_${context_kind}.c
  gl/features.c
  gl/feedback.c
  gl/fixed_function.c
  gl/image_units.c
  gl/multisample_target.c
  gl/offscreen_target.c
  gl/programs.c
  gl/state.c
  gl/textures.c
  gl/vertex_probe.c
  passes/composite.c
  passes/curve_capture.c
  passes/curve_draws.c
  passes/curve_entries.c
  passes/curves.c
  passes/draw_context.c
  passes/fill_atlas.c
  passes/fills.c
  passes/host_depth.c
  passes/surface_capture.c
  passes/surface_uniforms.c
  passes/surfaces.c
  passes/translucency.c
  renderer.c
  validate.c
)
target_compile_definitions(knotwork_gpu PRIVATE GLEW_NO_GLU EGL_NO_X11)
target_link_libraries(knotwork_gpu PUBLIC knotwork::cpu PRIVATE GLEW::GLEW ${context_libraries})

if(KNOTWORK_STRICT AND KNOTWORK_SDL_FOUND) # other machines' contexts, for the compiler and clang-tidy
  add_library(knotwork_other_contexts OBJECT gl/context_none.c gl/context_sdl.c)
  knotwork_configure(knotwork_other_contexts)
  target_include_directories(knotwork_other_contexts SYSTEM PRIVATE ${KNOTWORK_SDL_INCLUDE_DIRS})
  target_link_libraries(knotwork_other_contexts PRIVATE knotwork::cpu)
endif()

include(${PROJECT_SOURCE_DIR}/cmake/Shaders.cmake)
knotwork_embed_shaders(knotwork_gpu probe.vert probe.tesc probe.tese probe.frag)
knotwork_check_program(STAGES probe.vert probe.tesc probe.tese probe.frag)
knotwork_embed_shaders(knotwork_gpu
  curve.vert curve.tesc curve.tese curve.geom curve_capture.geom curve.frag curve_depth.frag
  surface.vert surface.tesc surface.tese surface.frag screen.vert layer.frag resolve.frag present.frag)
knotwork_check_program(STAGES curve.vert curve.tesc curve.tese curve.geom curve.frag
                       DEFINES ANY_DEGREE COLORS OCCLUSION COVERAGE FILLS)
knotwork_check_program(STAGES curve.vert curve.tesc curve.tese curve.geom curve.frag
                       DEFINES COLORS OCCLUSION ALWAYS FETCH INTERLOCK FLAGS --glsl-version 450)
knotwork_check_program(STAGES curve.vert curve.tesc curve.tese curve_capture.geom
                       DEFINES ANY_DEGREE ALWAYS CAPTURE)
knotwork_check_program(STAGES surface.vert surface.tesc surface.tese surface.frag
                       DEFINES ANY_DEGREE PIECE TRIMMED ATTRIBUTES MESH)
knotwork_check_program(STAGES surface.vert surface.tesc surface.tese DEFINES ANY_DEGREE PIECE
                       ALWAYS CAPTURE)
knotwork_check_program(STAGES curve.vert curve.tesc curve.tese curve.geom curve_depth.frag
                       DEFINES ANY_DEGREE)
knotwork_check_program(STAGES surface.vert surface.tesc surface.tese surface.frag
                       DEFINES LIGHTS CUT TRANSLUCENT TRIMMED)
knotwork_check_program(STAGES curve.vert curve.tesc curve.tese curve.geom curve.frag
                       ALWAYS OCCLUSION VEILED)
knotwork_check_program(STAGES screen.vert layer.frag)
knotwork_check_program(STAGES screen.vert resolve.frag DEFINES SEAL STROKE VEILED)
knotwork_check_program(STAGES screen.vert present.frag DEFINES STROKE DEPTH PICTURE)
knotwork_embed_shaders(knotwork_gpu
  outline.vert outline.tesc outline.tese outline.geom outline.frag fill.vert fill.frag)
knotwork_check_program(STAGES outline.vert outline.tesc outline.tese outline.geom outline.frag)
knotwork_check_program(STAGES outline.vert outline.tesc outline.tese curve_capture.geom
                       ALWAYS CAPTURE)
knotwork_check_program(STAGES fill.vert fill.frag DEFINES OCCLUSION DEPTH VEILED)
