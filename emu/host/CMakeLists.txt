pkg_check_modules(PNG REQUIRED libpng)

tantools_library(tan_host USES tan_session tan_image)
target_include_directories(tan_host SYSTEM PRIVATE ${PNG_INCLUDE_DIRS})
tantools_embed(tan_host font_files ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/font.txt)
