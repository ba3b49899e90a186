# The part of the viewer that knows neither SDL nor OpenGL.
add_library(knotwork_editor STATIC EXCLUDE_FROM_ALL
  basis_panel.c
  compose.c
  control_points.c
  document.c
  editor.c
  edits.c
  files.c
  history.c
  keys.c
  markers.c
  modify_curve.c
  modify_surface.c
  navigation.c
  objects.c
  overlay.c
  paths.c
  playground.c
  pointer.c
  preset.c
  questions.c
  revision.c
  selection.c
  sketch.c
  surface_edits.c
  surface_overlay.c
)
knotwork_configure(knotwork_editor)
target_link_libraries(knotwork_editor PUBLIC knotwork_viewer_system knotwork::io knotwork::cpu)
