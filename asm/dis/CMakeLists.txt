tantools_library(tan_dis USES tan_image tan_microtan tan_opcodes)
tantools_program(tandis tan_dis)
