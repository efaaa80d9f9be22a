tantools_library(tan_base USES ${CMAKE_DL_LIBS})
