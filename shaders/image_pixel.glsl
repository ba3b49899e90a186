// The renderer's framebuffers have the image's top row first, and a host's viewport has it last.

uniform ivec3 target_origin; // of the image's top left pixel, and the direction of its rows

ivec2 image_pixel() { return (ivec2(gl_FragCoord.xy) - target_origin.xy) * ivec2(1, target_origin.z); }
