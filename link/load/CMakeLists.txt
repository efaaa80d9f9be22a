tantools_library(tan_load USES tan_keys tan_image tan_opcodes)
tantools_program(tanload tan_load)
tantools_embed(tan_load sheet_files ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/sheet.css)
