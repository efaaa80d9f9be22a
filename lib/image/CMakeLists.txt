tantools_library(tan_image USES tan_base tan_microtan tan_opcodes tan_tape)
