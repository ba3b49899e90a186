# Embeds shaders/ in a target, and adds check-shaders, which runs glslangValidator on each variant.

set(shader_folder ${PROJECT_BINARY_DIR}/shaders)
file(GLOB shader_includes ${PROJECT_SOURCE_DIR}/shaders/*.glsl)

function(knotwork_embed_shaders target)
  foreach(name ${ARGN})
    add_custom_command(
      OUTPUT ${shader_folder}/${name}.c ${shader_folder}/${name}
      COMMAND ${CMAKE_COMMAND} -DSHADER=${PROJECT_SOURCE_DIR}/shaders/${name}
              -DFOLDER=${shader_folder} -P ${PROJECT_SOURCE_DIR}/cmake/EmbedShader.cmake
      DEPENDS ${PROJECT_SOURCE_DIR}/shaders/${name} ${shader_includes}
              ${PROJECT_SOURCE_DIR}/cmake/EmbedShader.cmake)
    target_sources(${target} PRIVATE ${shader_folder}/${name}.c)
  endforeach()
endfunction()

# Links STAGES once with every subset of DEFINES, and with ALWAYS. FLAGS go to the validator.
function(knotwork_check_program)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "STAGES;DEFINES;ALWAYS;FLAGS")
  if(NOT PROJECT_IS_TOP_LEVEL)
    return()
  elseif(NOT TARGET check-shaders)
    add_custom_target(check-shaders)
    add_dependencies(check-shaders knotwork_gpu)
  endif()
  list(TRANSFORM arg_ALWAYS PREPEND -D)
  set(variants --quiet)
  foreach(define ${arg_DEFINES})
    list(TRANSFORM variants APPEND " -D${define}" OUTPUT_VARIABLE with_it)
    list(APPEND variants ${with_it})
  endforeach()
  foreach(variant ${variants})
    separate_arguments(variant)
    add_custom_command(TARGET check-shaders POST_BUILD WORKING_DIRECTORY ${shader_folder}
                       COMMAND glslangValidator -l ${arg_FLAGS} ${variant} ${arg_ALWAYS} ${arg_STAGES})
  endforeach()
endfunction()
