tantools_library(tan_image USES tan_base tan_microtan tan_object tan_opcodes tan_tape)
