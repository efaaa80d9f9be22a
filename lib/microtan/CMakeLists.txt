tantools_library(tan_microtan USES tan_base)
